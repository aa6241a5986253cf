"""What a search decides, and the timetable that follows from it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.model.numbers import Ticks

# On a plain line, one order of the jobs decides everything.
JOB = np.int16
Sequence = NDArray[np.int16]  # job indexes, from 0
Sequences = NDArray[np.int16]  # one sequence a row

# In a plant, a solution is an array [ORDER or MACHINE, stage, job]. Under ORDER it lists all jobs in the
# order in which the stage takes them. Under MACHINE it has each job's machine, or -1 if the job skips
# the stage. Starting everything as early as possible makes it a timetable.
Solution = NDArray[np.int32]
ORDER, MACHINE = 0, 1


@dataclass(frozen=True, eq=False)
class Timetable:
    """When and where every operation runs, in ticks. The arrays are [position in `order`, stage].

    At a stage that it skips, a job has machine -1, and stands there with no length.
    """

    order: Ticks  # the jobs, in the order in which they start
    machine: Ticks
    turn: Ticks  # a machine takes its jobs by rising turn
    setup: Ticks  # the length of the changeover before it, which begins when the job before leaves
    start: Ticks
    work: Ticks  # the processing time, without pauses
    end: Ticks
    leave: Ticks  # later than `end` while a job blocks its machine

    @property
    def completions(self) -> Ticks:
        """When each job is complete, by job."""
        completions: Ticks = self.end[self.order.argsort(), -1]
        return completions
