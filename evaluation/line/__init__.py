"""The rules of the line. Each has a module or a folder with its key, its reading and its check."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

import numpy as np

from flowshop.evaluation.line.alternatives import Alternatives, ask_about_either
from flowshop.evaluation.line.blocking import Blocking
from flowshop.evaluation.line.changeovers import Changeovers
from flowshop.evaluation.line.equipment import Machines
from flowshop.evaluation.line.interruptible import Unbroken
from flowshop.evaluation.line.no_idle import NoIdle
from flowshop.evaluation.line.parallel import Parallel
from flowshop.evaluation.line.release import Release
from flowshop.evaluation.line.rule import Rule
from flowshop.evaluation.line.shifts import Shifts
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.line.skip import Skip
from flowshop.evaluation.line.transport import Transport
from flowshop.evaluation.line.waiting import Waiting
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import fingerprint

__all__ = [
    "KEYED",
    "Blocking",
    "Changeovers",
    "Line",
    "Release",
    "Rule",
    "Shifts",
    "Site",
    "Skip",
    "Transport",
    "Waiting",
    "read_line",
]

Kind = TypeVar("Kind", bound=Rule)

# In the order in which they are applied and hashed. A new one goes last, so that stored hashes hold.
RULES: tuple[type[Rule], ...] = (
    *(Release, Waiting, Blocking, Changeovers),
    *(Machines, Skip, Alternatives, Parallel, Transport, Shifts, Unbroken, NoIdle),
)
KEYED = {kind.key: kind for kind in RULES if kind.key}


class Line:
    """The rules that hold. With none, only the machines hold a job up."""

    def __init__(self, *rules: Rule | None, site: Site | None = None) -> None:
        self.site = site
        given = {type(rule): rule for rule in rules if rule}
        self._rules = {kind: given[kind] for kind in sorted(given, key=RULES.index)}
        self.planted, self.overtaking = any(x.planted for x in given), any(x.overtakes for x in given)

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._rules.values())

    def __len__(self) -> int:
        return len(self._rules)

    def get(self, kind: type[Kind]) -> Kind | None:
        rule = self._rules.get(kind)
        return rule if isinstance(rule, kind) else None

    def longest_delay(self, jobs: int) -> float:
        return sum(rule.longest_delay(jobs) for rule in self)

    def coupling(self, mean_time: float) -> float:
        return max((rule.coupling(mean_time) for rule in self), default=0.0)

    def horizon(self, work: float, jobs: int, stages: int) -> float:
        """No schedule that starts everything as early as it can ends later."""
        horizon = work + self.longest_delay(jobs) * (stages if self.planted else 1)
        for rule in self:
            horizon = rule.stretch(horizon, jobs * stages)
        return horizon

    def hash(self) -> str:
        """Identifies the rules, their tables included."""
        parts = (rule.identity() if (rule := self.get(kind)) else kind.absent for kind in RULES)
        which = [np.array([RULES.index(type(rule))]) for rule in self if rule.planted]
        return fingerprint(*(numbers for part in parts for numbers in part), *which)


def read_line(instance: InstanceData, clock: Mapping[str, Any] | None = None, **values: object) -> Line:
    """The line that the `line.*` keys set for an instance."""
    if not instance.equipment and all(
        values.get(key) is None for key in ("alternatives", "skip", "machines")
    ):
        ask_about_either(instance)
    site, kinds = Site(instance, **clock or {}), sorted(RULES, key=lambda kind: not kind.regroups)
    return Line(*[kind.read(site, values.get(kind.key, kind.default)) for kind in kinds], site=site)
