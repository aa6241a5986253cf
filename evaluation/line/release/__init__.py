"""Release dates: a job starts no sooner than its own, which the instance gives."""

from typing import Any, Self

from flowshop.evaluation.instance import Instance
from flowshop.evaluation.line.rule import Rule, Visit


class Release(Rule):
    """`times` has one a job."""

    @classmethod
    def read(cls, instance: Instance, value: object = None) -> Self | None:
        return cls(instance.release) if instance.release is not None and instance.release.any() else None

    def __str__(self) -> str:
        return "release dates"

    def identity(self) -> tuple[()]:
        return ()  # the instance's hash has them

    def longest_delay(self, jobs: int) -> Any:
        return self.times.max().item()

    def before(self, visit: Visit) -> None:
        visit.start[0] = max(visit.start[0], self.times[visit.job])
