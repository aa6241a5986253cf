"""What a run returns, and what `result.json` holds."""

import json
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from flowshop.evaluation.errors import counted
from flowshop.evaluation.problem import Number
from flowshop.evaluation.schedule import Schedule

FORMAT_VERSION = 1


class Improvement(NamedTuple):
    """A point of the convergence curve."""

    seconds: float
    iteration: int
    value: Number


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
    lower_bound: Number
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

    def to_dict(self) -> dict[str, Any]:
        """The fields of `result.json`."""
        stored = {each.name: getattr(self, each.name) for each in fields(self) if each.repr}
        return stored | {"format_version": FORMAT_VERSION}

    def to_json(self) -> str:
        return json.dumps(self.to_dict())

    def __str__(self) -> str:
        quality = "proven optimal" if self.optimal else f"lower bound {self.lower_bound}"
        if self.gap_percent is not None:
            quality += f", gap {self.gap_percent:.2f} % to the best known {self.best_known}"
        effort = f"{counted(self.iterations, 'iteration')}, {counted(self.evaluations, 'evaluation')}"
        return (
            f"{self.objective} {self.value} ({quality})\n"
            f"{self.algorithm} on {self.instance}: {self.seconds:.2f} s, {effort} (stop: {self.stop_reason})"
        )
