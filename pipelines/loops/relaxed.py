"""Solve a line with transport or shifts by relaxing it to a plain line, which has faster solvers."""

from dataclasses import replace

import numpy as np
from deap.base import Toolbox

from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Blocking, Changeovers, Release, Shifts, Transport, Waiting
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import refusing
from flowshop.pipelines.loops.base import Steps, loop

# The plain line keeps the first four. Its bounds can be carried over to the last two.
SUPPORTED = (Release, Waiting, Blocking, Changeovers, Transport, Shifts)


def _refusal_reason(problem: Problem) -> str | None:
    """Return why a problem cannot be relaxed to a plain line, or None if it can."""
    plant = problem.plant
    if not plant or not problem.line.uses_only(SUPPORTED):
        return "it needs a line with transport or shifts, and with no other rule of a plant"
    if len(plant.spans) and (np.ptp(plant.calendars) or problem.objective != "makespan"):
        return "it takes shifts only for makespan, and if all machines share them"
    return None if problem.goal.built_in and len(problem.goals) == 1 else "it needs one built-in objective"


def _total_transport(problem: Problem) -> int:
    """Return the transport time of a job through the whole line."""
    return int(problem.plant.lags[:, 0].sum()) if problem.plant else 0


def _relax(problem: Problem) -> Problem:
    """Return the problem without its transport and shifts.

    Where all machines keep one order, transport delays every completion by the same time. So the due dates
    are made earlier by that time.
    """
    line = make_line(*(rule for rule in problem.line if not rule.needs_plant))
    horizon = int(line.horizon(int(problem.times.sum()), problem.jobs, problem.machines))
    due = None if problem.due is None else problem.due - _total_transport(problem)
    return replace(problem, plant=None, line=line, horizon=horizon, due=due)


@refusing(_refusal_reason)
@loop("stages", endless=False, resumes=False, stage_problem=_relax)
def relaxed(toolbox: Toolbox, search: Search) -> Steps:
    """Run the stages on the line without its transport and shifts, and score what they find with them.

    The stages' lower bound carries over to the real line. With transport alone, or shifts alone, so does
    their proof of optimality.
    """
    problem = search.problem
    plain = _relax(search.problem)
    lag = _total_transport(search.problem)
    offset = problem.coefficients().of(problem.release + lag) - plain.coefficients().of(problem.release)
    shifts = None if lag or problem.line.get(Release) else problem.line.get(Shifts)

    def prove(bound: int) -> None:
        """Convert a lower bound of the relaxed line into one of the real line, and record it."""
        search.bound.prove(int(shifts.hours[0].finish(np.array(bound))) if shifts else bound + offset)

    for stage in toolbox.stages:
        stage_search = Search(plain, stage.stop, size=stage.size, threads=search.threads, parent=search)
        stage_search.start = search.start
        for status in stage.steps(stage_search):
            prove(stage_search.bound.value)
            yield status
        prove(stage_search.bound.value)
