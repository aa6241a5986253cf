"""The kernel of beam search: expand a level, keep about its best `WIDTH` children, and go on to the next.

Thread 0 leads. The helper threads stay inside the kernel for a whole pass, and spin between levels. If they
slept instead, a virtual machine would often wake them on the core of the thread that woke them, and a level
is over before they are moved. Threads take groups of nodes as they go, so one that is held up costs little.
"""

import numpy as np

from flowshop.evaluation.compiler.atomics import add_to, publish, raise_to, reread, watch
from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.context import Context, halted
from flowshop.operators.engines.tree.beam_state import (
    CLAIMED,
    COUNT,
    CUTOFF,
    DONE,
    HAD_CUTOFF,
    KEEP,
    LEVEL,
    MAX_WIDTH,
    NEXT_GROUP,
    OVERSAMPLING,
    PASS_ENDED,
    PLACED,
    SHARED_FROM,
    TASK_NUMBER,
    TRUNCATED,
    WIDTH,
    BeamState,
    read_task,
)
from flowshop.operators.engines.tree.expansion import Children, expand
from flowshop.operators.engines.tree.nodes import JOB_MASK, Links, NodeGroup, Nodes, Tree, hash_of
from flowshop.operators.engines.tree.selection import bracket_list, keep_best

_SAMPLED_FROM = 48  # groups; a level this wide is first sampled, to find a cutoff that lets its width pass
_SLACK = 1.15  # how far such a level may exceed its width
# The bits of an entry in the table of duplicates that hold a child's index plus 1. The other bits come from
# the child's hash.
_INDEX = 2**27 - 1


@kernel
def work(context: Context, tree: Tree, state: BeamState, thread: int, levels: int) -> int:
    """Do one thread's part of a pass.

    Thread 0 expands `levels` levels and returns how many it finished: fewer if all children were pruned, or
    the search was halted. Any other thread shares the levels that it is asked to, until the pass ends.
    """
    integers = state.integers
    own_cells = state.thread_cells[thread]
    seen = 0
    while thread and seen != PASS_ENDED:
        seen = watch(integers[TASK_NUMBER:], seen)
        if raise_to(own_cells[CLAIMED:], seen) < seen:
            _expand_groups(context, tree, state, thread, 1)
            publish(own_cells[DONE:], seen)
    for level in range(levels):
        integers[LEVEL] = level
        count = _expand_level(context, tree, state)
        start = state.starts[level + 1]
        if not count or halted(context):
            return level
        for child in range(count):
            state.links[start + child] = state.out.links[child]
        state.starts[level + 2] = start + count
        integers[PLACED] += 1
    return levels


