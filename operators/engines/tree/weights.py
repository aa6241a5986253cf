"""What a guide sees of a level, and what it tells the kernels that rank its nodes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop.evaluation.compiler.lanes import Lanes
from flowshop.operators.engines.tree.nodes import Floats

WORST = 1e38  # replaces a guide that overflowed, which must not pass for a pruned child in a proof


class Guide(NamedTuple):
    """The weights of one level's guide. Children with a smaller guide are kept.

    A guide is the bound, or under a sum objective the cost so far, plus the terms below.
    `idle` and `work` are [front or tail, machine].
    """

    idle: Floats  # weighs the time that each machine has stood idle
    work: Floats  # weighs the time that each machine has worked
    ratio: float  # weighs the idle share of each machine's front and tail
    strain: float  # weighs, for each machine, 1 / (`cushion` + the time it may still stand idle)
    cushion: float
    ambition: int  # how far below the value to beat the nodes aim
    side: int
    prices: Floats  # what each job counts for until it is placed; may be empty


def make_guide(
    machines: int,
    side: int,
    idle: ArrayLike = 0.0,
    work: ArrayLike = 0.0,
    *,
    ratio: float = 0.0,
    strain: float = 0.0,
    cushion: float = 1.0,
    ambition: float = 0,
    prices: ArrayLike = (),
) -> Guide:
    weights = np.empty((2, 2, machines), np.float32)
    weights[0], weights[1] = idle, work
    return Guide(
        weights[0],
        weights[1],
        float(ratio),
        float(strain),
        float(cushion),
        int(ambition),
        side,
        np.asarray(prices, np.float32),
    )


class Level(NamedTuple):
    """What a guide may know: how far the beam is, and its mean node. Arrays have a value a machine."""

    placed: int  # jobs, in the children
    room: int  # from the lower bound up to the value to beat
    mean_time: float
    front: Floats
    remaining: Floats
    tail: Floats  # empty under a sum objective
    marks: Lanes  # of one node: 16 jobs' bits each, set for those that are placed
    width: int = 1  # the most nodes that the pass may keep a level

    def unplaced(self, jobs: int) -> NDArray[np.bool_]:
        """Which jobs that node has still to place."""
        return np.asarray(
            np.unpackbits(self.marks.astype("<u2").view(np.uint8), bitorder="little")[:jobs] == 0
        )


class Step(NamedTuple):
    """What holds for all nodes of a level."""

    final: bool  # the children are complete sequences
    upper: int  # children with this bound or more are pruned
    aim: int  # the value that the choice of side and the strain refer to
    origin: int  # subtracted from bounds and costs, to keep 32-bit floats precise
    ranked: bool  # False: the guide is the bound alone
    priced: bool
    first: int  # the job from which the nodes look for children, in a circle
    window: int  # how many jobs they try, at most
