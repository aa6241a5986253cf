"""Constraint programming, by OR-Tools' CP-SAT."""

import importlib
import math
import threading
from typing import Any

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.kernels.shop import JOB
from flowshop.evaluation.line import Shifts
from flowshop.evaluation.objectives.tariff import make_tariff
from flowshop.evaluation.plant import ORDER
from flowshop.evaluation.plant.making import make_plant
from flowshop.evaluation.plant.timetable import timetable
from flowshop.evaluation.problem import Problem
from flowshop.operators.engines.constraints.reach import deadlines
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import refusing
from flowshop.pipelines.loops.base import Outlook, Steps, loop

MOST_CHOICES, _MOST_PAIRS, _MOST_BREAKS = 3000, 30_000, 20_000  # of machines, of followers, of time off
_LEAST_TURN = 1e-3  # seconds for each operation
_LARGEST = 2**50  # the solver's bound is a float


def _obstacle(problem: Problem) -> str | None:
    if not problem.goal.bounded:
        return "it needs a built-in objective"
    choices = problem.jobs * len(problem.site.machines)
    plant = problem.plant
    chained = not plant or not plant.overtaking or plant.setups.any() or plant.no_idle.any()
    if choices > MOST_CHOICES or chained * choices * problem.jobs > _MOST_PAIRS:
        return f"it takes at most {MOST_CHOICES:,} jobs × machines, and fewer where it must pair up jobs"
    return None


@refusing(_obstacle)
@loop("initialization", endless=False, resumes=False)
def cp(toolbox: Toolbox, search: Search) -> Steps:
    """Let CP-SAT look for a better schedule than the best, among all that the rules allow, or prove none.

    An iteration is one call of the solver, for all the time that is left.
    """
    toolbox.initialize()
    problem, budget, seconds = search.problem, search.budget, 0.1
    while not search.done():
        seconds = budget.allowance() if budget.allowance() < np.inf else 3 * seconds
        if budget.parent and seconds < _LEAST_TURN * problem.times.size:
            budget.spend(1e-4)
            yield Outlook.IDLE
            continue
        if not _solve(search, seconds):
            return
        search.count()
        yield Outlook.HOPEFUL


def _solve(search: Search, seconds: float) -> bool:
    """False if the model would be too large."""
    with search.clock.paused():
        modelling = importlib.import_module("flowshop.operators.engines.constraints.model")
    problem, budget, began = search.problem, search.budget, search.budget.effort()
    plant, tariff, (sequence, value, routing) = (
        problem.plant or make_plant(problem),
        make_tariff(problem),
        search.leader(),
    )
    if value <= search.bound.value:
        return False
    latest, shifts = deadlines(plant, tariff, value - 1), problem.line.get(Shifts)
    off = [
        x.off(latest.max() + 1, _MOST_BREAKS // problem.times.size) for x in (shifts.hours if shifts else ())
    ]
    if max(value, latest.max()) > _LARGEST or any(each is None for each in off):
        return False
    model, library = (
        modelling.Model(plant, tariff, latest, off, search.bound.value, value - 1),
        modelling.cp_model,
    )
    model.hint(timetable(plant, sequence, routing))
    solver = library.CpSolver()
    solver.parameters.num_workers = 1 if budget.repeatable else search.threads
    solver.parameters.random_seed, solver.parameters.catch_sigint_signal = (
        int(search.random.integers(2**31)),
        False,
    )
    if budget.repeatable:
        solver.parameters.max_deterministic_time = seconds / 4
    else:
        solver.parameters.max_time_in_seconds = max(began + seconds - budget.effort(), 0.001)
    status = _watched(search, solver, model.model)
    budget.spend(seconds)
    if status in (library.OPTIMAL, library.FEASIBLE):
        found = model.routing(solver)
        if plant.overtaking:
            search.adopt(found)
        else:
            search.evaluate(found[ORDER, :1].astype(JOB))
    if status == library.INFEASIBLE:
        search.bound.prove(value)
    elif status != library.MODEL_INVALID and math.isfinite(bound := solver.best_objective_bound):
        search.bound.prove(min(math.ceil(bound - 1e-3), value))
    return bool(status != library.MODEL_INVALID)


def _watched(search: Search, solver: Any, model: Any) -> Any:
    """Solve until the search is over, as by a signal."""
    solved = threading.Event()

    def watch() -> None:
        while not solved.wait(0.02):
            if search.done():
                solver.stop_search()

    threading.Thread(target=watch, name="flowshop watch", daemon=True).start()
    try:
        return solver.solve(model)
    finally:
        solved.set()
