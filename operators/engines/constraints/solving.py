"""One call of CP-SAT on a model, which hands each schedule and bound to the search as soon as it has it."""

import math
import sys
import threading
from typing import Any

from ortools.sat.python import cp_model

from flowshop.evaluation.context import EVALUATIONS
from flowshop.evaluation.model.solution import JOB, ORDER
from flowshop.operators.engines.constraints.model import Model
from flowshop.operators.search import Search

_WATCH_SECONDS = 0.02
_WORK_IN_A_SECOND = 0.25  # in CP-SAT's deterministic time
# Where ticks are fine, CP-SAT can go on moving one schedule a tick earlier at a time. The search has that
# schedule at its earliest already, so after this many such solutions, a new model with its value is quicker.
_MOST_STALE_SOLUTIONS = 30
# With a longer horizon than this, CP-SAT can also raise bounds round a cycle of constraints tick by tick. Its
# fuller linear relaxation sees the cycle.
_MANY_TICKS = 2**24


def solve(search: Search, model: Model, to_beat: int, seconds: float) -> bool:
    """Look for a schedule whose value is below `to_beat`. Return False if CP-SAT rejects the model.

    CP-SAT scores no sequences, so each of its branches counts as an evaluation.
    """
    solver = make_solver(search, seconds)
    if model.horizon > _MANY_TICKS:
        solver.parameters.linearization_level = 2
    listener = _Listener(search, model, to_beat)
    solver.best_bound_callback = listener.on_bound
    status = _solve_until_done(search, solver, model, listener)
    if listener.fault:
        raise listener.fault
    if status == cp_model.MODEL_INVALID:
        return False
    search.context.control[EVALUATIONS] += solver.num_branches
    listener.on_bound(to_beat if status == cp_model.INFEASIBLE else solver.best_objective_bound)
    return True


def make_solver(search: Search, seconds: float) -> Any:
    """Return a solver that is seeded by the search, and limited to `seconds` or to as much counted work."""
    solver = cp_model.CpSolver()
    repeatable = search.budget.repeatable
    parameters = solver.parameters
    # On macOS two workers can deadlock once pyarrow is loaded, as pandas does (google/or-tools#5119).
    parameters.num_workers = 1 if repeatable or sys.platform == "darwin" else search.threads
    # This step of the presolve adds coefficients in 32 bits, and then proves wrong optima (or-tools#5293).
    parameters.presolve_inclusion_work_limit = 0
    parameters.random_seed = int(search.random.integers(2**31))
    parameters.catch_sigint_signal = False
    if repeatable:
        parameters.max_deterministic_time = seconds * _WORK_IN_A_SECOND
    else:
        parameters.max_time_in_seconds = max(seconds, 0.001)
    return solver


class _Listener(cp_model.CpSolverSolutionCallback):
    """Passes CP-SAT's schedules and bounds to the search.

    CP-SAT calls it from its own threads, which an exception must not reach. One is kept in `fault` instead.
    """

    def __init__(self, search: Search, model: Model, to_beat: int) -> None:
        super().__init__()
        self._search, self._model, self._to_beat = search, model, to_beat
        self._stale = 0  # solutions in a row that did not beat the search's best
        self.fault: Exception | None = None

    def on_solution_callback(self) -> None:
        """Record a new schedule. Stop the solver if the search is done, or if it only repeats itself."""
        search = self._search
        self._stale = self._stale + 1 if self.objective_value >= search.overall_best()[1] else 0
        try:
            solution = self._model.solution(self)
            if search.problem.line.overtaking:
                search.adopt(solution)
            else:
                search.evaluate(solution[ORDER, :1].astype(JOB))
        except Exception as fault:
            self.fault = fault
        if self.fault or self._stale > _MOST_STALE_SOLUTIONS or search.done():
            self.stop_search()

    def on_bound(self, bound: float) -> None:
        """Record a lower bound, up to `to_beat`: the model holds only the schedules below that."""
        if math.isfinite(bound):
            self._search.bound.prove(min(math.ceil(bound - 1e-3), self._to_beat))


def _solve_until_done(search: Search, solver: Any, model: Model, listener: _Listener) -> Any:
    """Return the solver's status. It is stopped once the search is over, as by a signal."""
    solved = threading.Event()

    def watch() -> None:
        while not solved.wait(_WATCH_SECONDS):
            if search.done():
                solver.stop_search()

    threading.Thread(target=watch, name="flowshop watch", daemon=True).start()
    try:
        return solver.solve(model.model, listener)
    finally:
        solved.set()
