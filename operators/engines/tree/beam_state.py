"""The arrays that the threads of a beam search share during a pass.

A named tuple cannot be changed, so the numbers that vary are cells of small arrays. The constants here name
those cells.
"""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.model.numbers import Ticks
from flowshop.operators.engines.tree.bounding import IN_TURN
from flowshop.operators.engines.tree.expansion import Children, make_children
from flowshop.operators.engines.tree.nodes import PARENT_SHIFT, Floats, Links, Nodes, Tree, make_nodes
from flowshop.operators.engines.tree.weights import Guide, Step

MOST_LEVELS = 128  # in one call of the kernel
# Duplicates share a recent ancestor, so they come close together and a small table finds them.
_MOST_DUPLICATE_SLOTS = 2**15
_MOST_LINKS = 2**17  # of the levels in one call, unless a single one has more

# The cells of `integers`.
PLACED = 0  # how many jobs the children of the current level have placed
LEVEL = 1  # the current level, counted within this call of the kernel
WIDTH = 2  # how many children the level should keep
MAX_WIDTH = 3  # how many nodes a level has room for
WINDOW, SIDE, UPPER, TARGET, ORIGIN, PRICED = range(4, 10)  # see `Step` and `Guide`
TRUNCATED = 10  # 1 once the pass has left out a child that its bound did not prune
SHARED_FROM = 11  # a level with this many groups is shared among the threads
KEEP = 12  # how many children each thread must keep
# The threads contend for these two, so each has a cache line of its own.
TASK_NUMBER = 16  # rises with each level that the helper threads are asked to share
NEXT_GROUP = 32  # the level's first group that no thread has taken
PASS_ENDED = -1  # the task number that ends the helper threads

# The cells of `reals`.
RATIO, STRAIN, CUSHION = range(3)  # see `Guide`
CUTOFF = 3  # children with this guide or more are dropped at once
OVERSAMPLING = 4  # how many children a sample has for each that is left once duplicates are merged

# The cells of a row of `thread_cells`.
CLAIMED = 0  # the last task that the thread began, or that thread 0 closed before it could
DONE = 1  # the last task that it finished
COUNT = 2  # how many children it kept in that task
HAD_CUTOFF = 3  # 1 if it dropped children by their guides


@by_reference
class BeamState(NamedTuple):
    """The nodes, children and settings of one pass."""

    nodes: tuple[Nodes, Nodes]  # of the even and the odd levels
    links: Links  # of the levels in this call, one after another
    starts: Ticks  # where each of those levels begins in `links`
    weights: Floats  # the guide's `idle` and `work`
    integers: Ticks
    reals: Floats
    thread_cells: Ticks  # [thread, cell]
    out: Children  # the children kept so far, with an equal part of the arrays for each thread
    duplicates: Links  # [thread, slot]: hash tables that find children with the same jobs


def make_beam_state(tree: Tree, max_width: int, window: int, threads: int) -> BeamState:
    """Allocate a pass with up to `max_width` nodes a level, each with up to `window` children."""
    room = 2 * min(max_width, 2 * max_width // threads + 1) + LANES * (window + 2)
    integers, reals = np.zeros(48, np.int64), np.zeros(5, np.float32)
    integers[MAX_WIDTH] = max_width
    integers[WINDOW] = window
    reals[OVERSAMPLING] = 1.5
    return BeamState(
        nodes=(make_nodes(tree, max_width), make_nodes(tree, max_width)),
        links=np.zeros(max_width * (levels_per_call(max_width) + 1), np.int64),
        starts=np.zeros(MOST_LEVELS + 2, np.int64),
        weights=np.zeros((2, 2, len(tree.remaining)), np.float32),
        integers=integers,
        reals=reals,
        thread_cells=np.zeros((threads, 16), np.int64),
        out=make_children(room * threads),
        duplicates=np.zeros(
            (threads, min(1 << (4 * max_width).bit_length(), _MOST_DUPLICATE_SLOTS)), np.int64
        ),
    )


def levels_per_call(max_width: int) -> int:
    """Return the most levels that one call of the kernel may expand. It must store the links of all."""
    return min(max(_MOST_LINKS // max_width, 1), MOST_LEVELS)


class Task(NamedTuple):
    """What a thread needs to expand the current level."""

    parents: Nodes
    links: Links  # from `parents` to the nodes to expand
    nodes: Nodes  # where the nodes are stored when they are built
    guide: Guide
    step: Step


@inline
def read_task(state: BeamState, jobs: int) -> Task:
    """Return the current level's task, as the cells of the shared state describe it."""
    integers = state.integers
    reals = state.reals
    placed = state.integers[PLACED]
    links = state.links[state.starts[integers[LEVEL]] : state.starts[integers[LEVEL] + 1]]
    parents = state.nodes[placed & 1]
    side = placed & 1 if integers[SIDE] == IN_TURN else integers[SIDE]
    ratio = np.float64(reals[RATIO])
    strain = np.float64(reals[STRAIN])
    cushion = np.float64(reals[CUSHION])
    guide = Guide(state.weights[0], state.weights[1], ratio, strain, cushion, 0, side, reals)
    origin = integers[ORIGIN] + parents.totals[links[0] >> PARENT_SHIFT]
    # The window's start moves on by the golden ratio at each level, so that every job gets its turns.
    first = placed * 40503 * jobs // 65536 % jobs
    window = first if integers[WINDOW] < jobs else 0, integers[WINDOW]
    step = Step(
        placed == jobs, integers[UPPER], integers[TARGET], origin, True, integers[PRICED] > 0, *window
    )
    return Task(parents, links, state.nodes[1 - (placed & 1)], guide, step)
