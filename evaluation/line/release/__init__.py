"""Release dates: a job starts no sooner than its own, which the instance gives."""

from typing import Any, Self

from flowshop.evaluation.line.rule import Facts, Mask, Rule, Visit
from flowshop.evaluation.line.site import Site
from flowshop.evaluation.plant import Plant


class Release(Rule):
    """`times` has one a job."""

    @classmethod
    def read(cls, site: Site, value: object = None) -> Self | None:
        release = site.instance.release
        return cls(release) if release is not None and release.any() else None

    def __str__(self) -> str:
        return "release dates"

    def identity(self) -> tuple[()]:
        return ()  # the instance's hash has them

    def longest_delay(self, jobs: int) -> Any:
        return self.times.max().item()

    def before(self, visit: Visit) -> None:
        visit.start[0] = max(visit.start[0], self.times[visit.job])

    def equip(self, plant: Plant, site: Site) -> Plant:
        return plant._replace(release=self.times)

    def broken(self, facts: Facts) -> Mask:
        broken: Mask = facts.start < self.times[:, None]
        return broken
