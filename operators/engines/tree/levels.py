"""Expand levels of a beam, and keep about the best so many children of each.

Helpers stay inside the kernel for a whole pass and spin between levels. If they slept instead, a virtual
machine would often wake them on their waker's core, and a level is over before that is put right. Threads
take their shares as they go, so one that is held up costs little.
"""

import numpy as np

from flowshop.evaluation.compiler.atomics import add_to, publish, raise_to, reread, watch
from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.context import Context, halted
from flowshop.operators.engines.tree.beam_state import (
    CLAIMED,
    COUNT,
    CROWDED,
    CURSOR,
    CUT,
    CUTOFF,
    DISMISSED,
    DONE,
    KEEP,
    LEVEL,
    MARGIN,
    MOST,
    NUMBER,
    PLACED,
    SHARED_FROM,
    WIDTH,
    Board,
    read_task,
)
from flowshop.operators.engines.tree.expansion import Children, expand
from flowshop.operators.engines.tree.nodes import JOB_MASK, Links, NodeGroup, Nodes, Tree, mark_of
from flowshop.operators.engines.tree.selection import bracket_list, keep_best

_SAMPLED_FROM = 48  # groups; a level this wide is first sampled, to find a cutoff that lets its width pass
_SLACK = 1.15  # how far such a level may exceed its width
_INDEX = 2**27 - 1  # the bits of a twin's entry that hold a child's index; the rest are from its mark


@kernel
def work(context: Context, tree: Tree, board: Board, thread: int, levels: int) -> int:
    """Thread 0 expands `levels`, and returns how many it did. The others help until they are dismissed."""
    orders, desk, seen = board.orders, board.desks[thread], 0
    while thread and seen != DISMISSED:
        seen = watch(orders[NUMBER:], seen)
        if raise_to(desk[CLAIMED:], seen) < seen:
            _sift(context, tree, board, thread, 1)
            publish(desk[DONE:], seen)
    for level in range(levels):
        orders[LEVEL] = level
        count, start = _expand_level(context, tree, board), board.starts[level + 1]
        if not count or halted(context):
            return level
        for child in range(count):
            board.links[start + child] = board.out.links[child]
        board.starts[level + 2] = start + count
        orders[PLACED] += 1
    return levels


@inline
def _expand_level(context: Context, tree: Tree, board: Board) -> int:
    """Returns how many children there are in `board.out`."""
    orders, reals, (guides, links) = board.orders, board.reals, board.out
    width = limit = orders[WIDTH]
    groups = -(-(board.starts[orders[LEVEL] + 1] - board.starts[orders[LEVEL]]) // LANES)
    reals[CUTOFF] = np.inf
    if groups >= _SAMPLED_FROM:
        stride = max(int(2 * groups**0.5), 12)
        sampled = (groups - 4 + stride - 1) // stride
        orders[KEEP] = quota = int(width * (reals[MARGIN] if orders[CROWDED] else 1.1) * sampled / groups) + 1
        _sift(context, tree, board, 0, stride)
        reals[CUTOFF] = bracket_list(guides, board.desks[0, COUNT], quota, quota + quota // 50)[1]
        limit = min(int(_SLACK * width), orders[MOST])
    helpers = len(board.desks) - 1 if groups >= orders[SHARED_FROM] else 0
    orders[KEEP], orders[CURSOR], number = limit, 0, orders[NUMBER] + 1
    if helpers:
        publish(orders[NUMBER:], number)
    _sift(context, tree, board, 0, 1)
    count, crowded = board.desks[0, COUNT], board.desks[0, CUT]
    for helper in range(1, helpers + 1):
        desk, first = board.desks[helper], helper * (len(links) // len(board.desks))
        if raise_to(desk[CLAIMED:], number) == number:  # it came in time
            while reread(desk[DONE:]) != number:
                pass
            for child in range(desk[COUNT]):
                guides[count + child], links[count + child] = guides[first + child], links[first + child]
            count, crowded = count + desk[COUNT], crowded | desk[CUT]
    if orders[CROWDED] and reals[CUTOFF] < np.inf:
        reals[MARGIN] = min(max(reals[MARGIN] * (width / max(count, 1)) ** 0.3, 1), 8)
    orders[CROWDED] |= crowded | (count > limit)
    return keep_best(guides, links, count, width - width // 50, width)[0] if count > limit else count


@kernel
def _sift(context: Context, tree: Tree, board: Board, thread: int, stride: int) -> None:
    """Expand groups of 32 nodes: a share of them all or, with a `stride` above 1, a sample."""
    orders, task, threads = board.orders, read_task(board, len(context.table)), len(board.desks)
    room = len(board.out.links) // threads
    out = Children(board.out.guides[thread * room :][:room], board.out.links[thread * room :][:room])
    spare, twins = room - LANES * (task.step.window + 1), board.twins[thread]
    keep, groups = min(orders[KEEP], spare // 2), -(-len(task.links) // LANES)
    merging, count = orders[CROWDED] and stride == 1, 0
    cutoff: float = np.float64(board.reals[CUTOFF])
    group, end = (4, groups) if stride > 1 else (0, 0)
    for slot in range(len(twins) * merging):
        twins[slot] = 0
    while not halted(context):
        if group >= end:
            share = groups if threads == 1 else max((groups - reread(orders[CURSOR:])) // (2 * threads), 1)
            group = groups if stride > 1 else add_to(orders[CURSOR:], share)
            if group >= groups:
                break
            end = min(group + share, groups)
        first = group * LANES
        batch = NodeGroup(task.parents, task.links[first : first + LANES], task.nodes, first)
        wanted = keep + keep * merging
        found, cutoff = expand(context, tree, task.guide, task.step, batch, cutoff, wanted, out, count)
        count = _merge_twins(tree, task.nodes, out, count, found, twins) if merging else found
        group += stride
        if count > 2 * keep and (group < groups or count > spare):
            count, cutoff = keep_best(out.guides, out.links, count, keep, keep + keep // 4)
            for slot in range(len(twins) * merging):
                twins[slot] = 0
    board.desks[thread, COUNT], board.desks[thread, CUT] = count, cutoff < np.inf


@inline
def _merge_twins(tree: Tree, parents: Nodes, children: Children, kept: int, end: int, twins: Links) -> int:
    """Of children with the same jobs on each side and the same last job, keep only the best."""
    guides, links = children
    for child in range(kept, end):
        guide, link = guides[child], links[child]
        mark = mark_of(tree, parents, link) + tree.keys[0, link & JOB_MASK] * 3
        slot = mark & (len(twins) - 1)
        if twins[slot] and (twins[slot] ^ mark) <= _INDEX and (twins[slot] ^ mark) >= 0:
            twin = (twins[slot] & _INDEX) - 1
            if guide < guides[twin]:
                guides[twin], links[twin] = guide, link
        else:
            guides[kept], links[kept] = guide, link
            kept += 1
            twins[slot] = (mark & ~_INDEX) | kept
    return kept
