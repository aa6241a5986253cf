"""The rules of the line. Each has a folder with its key, its reading, its check and its kernel step."""

from collections.abc import Iterator
from typing import TypeVar

from flowshop.evaluation.instance import Instance, fingerprint
from flowshop.evaluation.line.blocking import Blocking
from flowshop.evaluation.line.changeovers import Changeovers
from flowshop.evaluation.line.release import Release
from flowshop.evaluation.line.rule import Rule
from flowshop.evaluation.line.waiting import Waiting

__all__ = ["KEYED", "Blocking", "Changeovers", "Line", "Release", "Rule", "Waiting", "read_line"]

Kind = TypeVar("Kind", bound=Rule)

# In the order in which they are applied and hashed. A new one goes last, so that stored hashes hold.
RULES: tuple[type[Rule], ...] = (Release, Waiting, Blocking, Changeovers)
KEYED = {kind.key: kind for kind in RULES if kind.key}


class Line:
    """The rules that hold. With none, only the machines hold a job up."""

    def __init__(self, *rules: Rule | None) -> None:
        given = {type(rule): rule for rule in rules if rule}
        self._rules = {kind: given[kind] for kind in sorted(given, key=RULES.index)}

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._rules.values())

    def __len__(self) -> int:
        return len(self._rules)

    def get(self, kind: type[Kind]) -> Kind | None:
        rule = self._rules.get(kind)
        return rule if isinstance(rule, kind) else None

    def longest_delay(self, jobs: int) -> float:
        return sum(rule.longest_delay(jobs) for rule in self)

    def hash(self) -> str:
        """Identifies the rules, their tables included."""
        parts = (rule.identity() if (rule := self.get(kind)) else kind.absent for kind in RULES)
        return fingerprint(*(numbers for part in parts for numbers in part))


def read_line(instance: Instance, **values: object) -> Line:
    """The line that the `line.*` keys set for an instance."""
    return Line(*(kind.read(instance, values.get(kind.key, kind.default)) for kind in RULES))
