"""What a run returns, and what `result.json` holds."""

import json
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, NotRequired, TypedDict

from flowshop.evaluation.errors import counted
from flowshop.evaluation.model.numbers import Number
from flowshop.evaluation.model.ticks import readable
from flowshop.evaluation.schedule import Schedule

FORMAT_VERSION = 1


class Improvement(NamedTuple):
    """A point of the convergence curve."""

    seconds: float
    iteration: int
    value: Number


class Point(TypedDict):
    """A point of the front."""

    sequence: list[str]
    values: list[Number]  # one for each objective
    dispatch: NotRequired[dict[str, list[str]]]


@dataclass(frozen=True)
class Result:
    """The outcome of one run. docs/reference.md describes each field."""

    instance: str
    jobs: int
    machines: int
    algorithm: str
    objective: str
    seed: int
    sequence: list[str]
    value: Number
    makespan: Number
    flowtime: Number
    lower_bound: Number | None
    optimal: bool
    best_known: Number | None
    gap_percent: float | None
    seconds: float
    iterations: int
    evaluations: int
    stop_reason: str
    run_id: str | None
    schedule: Schedule = field(repr=False, compare=False)
    curve: list[Improvement] = field(repr=False, compare=False)
    objectives: list[str] = field(default_factory=list)
    front: list[Point] | None = None
    hypervolume: float | None = None
    schedules: list[Schedule] = field(default_factory=list, repr=False, compare=False)  # of the front
    dispatch: dict[str, list[str]] | None = None
    warnings: list[str] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields of `result.json`, in that file's order."""
        stored = {each.name: getattr(self, each.name) for each in fields(self) if each.repr}
        later = {
            name: stored.pop(name) for name in ("objectives", "front", "hypervolume", "dispatch", "warnings")
        }
        return stored | {"format_version": FORMAT_VERSION} | later

    def to_json(self) -> str:
        """Return the fields of `result.json` as one line of JSON."""
        return json.dumps(self.to_dict())

    def __str__(self) -> str:
        quality = "no lower bound"
        if self.lower_bound is not None:
            quality = "proven optimal" if self.optimal else f"lower bound {readable(self.lower_bound)}"
        if self.gap_percent is not None:
            quality += f", gap {self.gap_percent:.2f} % to the best known {self.best_known}"
        effort = f"{counted(self.iterations, 'iteration')}, {counted(self.evaluations, 'evaluation')}"
        return (
            f"{self.objective} {readable(self.value)} ({quality})\n{self._front_line()}"
            f"{self.algorithm} on {self.instance}: {self.seconds:.2f} s, {effort} (stop: {self.stop_reason})"
        )

    def _front_line(self) -> str:
        """Return the line of the summary that describes the front, or "" if there is none."""
        if not self.front:
            return ""
        columns = zip(*(point["values"] for point in self.front), strict=True)
        spans = ", ".join(
            f"{name} {readable(min(values))} to {readable(max(values))}"
            for name, values in zip(self.objectives, columns, strict=True)
        )
        return f"front of {counted(len(self.front), 'point')}: {spans}; hypervolume {self.hypervolume:.4f}\n"
