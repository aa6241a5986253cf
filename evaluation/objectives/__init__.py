"""What a search minimises. An objective's class has its name, needs, check and bound; `step` its kernel."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.objectives.base import Objective
from flowshop.evaluation.objectives.blend import Blend
from flowshop.evaluation.objectives.judge import Judge
from flowshop.evaluation.objectives.peaks import Makespan, MaxLateness
from flowshop.evaluation.objectives.sums import Changeover, Flowtime, LateJobs, Tardiness

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem

__all__ = ["OBJECTIVES", "Objective", "Wish", "find_objective", "make_objective", "weigh"]

OBJECTIVES: dict[str, Objective] = {
    kind.name: kind() for kind in (Makespan, Flowtime, Tardiness, LateJobs, MaxLateness, Changeover)
}
Wish = str | Judge | Mapping[str | Judge, float]  # one objective, or the weights of several


def find_objective(name: str) -> Objective:
    if name not in OBJECTIVES:
        raise InputError(f"Unknown objective '{name}'. {suggest(name, OBJECTIVES)}")
    return OBJECTIVES[name]


def make_objective(wish: Wish, problem: "Problem") -> Objective:
    weights: dict[Objective | Judge, float] = {}
    for term, weight in (wish if isinstance(wish, Mapping) else {wish: 1}).items():
        goal = find_objective(term) if isinstance(term, str) else term
        if weight and isinstance(goal, Objective) and (lacking := goal.lacks(problem)):
            raise InputError(f"objective={goal.name} needs {lacking}, and {problem.instance.name} has none.")
        weights[goal] = weight
    return weigh(weights, problem)


def weigh(weights: Mapping[Objective | Judge, float], problem: "Problem") -> Objective:
    """The weighted sum. Its name is what one would type for it."""
    weights = {goal: weight for goal, weight in weights.items() if weight}
    name = "{" + ",".join(f"{goal.name}:{weight:.15g}" for goal, weight in weights.items()) + "}"
    if list(weights.values()) == [1]:
        (goal,) = weights
        if isinstance(goal, Objective):
            return goal
        name = goal.name
    built_in = {goal: each for goal, each in weights.items() if isinstance(goal, Objective) and goal.bounded}
    if len(built_in) == len(weights):
        return Blend(name, built_in, problem)
    from flowshop.evaluation.objectives.own import Own  # it needs `Schedule`, which needs this module

    return Own(name, weights, problem)
