"""For each rule, a function that finds the operations that break it. A rule without one is an error."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from flowshop.evaluation.model.layout import StageLayout
from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.numbers import Mask, Ticks
from flowshop.evaluation.model.rules import (
    Alternatives,
    Blocking,
    Changeovers,
    NoIdle,
    Parallel,
    Release,
    Rule,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
    Waiting,
)


class Operations(NamedTuple):
    """A timetable as the checks need it. The arrays are [job, stage]; skipped stages are ignored."""

    layout: StageLayout
    machine: Ticks
    work: Ticks  # the processing time that the instance gives for that machine
    start: Ticks
    end: Ticks
    leave: Ticks  # later than `end` while the job blocks its machine
    setup: Ticks  # the changeover that it needs after the job before
    follows: Mask  # whether there is a job before it on its machine
    free: Ticks  # when that job left
    gap: Ticks  # the machine's working time from then to `start`
    goes_on: Mask  # whether the job visits a later stage
    next_start: Ticks  # its start there
    transport: Ticks  # its time on the way there

    @property
    def jobs(self) -> Ticks:
        """Each operation's job, as a column that broadcasts."""
        return np.arange(len(self.machine))[:, None]

    @property
    def columns(self) -> Ticks:
        """The instance's column of each operation's machine."""
        return np.asarray(self.layout.columns[self.machine])


def _starts_before_release(rule: Release, operations: Operations) -> Any:
    return operations.start < rule.times[:, None]


def _waits_too_long(rule: Waiting, operations: Operations) -> Any:
    waits = operations.next_start - operations.transport - operations.end
    return operations.goes_on & (waits > np.pad(rule.times, ((0, 0), (0, 1))))


def _waits_in_a_buffer(rule: Blocking, operations: Operations) -> Any:
    return operations.goes_on & (operations.leave + operations.transport != operations.next_start)


def _cuts_changeover_short(rule: Changeovers, operations: Operations) -> Any:
    return operations.follows & (operations.gap < operations.setup)


def _uses_machine_without_a_time(rule: Skip, operations: Operations) -> Any:
    return rule.barred[operations.jobs, operations.machine]


def _uses_barred_alternative(rule: Alternatives, operations: Operations) -> Any:
    return rule.barred[operations.jobs, operations.columns]


def _uses_a_machine_too_many(rule: Parallel, operations: Operations) -> Any:
    """Find machines past the count of their column. The machines of a column are numbered in one run."""
    _, first_machine = np.unique(operations.layout.columns, return_index=True)
    return operations.machine - first_machine[operations.columns] >= rule.counts[operations.columns]


def _starts_before_arriving(rule: Transport, operations: Operations) -> Any:
    return operations.goes_on & (operations.next_start < operations.leave + rule.times)


def _starts_or_ends_in_time_off(rule: Shifts, operations: Operations) -> Any:
    def is_working(tick: Ticks) -> Any:
        return rule.worked(operations.machine, tick + 1) > rule.worked(operations.machine, tick)

    return (operations.work > 0) & ~(is_working(operations.start) & is_working(operations.end - 1))


def _pauses(rule: Uninterruptible, operations: Operations) -> Any:
    return rule.machines[operations.machine] & (operations.end - operations.start != operations.work)


def _leaves_machine_idle(rule: NoIdle, operations: Operations) -> Any:
    return rule.machines[operations.machine] & operations.follows & (operations.gap != operations.setup)


CHECKS: dict[type[Rule], Callable[[Any, Operations], Mask]] = {
    Release: _starts_before_release,
    Waiting: _waits_too_long,
    Blocking: _waits_in_a_buffer,
    Changeovers: _cuts_changeover_short,
    Skip: _uses_machine_without_a_time,
    Alternatives: _uses_barred_alternative,
    Parallel: _uses_a_machine_too_many,
    Transport: _starts_before_arriving,
    Shifts: _starts_or_ends_in_time_off,
    Uninterruptible: _pauses,
    NoIdle: _leaves_machine_idle,
}


def require_checks(line: Line) -> None:
    """Raise if the line has a rule without a check, whose schedules nothing could vouch for."""
    line.require(CHECKS, "the checks in check/rules.py")


def violations(line: Line, operations: Operations) -> dict[str, Mask]:
    """Return the operations that break each of the line's rules, under the rule's name."""
    require_checks(line)
    rules = (rule for rule in line if type(rule) in line.features)
    return {str(rule): CHECKS[type(rule)](rule, operations) for rule in rules}
