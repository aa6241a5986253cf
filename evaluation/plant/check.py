"""A plant's timetable against every rule. It shares no code with the kernels that made it."""

from typing import TYPE_CHECKING

import numpy as np

from flowshop.evaluation.line import Blocking, Changeovers, Shifts, Skip, Transport
from flowshop.evaluation.line.rule import Facts, Mask
from flowshop.evaluation.model.numbers import Ticks

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem


def check(problem: "Problem", machine: Ticks, turn: Ticks, start: Ticks, end: Ticks) -> Facts:
    """The arrays are [job, stage]. A machine takes its jobs by rising `turn`. Raises RuntimeError."""
    site, line, visits = problem.site, problem.line, machine >= 0
    jobs, stages = np.arange(problem.jobs)[:, None], np.arange(problem.machines)
    shifts, changeovers, transport, skip = (
        line.get(Shifts),
        line.get(Changeovers),
        line.get(Transport),
        line.get(Skip),
    )

    def worked(times: Ticks) -> Ticks:
        return shifts.worked(machine, times) if shifts else times

    next_start = np.full(start.shape, -1)
    for stage in stages[:0:-1]:
        next_start[:, stage - 1] = np.where(visits[:, stage], start[:, stage], next_start[:, stage])
    goes_on = next_start >= 0
    lag = goes_on * (transport.times if transport else 0)
    leave = np.where(goes_on, next_start - lag, end) if line.get(Blocking) else end
    queues = np.lexsort((turn, machine), axis=0)
    previous = np.empty_like(queues)
    previous[queues, stages] = np.roll(queues, 1, axis=0)
    follows = visits & (machine[previous, stages] == machine) & (turn[previous, stages] < turn)
    free, columns = leave[previous, stages], site.columns[machine]
    setup = follows * (changeovers.between(columns, previous, jobs) if changeovers else 0)
    work, gap = problem.column_times[jobs, columns], worked(start) - worked(free)
    facts = Facts(site, machine, work, start, end, leave, setup, follows, gap, goes_on, next_start, lag)
    faults: dict[str, Mask | bool] = {
        "the stage's machines": site.stage_of[machine] != stages,
        "its time": (start < 0) | (worked(end) - worked(start) != work) | ((work == 0) & (end != start)),
        "the order of the stages": (leave < end) | (goes_on & (next_start < leave)),
        "one job at a time": follows & (start < free),
        "one order on all machines": not line.overtaking and turn != turn[:, :1],
        **{str(rule): rule.broken(facts) for rule in line},
    }
    faults = {rule: visits & broken for rule, broken in faults.items()}
    for rule, broken in (faults | {"its route": visits == (skip.skipped(site) if skip else False)}).items():
        for job, stage in np.argwhere(broken)[:1]:
            raise RuntimeError(
                f"The schedule breaks a rule ({rule}) with {problem.instance.job_names[job]!r} at "
                f"{site.stages[stage].name!r}. This is a fault in flowshop."
            )
    return facts
