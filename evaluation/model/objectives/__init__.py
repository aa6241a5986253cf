"""The objectives, as data: their names, what they need, their scale, and hints for the search.

`check/values.py` measures them, `bounds/` bounds them, and the kernels have their own arithmetic.
"""

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.model.objectives.base import Objective, make_coefficients
from flowshop.evaluation.model.objectives.coefficients import Coefficients
from flowshop.evaluation.model.objectives.custom import CustomObjective, ObjectiveFunction, ObjectiveSpec
from flowshop.evaluation.model.objectives.maxima import Makespan, MaxLateness, Peak
from flowshop.evaluation.model.objectives.sums import Changeover, Flowtime, LateJobs, Overrun, Tardiness
from flowshop.evaluation.model.objectives.weighted_sum import WeightedSum, weighted_sum

__all__ = [
    "OBJECTIVES",
    "Changeover",
    "Coefficients",
    "CustomObjective",
    "Flowtime",
    "LateJobs",
    "Makespan",
    "MaxLateness",
    "Objective",
    "ObjectiveFunction",
    "ObjectiveSpec",
    "Overrun",
    "Peak",
    "Tardiness",
    "WeightedSum",
    "find_objective",
    "make_coefficients",
    "weighted_sum",
]

OBJECTIVES: dict[str, Objective] = {
    kind.name: kind() for kind in (Makespan, Flowtime, Tardiness, LateJobs, MaxLateness, Changeover)
}


def find_objective(name: str) -> Objective:
    """Return the built-in objective with that name. Raises InputError."""
    if name not in OBJECTIVES:
        raise InputError(f"Unknown objective '{name}'. {suggest(name, OBJECTIVES)}")
    return OBJECTIVES[name]
