"""What the threads of a beam share: arrays that last a whole pass."""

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

MOST_LEVELS = 128  # in one call
_MOST_TWINS = 2**15  # in a table: twins have a recent ancestor in common, so they come close together
_MOST_LINKS = 2**17  # of the levels in one call, unless a single one has more

# The cells of `orders`. The threads contend for the last two, which have a cache line each.
PLACED, LEVEL, WIDTH, MOST, WINDOW, SIDE, UPPER, AIM, ORIGIN, PRICED, CROWDED, SHARED_FROM, KEEP = range(13)
NUMBER, CURSOR = 16, 32
# Of `reals`. MARGIN is how many children a sample has for each that is left once twins are merged.
RATIO, STRAIN, CUSHION, CUTOFF, MARGIN = range(5)
# Of a desk: the last order that was claimed, the last that was done, and that one's outcome.
CLAIMED, DONE, COUNT, CUT = range(4)
DISMISSED = -1


@by_reference
class Board(NamedTuple):
    nodes: tuple[Nodes, Nodes]  # of the even and the odd levels
    links: Links  # of the levels in this call, one after another
    starts: Ticks  # where each of them begins
    weights: Floats  # the guide's idle and work
    orders: Ticks
    reals: Floats
    desks: Ticks  # [thread, cell]
    out: Children  # an equal part for each thread
    twins: Links  # [thread, slot]


def make_board(tree: Tree, most: int, window: int, threads: int) -> Board:
    """For levels of up to `most` nodes, each with up to `window` children."""
    room = 2 * min(most, 2 * most // threads + 1) + LANES * (window + 2)
    orders, reals = np.zeros(48, np.int64), np.zeros(5, np.float32)
    orders[MOST], orders[WINDOW], reals[MARGIN] = most, window, 1.5
    return Board(
        nodes=(make_nodes(tree, most), make_nodes(tree, most)),
        links=np.zeros(most * (levels_a_call(most) + 1), np.int64),
        starts=np.zeros(MOST_LEVELS + 2, np.int64),
        weights=np.zeros((2, 2, len(tree.remaining)), np.float32),
        orders=orders,
        reals=reals,
        desks=np.zeros((threads, 16), np.int64),
        out=make_children(room * threads),
        twins=np.zeros((threads, min(1 << (4 * most).bit_length(), _MOST_TWINS)), np.int64),
    )


def levels_a_call(most: int) -> int:
    return min(max(_MOST_LINKS // most, 1), MOST_LEVELS)


class Task(NamedTuple):
    """A level, as a thread reads it off the board."""

    parents: Nodes
    links: Links  # from `parents` to the nodes to expand
    nodes: Nodes
    guide: Guide
    step: Step


@inline
def read_task(board: Board, jobs: int) -> Task:
    orders, reals, placed = board.orders, board.reals, board.orders[PLACED]
    links = board.links[board.starts[orders[LEVEL]] : board.starts[orders[LEVEL] + 1]]
    parents, side = board.nodes[placed & 1], placed & 1 if orders[SIDE] == IN_TURN else orders[SIDE]
    ratio, strain, cushion = np.float64(reals[RATIO]), np.float64(reals[STRAIN]), np.float64(reals[CUSHION])
    guide = Guide(board.weights[0], board.weights[1], ratio, strain, cushion, 0, side, reals)
    origin = orders[ORIGIN] + parents.totals[links[0] >> PARENT_SHIFT]
    first = placed * 40503 * jobs // 65536 % jobs  # by the golden ratio, so that each job gets its turns
    window = first if orders[WINDOW] < jobs else 0, orders[WINDOW]
    step = Step(placed == jobs, orders[UPPER], orders[AIM], origin, True, orders[PRICED] > 0, *window)
    return Task(parents, links, board.nodes[1 - (placed & 1)], guide, step)
