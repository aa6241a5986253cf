"""A plant is a line with parallel machines, skipped stages, transport, shifts or no idle time.

Its schedules do not follow from one front that moves down the line, so it has kernels of its own.

hours, making       its calendars, and the rules as a `Plant`
placing             one operation on one machine
staged, tied        from a sequence or a routing to a timetable: stage by stage, or with the stages tied
lanes, scoring      32 sequences at once on identical machines; the values of any
timetable, check    a timetable for Python, and its check against the rules
bounds              what no schedule beats
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.model.numbers import Ticks

# [ORDER or MACHINE, stage, job]: all jobs in the order in which the stage takes them, and each job's machine,
# which is -1 if it skips the stage. Starting everything as early as possible makes it a schedule.
Routing = NDArray[np.int32]
ORDER, MACHINE = 0, 1


class Plant(NamedTuple):
    """Every rule, in ticks. The types are the same for all problems, so its kernels are compiled once."""

    times: Ticks  # [job, machine]; -1 where the job cannot use the machine
    first: Ticks  # each stage's first machine, and then the number of machines
    kinds: Ticks  # machines of one kind can trade all their jobs
    visits: NDArray[np.bool_]  # [stage, job]
    onward: Ticks  # [stage, job]: the first stage from there on that the job visits, or the number of stages
    lags: Ticks  # [stage, job]: the transport that follows, if the job goes on
    release: Ticks
    setups: Ticks  # [table, group before, group after]; the last group is no job at all
    tables: Ticks  # each machine's
    groups: Ticks  # each job's
    calendars: Ticks  # each machine's; -1 if it always works
    stretches: Ticks  # and `spans`: see hours.py
    spans: Ticks
    unbroken: NDArray[np.bool_]  # by machine
    no_idle: NDArray[np.bool_]
    limits: Ticks  # [stage, job]: the longest wait after it
    routes: Ticks  # [stage, job]: machines on which the job can keep its limits in any week
    limited: bool
    blocking: bool
    overtaking: bool
    horizon: int
