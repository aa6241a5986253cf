"""The data that pass between a guide of `operators.guide` and the kernels that rank children."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop.evaluation.compiler.lanes import Lanes
from flowshop.operators.engines.tree.nodes import Floats

WORST = 1e38  # replaces a guide that overflowed, since an infinite one would mean that the child is pruned


class Guide(NamedTuple):
    """The weights of one level's guide. Children with a smaller guide are kept.

    A guide is the bound, or under a sum objective the cost so far, plus the terms below.
    `idle` and `work` are [front or tail, machine].
    """

    idle: Floats  # weighs the time that each machine has stood idle
    work: Floats  # weighs the time that each machine has worked
    ratio: float  # weighs the idle share of each machine's front and tail
    strain: float  # weighs, for each machine, 1 / (`cushion` + the time it may still stand idle)
    cushion: float  # keeps that term finite
    ambition: int  # how far the target lies below the value to beat
    side: int  # where the nodes branch: FRONT, REAR, FEWER or IN_TURN of `bounding`
    prices: Floats  # added for each job that is still unplaced; may be empty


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
    """Return a guide in the types that the kernels take. `idle` and `work` are broadcast to their shape."""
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
    """A summary of a level, from which a guide chooses its weights.

    `front`, `remaining` and `tail` have a value for each machine, averaged over a sample of the nodes.
    """

    placed: int  # how many jobs the children have placed
    room: int  # the value to beat, less the lower bound
    mean_time: float  # the mean processing time
    front: Floats
    remaining: Floats
    tail: Floats  # empty under a sum objective
    placed_bits: Lanes  # of one sampled node: a bit for each placed job, 16 in an entry
    width: int = 1  # the most nodes that a level of this pass may keep

    def unplaced(self, jobs: int) -> NDArray[np.bool_]:
        """Return a mask of the jobs that the sampled node has not placed."""
        return np.asarray(
            np.unpackbits(self.placed_bits.astype("<u2").view(np.uint8), bitorder="little")[:jobs] == 0
        )


class Step(NamedTuple):
    """The settings for expanding one level, which are the same for all its nodes."""

    final: bool  # the children are complete sequences
    upper: int  # children with this bound or more are pruned
    target: int  # the value that the choice of side and the strain refer to
    origin: int  # subtracted from bounds and costs, to keep 32-bit floats precise
    ranked: bool  # False: the guide is the bound alone
    priced: bool  # the guide has prices
    first: int  # the first job that the nodes try; they go on in a circle
    window: int  # how many jobs they try, at most
