"""The earliest timetable of a job order on a plain line, worked out with NumPy alone."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.rules import Blocking, Changeovers, Release, Rule, Waiting
from flowshop.evaluation.model.shop import Shop
from flowshop.evaluation.model.solution import Timetable


class _Passage(NamedTuple):
    """One job's way down the line, while it is being timed. Each array has a time for each machine."""

    job: int
    previous: int | None  # the job before it
    free: Ticks  # when that job left
    work: Ticks
    start: Ticks
    setup: Ticks
    leave: Ticks


def earliest_timetable(shop: Shop, order: Ticks) -> Timetable:
    """Return the timetable in which every machine takes the jobs in this order, each as early as it can."""
    shop.line.require([*_BEFORE_STARTING, *_AFTER_STARTING], "check/line.py")
    work = shop.times[order]
    start, setup, leave = np.zeros((3, *work.shape), np.int64)
    free = np.zeros(shop.machines, np.int64)
    previous = None
    for job, *rows in zip(order.tolist(), work, start, setup, leave, strict=True):
        passage = _Passage(job, previous, free, *rows)
        _time(passage, shop.line)
        free, previous = passage.leave, job
    return Timetable(
        order=order,
        machine=np.broadcast_to(np.arange(shop.machines), work.shape),
        turn=np.broadcast_to(np.arange(shop.jobs)[:, None], work.shape),
        setup=setup,
        start=start,
        work=work,
        end=start + work,
        leave=leave,
    )


def _time(passage: _Passage, line: Line) -> None:
    """Fill in one job's starts, changeovers and departures."""
    passage.start[:] = passage.free
    for rule in line:
        if step := _BEFORE_STARTING.get(type(rule)):
            step(rule, passage)
    # Each operation also waits for the one before. Net of the job's earlier work, that is a running maximum.
    earlier_work = np.cumsum(passage.work) - passage.work
    passage.start[:] = np.maximum.accumulate(passage.start - earlier_work) + earlier_work
    passage.leave[:] = passage.start + passage.work
    for rule in line:
        if step := _AFTER_STARTING.get(type(rule)):
            step(rule, passage)


def _wait_for_release(rule: Release, passage: _Passage) -> None:
    passage.start[0] = max(passage.start[0], rule.times[passage.job])


def _change_over(rule: Changeovers, passage: _Passage) -> None:
    if passage.previous is not None:
        passage.setup[:] = rule.times[:, rule.groups[passage.previous], rule.groups[passage.job]]
        passage.start[:] = np.maximum(passage.start, passage.free + passage.setup)


def _keep_waiting_limits(rule: Waiting, passage: _Passage) -> None:
    """Delay each operation until the next one follows within the limit."""
    start = passage.start
    longest_between_starts = passage.work[:-1] + rule.times[passage.job]
    for machine in reversed(range(len(longest_between_starts))):
        start[machine] = max(start[machine], start[machine + 1] - longest_between_starts[machine])
    passage.leave[:] = start + passage.work


def _hold_machines(rule: Blocking, passage: _Passage) -> None:
    passage.leave[:-1] = passage.start[1:]


_Step = Callable[[Any, _Passage], None]
# These say when each machine is ready for a job,
_BEFORE_STARTING: dict[type[Rule], _Step] = {Release: _wait_for_release, Changeovers: _change_over}
# and these delay starts or departures once the job's operations stand behind each other.
_AFTER_STARTING: dict[type[Rule], _Step] = {Waiting: _keep_waiting_limits, Blocking: _hold_machines}
