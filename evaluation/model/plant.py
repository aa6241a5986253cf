"""A plant's rules as arrays, which its kernels, its bounds and the constraint model all read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.model.numbers import Ticks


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
    stretches: Ticks  # and `spans`: see plant/hours.py
    spans: Ticks
    unbroken: NDArray[np.bool_]  # by machine
    no_idle: NDArray[np.bool_]
    limits: Ticks  # [stage, job]: the longest wait after it
    routes: Ticks  # [stage, job]: machines on which the job can keep its limits in any week
    limited: bool
    blocking: bool
    overtaking: bool
    horizon: int
