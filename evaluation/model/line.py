"""A shop's rules, together with its stages.

The kinds of rules that have an effect are the line's features. Every fast path, bound and engine lists the
features that it supports, and asks `Line.uses_only` or `Line.require`. So none can overlook a new rule.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from flowshop.evaluation.model.layout import StageLayout
from flowshop.evaluation.model.numbers import fingerprint
from flowshop.evaluation.model.rules import RULES, Rule

Kind = TypeVar("Kind", bound=Rule)
Features = Collection[type[Rule]]


class UnsupportedRuleError(NotImplementedError):
    """A rule reached a part of flowshop that must know every rule, but does not know this one."""


@dataclass(frozen=True, eq=False)
class Line:
    """The rules that hold. With none, only the machines hold a job up. `make_line` builds one."""

    rules: tuple[Rule, ...] = ()  # at most one of each kind, by rising number
    layout: StageLayout | None = None  # None if each column of times is a stage with one machine
    unit: str | None = None  # of the rules' times and the instance's, if it is known

    def __iter__(self) -> Iterator[Rule]:
        return iter(self.rules)

    def __len__(self) -> int:
        return len(self.rules)

    def get(self, kind: type[Kind]) -> Kind | None:
        """Return the rule of that kind, if the line has one."""
        return next((rule for rule in self.rules if isinstance(rule, kind)), None)

    @cached_property
    def needs_plant(self) -> bool:
        """Whether the kernels for plants must score it, since those for lines cannot."""
        return any(rule.needs_plant for rule in self)

    @cached_property
    def overtaking(self) -> bool:
        """Whether each machine may have its own order of jobs."""
        return any(rule.allows_overtaking for rule in self)

    @cached_property
    def features(self) -> frozenset[type[Rule]]:
        """The kinds of the rules that can change a schedule."""
        return frozenset(type(rule) for rule in self if rule.has_effect(self.rules))

    def unsupported(self, supported: Features) -> list[Rule]:
        """Return the rules that have an effect, and are not of these kinds."""
        return [rule for rule in self if type(rule) in self.features and type(rule) not in supported]

    def uses_only(self, supported: Features) -> bool:
        """Return whether every rule that has an effect is of one of these kinds."""
        return not self.unsupported(supported)

    def require(self, supported: Features, who: str) -> None:
        """Raise unless the line `uses_only` these features. It is for parts that nothing can stand in for."""
        if rules := self.unsupported(supported):
            name = type(rules[0]).__name__
            raise UnsupportedRuleError(f"The rule {name} is missing from {who}: see docs/architecture.md.")

    def longest_delay(self, jobs: int) -> float:
        """Return the most time that the rules add to running `jobs` jobs one at a time."""
        return sum(rule.longest_delay(jobs) for rule in self)

    def coupling(self, mean_time: float) -> float:
        """Return, from 0 to 1, how often a delay on one machine holds up the machines before it."""
        return max((rule.coupling(mean_time) for rule in self), default=0.0)

    def horizon(self, work: float, jobs: int, stages: int) -> float:
        """Return a time by which every schedule ends that starts all its `work` as early as it can."""
        horizon = work + self.longest_delay(jobs) * (stages if self.needs_plant else 1)
        for rule in self:
            horizon = rule.extend_horizon(horizon, jobs * stages)
        return horizon

    def hash(self) -> str:
        """Return a hash of the rules and their tables, by which tracked runs are recognised."""
        identities = {kind.number: kind.identity_if_absent for kind in RULES}
        identities |= {rule.number: rule.identity() for rule in self}
        numbers = [array for identity in identities.values() for array in identity]
        return fingerprint(*numbers, *(np.array([rule.number]) for rule in self if rule.needs_plant))


def make_line(*rules: Rule | None, layout: StageLayout | None = None, unit: str | None = None) -> Line:
    """Return the line with these rules. A later rule replaces one of its kind, and None is passed over."""
    by_kind = {type(rule): rule for rule in rules if rule}
    return Line(tuple(sorted(by_kind.values(), key=lambda rule: rule.number)), layout, unit)
