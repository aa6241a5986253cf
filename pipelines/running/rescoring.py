"""Restore a checkpoint whose stored values do not hold for this run, by scoring its schedules again."""

from contextlib import suppress
from typing import Any

import numpy as np

from flowshop.evaluation.context import EVALUATIONS
from flowshop.evaluation.model.solution import JOB
from flowshop.evaluation.model.ticks import ClockTick
from flowshop.evaluation.plant.timetable import DeadlockError
from flowshop.operators.search import Search
from flowshop.operators.search.front import Points
from flowshop.pipelines.running.archive import checked_solution
from flowshop.pipelines.running.plan import Plan

_LIMITS = ("seconds", "iterations", "evaluations", "stall")  # the stop reasons that depend on no value


def has_outdated_values(content: dict[str, Any], plan: Plan) -> bool:
    """Return whether a checkpoint counts in other ticks than the run, or has a bound that may be wrong."""
    problem = plan.problem
    if "scale" in content:
        return bool(content["scale"] != str(problem.scale))
    # A checkpoint without a scale is from a release that counted in decimals of the unit, and whose CP-SAT
    # model could prove a wrong bound for values past 32 bits.
    may_prove = problem.goal.built_in and not plan.algorithm.resumes
    is_large = problem.goal.upper_bound(problem, problem.horizon) >= 2**31
    return isinstance(problem.tick, ClockTick) or (may_prove and is_large)


def rescore(search: Search, content: dict[str, Any]) -> bool:
    """Give the search the checkpoint's best schedules and counts of work. Return whether the run is finished.

    A run that had ended by a proof, or by itself, does not count as finished, since that depended on the old
    values.
    """
    state = content["state"]
    best, _, last_gain = state["best"]
    sequences = [best, *content.get("found", ())]
    solutions = [state["routing"], *content.get("routings", ())]
    if state["front"]:
        points = Points(*state["front"])
        sequences += list(points.sequences)
        solutions += map(points.solution, range(len(points.values)))
    search.evaluate(np.array(sequences, JOB))
    for solution in solutions:
        if solution is not None:
            with suppress(DeadlockError):  # its sequence, scored above, will do
                search.adopt(checked_solution(solution, search.problem))
    search.start = search.best
    search.incumbent.iteration = int(last_gain)
    search.counters.iterations = int(state["iterations"])
    search.context.control[EVALUATIONS] = state["evaluations"]
    search.clock.resume_at(float(content["seconds"]))
    reason = state["budget"][0]
    if finished := bool(content["finished"]) and reason in _LIMITS:
        search.budget.reason = reason
    search.budget.set_limits()
    return finished
