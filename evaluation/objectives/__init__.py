"""What a search minimises. An objective's class has its name, its needs, its check and its bound."""

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.objectives.base import Objective
from flowshop.evaluation.objectives.makespan import Makespan
from flowshop.evaluation.objectives.sums import Flowtime, Tardiness

OBJECTIVES = {each.name: each for each in (Makespan(), Flowtime(), Tardiness())}


def find_objective(name: str) -> Objective:
    if name not in OBJECTIVES:
        raise InputError(f"Unknown objective '{name}'. {suggest(name, OBJECTIVES)}")
    return OBJECTIVES[name]