@inline
def _expand_level(context: Context, tree: Tree, state: BeamState) -> int:
    """Expand the current level, leave the children to keep at the start of `state.out`, and count them."""
    integers = state.integers
    reals = state.reals
    guides, links = state.out
    width = limit = integers[WIDTH]
    groups = -(-(state.starts[integers[LEVEL] + 1] - state.starts[integers[LEVEL]]) // LANES)
    reals[CUTOFF] = np.inf
    if groups >= _SAMPLED_FROM:
        stride = max(int(2 * groups**0.5), 12)
        sampled = (groups - 4 + stride - 1) // stride
        integers[KEEP] = quota = (
            int(width * (reals[OVERSAMPLING] if integers[TRUNCATED] else 1.1) * sampled / groups) + 1
        )
        _expand_groups(context, tree, state, 0, stride)
        reals[CUTOFF] = bracket_list(guides, state.thread_cells[0, COUNT], quota, quota + quota // 50)[1]
        limit = min(int(_SLACK * width), integers[MAX_WIDTH])
    helpers = len(state.thread_cells) - 1 if groups >= integers[SHARED_FROM] else 0
    task_number = integers[TASK_NUMBER] + 1
    integers[KEEP] = limit
    integers[NEXT_GROUP] = 0
    if helpers:
        publish(integers[TASK_NUMBER:], task_number)
    _expand_groups(context, tree, state, 0, 1)
    count = state.thread_cells[0, COUNT]
    truncated = state.thread_cells[0, HAD_CUTOFF]
    for helper in range(1, helpers + 1):
        helper_cells = state.thread_cells[helper]
        first = helper * (len(links) // len(state.thread_cells))
        # Wait for a helper that has claimed the task. One that has not is shut out by this claim.
        if raise_to(helper_cells[CLAIMED:], task_number) == task_number:
            while reread(helper_cells[DONE:]) != task_number:
                pass
            for child in range(helper_cells[COUNT]):
                guides[count + child], links[count + child] = guides[first + child], links[first + child]
            count += helper_cells[COUNT]
            truncated |= helper_cells[HAD_CUTOFF]
    if integers[TRUNCATED] and reals[CUTOFF] < np.inf:
        reals[OVERSAMPLING] = min(max(reals[OVERSAMPLING] * (width / max(count, 1)) ** 0.3, 1), 8)
    integers[TRUNCATED] |= truncated | (count > limit)
    return keep_best(guides, links, count, width - width // 50, width)[0] if count > limit else count


@kernel
def _expand_groups(context: Context, tree: Tree, state: BeamState, thread: int, stride: int) -> None:
    """Expand groups of the current level, and keep their best children in this thread's part of `state.out`.

    With a `stride` of 1, the thread takes groups until none is left. With a larger one, it samples every
    `stride`-th group. Whenever it holds twice the children that it must keep, it selects the best and lowers
    its cutoff.
    """
    integers = state.integers
    task = read_task(state, len(context.table))
    threads = len(state.thread_cells)
    room = len(state.out.links) // threads
    out = Children(state.out.guides[thread * room :][:room], state.out.links[thread * room :][:room])
    spare = room - LANES * (task.step.window + 1)
    duplicates = state.duplicates[thread]
    keep = min(integers[KEEP], spare // 2)
    groups = -(-len(task.links) // LANES)
    merging = integers[TRUNCATED] and stride == 1
    count = 0
    cutoff: float = np.float64(state.reals[CUTOFF])
    group, end = (4, groups) if stride > 1 else (0, 0)
    for slot in range(len(duplicates) * merging):
        duplicates[slot] = 0
    while not halted(context):
        if group >= end:
            share = (
                groups if threads == 1 else max((groups - reread(integers[NEXT_GROUP:])) // (2 * threads), 1)
            )
            group = groups if stride > 1 else add_to(integers[NEXT_GROUP:], share)
            if group >= groups:
                break
            end = min(group + share, groups)
        first = group * LANES
        batch = NodeGroup(task.parents, task.links[first : first + LANES], task.nodes, first)
        wanted = keep + keep * merging
        found, cutoff = expand(context, tree, task.guide, task.step, batch, cutoff, wanted, out, count)
        count = _merge_duplicates(tree, task.nodes, out, count, found, duplicates) if merging else found
        group += stride
        if count > 2 * keep and (group < groups or count > spare):
            count, cutoff = keep_best(out.guides, out.links, count, keep, keep + keep // 4)
            for slot in range(len(duplicates) * merging):
                duplicates[slot] = 0
    state.thread_cells[thread, COUNT], state.thread_cells[thread, HAD_CUTOFF] = count, cutoff < np.inf


@inline
def _merge_duplicates(
    tree: Tree, parents: Nodes, children: Children, kept: int, end: int, duplicates: Links
) -> int:
    """Merge the new children, from `kept` to `end`, into those before them. Return the new count.

    Children are duplicates if they have the same jobs on each side and the same last job. Only the one with
    the smallest guide stays, which leaves room in the beam for different ones.
    """
    guides, links = children
    for child in range(kept, end):
        guide, link = guides[child], links[child]
        node_hash = hash_of(tree, parents, link) + tree.keys[0, link & JOB_MASK] * 3
        slot = node_hash & (len(duplicates) - 1)
        entry = duplicates[slot]
        if entry and (entry ^ node_hash) <= _INDEX and (entry ^ node_hash) >= 0:  # the hash bits are equal
            duplicate = (entry & _INDEX) - 1
            if guide < guides[duplicate]:
                guides[duplicate], links[duplicate] = guide, link
        else:
            guides[kept], links[kept] = guide, link
            kept += 1
            duplicates[slot] = (node_hash & ~_INDEX) | kept
    return kept
