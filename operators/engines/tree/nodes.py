"""Nodes of the search tree, 32 at a time. A lane is a node.

A node fixes a prefix of the sequence and, for makespan, a suffix. It is stored as one row. A child is
only a link (parent, side, job) until it is chosen; `build` then makes its row.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.bounds.line import empty_line
from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import LANES, Lanes, Vector, empty_lanes, like, load, store, where
from flowshop.evaluation.compiler.transpose import gather, padded, scatter
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.costs import cost
from flowshop.evaluation.kernels.step import advance, retreat
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.objectives import Peak
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Blocking, Changeovers, Release, Waiting
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search.parameters import NOT_PLAIN, cannot_hold

# The nodes' bounds hold under these rules, which only ever delay a job.
SUPPORTED = (Release, Waiting, Blocking, Changeovers)

Links = NDArray[np.int64]
Floats = NDArray[np.float32]

BACK = 1 << 15  # a link has its job below this bit for the side, and its parent above
JOB_MASK, PARENT_SHIFT = BACK - 1, BACK.bit_length()
ROOT = JOB_MASK  # the link that places no job


class Nodes(NamedTuple):
    rows: Lanes  # [node, column]
    totals: Ticks  # under a sum objective, the cost of the prefix
    marks: Links  # a hash of which jobs are on which side


class NodeGroup(NamedTuple):
    """Up to 32 nodes to make."""

    parents: Nodes
    links: Links
    nodes: Nodes  # they go here,
    first: int  # from this row


@by_reference
class Tree(NamedTuple):
    """The 32 nodes at hand, and one thread's scratch space."""

    root: Lanes  # its row
    node: Lanes  # [column, lane]; the next five are views of it
    front: Lanes
    remaining: Lanes  # the work left for each machine
    tail: Lanes
    worked: Lanes  # the prefix's work on each machine
    placed: Lanes  # 16 jobs' bits a row
    totals: Lanes
    back: Lanes  # 1 in the lanes that branch at the back
    parents: Lanes
    trial: Lanes  # [side, row, lane]: the front and the tail with one more job
    beyond: Lanes  # [side, machine, lane]: the work that follows, or precedes, the next job
    bounds: Lanes  # [side, job, lane]
    open: Sequence  # the jobs that some lane has not placed
    edge: Lanes  # the front, or the mirrored tail, whichever a lane branches on
    slopes: Lanes  # [idle or work, machine, lane]: how the guide responds to the next job
    pulls: Lanes  # the same as shares of their sum, in the type that `weigh` is fastest in
    gain: int  # the bits that 16-bit times are shifted by, so that `weigh` loses little
    plain: bool  # no rule holds up a job at either end
    steps: Lanes  # `edge` less its row before, with the gain
    outlook: Lanes  # one row: the prices of the jobs left
    guides: Lanes
    mirrored: Lanes  # the times, then each job's times reversed
    gained: Lanes  # the same with the gain
    amounts: Floats  # the times as floats
    loads: Floats  # each machine's total work
    bonus: Floats  # [side and job]: the part of the guide that a job's own times make
    prices: Floats  # for each job, and then about their sum for the jobs left
    longest: float  # processing time
    by_time: Sequences  # for each machine, the jobs from the shortest; only under a sum
    keys: Links  # [side, job]: random numbers that add up to a mark


def make_tree(problem: Problem, context: Context) -> Tree:
    jobs, machines = problem.times.shape
    dtype, depth, two_ended = context.table.dtype, len(context.scratch.front), context.totals is None
    ends = np.cumsum([depth, machines, depth * two_ended, machines * two_ended, -(-jobs // 16)])
    node = empty_lanes(padded(ends[-1]), dtype=dtype)
    front, remaining, tail, worked, placed, _ = np.split(node, ends)
    # No machine starts before some job can reach it, and likewise at the end. This changes no schedule.
    _, opens, rest = empty_line(problem)
    front[:machines, 0], remaining[:, 0] = opens, problem.times.sum(axis=0)
    if isinstance(problem.goal, Peak):
        tail[:machines, 0] = (rest + problem.goal.deliveries(problem)[:, None]).min(axis=0)
    mirrored = np.concatenate([problem.times, problem.times[:, ::-1]])
    longest_idle = problem.times.sum(axis=1).max() * (2 if problem.line else 1)  # under rules, longer is cut
    gain = max(16 - int(longest_idle + 1).bit_length(), 0) if dtype == np.uint16 else 0
    return Tree(
        root=node[:, 0].copy(),
        node=node,
        front=front,
        remaining=remaining,
        tail=tail,
        worked=worked,
        placed=placed,
        totals=empty_lanes(1, dtype=np.int64),
        back=empty_lanes(1, dtype=dtype),
        parents=empty_lanes(dtype=np.uint32),
        trial=empty_lanes(2, depth, dtype=dtype),
        beyond=empty_lanes(2, machines, dtype=dtype),
        bounds=empty_lanes(2, jobs, dtype=dtype),
        open=np.zeros(jobs, JOB),
        edge=empty_lanes(machines, dtype=dtype),
        slopes=empty_lanes(2, machines, dtype=np.float32),
        pulls=empty_lanes(2, machines, dtype=np.uint16 if dtype == np.uint16 else np.float32),
        gain=gain,
        plain=context.rules is None or not (problem.line or context.rules.carried.holds),
        steps=empty_lanes(machines, dtype=dtype),
        outlook=empty_lanes(1, dtype=np.float32),
        guides=empty_lanes(jobs, dtype=np.float32),
        mirrored=np.ascontiguousarray(mirrored, dtype),
        gained=np.ascontiguousarray(mirrored << gain, dtype),
        amounts=np.ascontiguousarray(problem.times, np.float32),
        loads=problem.times.sum(axis=0).astype(np.float32),
        bonus=np.zeros(2 * jobs, np.float32),
        prices=np.zeros(jobs + 1, np.float32),
        longest=float(problem.times.max()),
        by_time=np.ascontiguousarray(problem.times[: jobs * (not two_ended)].argsort(axis=0).T, JOB),
        keys=np.random.default_rng(0).integers(2**47, size=(2, jobs)),
    )


def make_nodes(tree: Tree, count: int) -> Nodes:
    """Room for `count` nodes, of which the first is the root."""
    count = -(-count // LANES) * LANES
    rows = np.zeros((count, len(tree.node)), tree.node.dtype)
    rows[0] = tree.root
    return Nodes(rows, np.zeros(count, np.int64), np.zeros(count, np.int64))


def sequence_of(path: Links) -> Sequence:
    """The sequence that a path of links from the root spells."""
    at_back, jobs = (path & BACK) > 0, (path & JOB_MASK).astype(JOB)
    return np.concatenate([jobs[~at_back], jobs[at_back][::-1]])


@inline
def unplaced(tree: Tree, job: int) -> Vector:
    return (load(tree.placed, job >> 4) & (1 << (job & 15))) == 0


@inline
def mark_of(tree: Tree, parents: Nodes, link: int) -> int:
    return int(parents.marks[link >> PARENT_SHIFT] + tree.keys[(link & BACK) // BACK, link & JOB_MASK])


@kernel
def build(context: Context, tree: Tree, batch: NodeGroup) -> None:
    """Make its nodes, and leave them in the tree's lanes too."""
    (parents, links, nodes, first), jobs = batch, context.scratch.jobs
    for lane in range(LANES):
        link = links[min(lane, len(links) - 1)]
        tree.parents[lane], jobs[lane] = link >> PARENT_SHIFT, link & JOB_MASK
        tree.back[0, lane] = (link & BACK) // BACK
        tree.totals[0, lane] = parents.totals[link >> PARENT_SHIFT]
    gather(parents.rows, tree.parents, len(tree.node), tree.node)
    if links[0] == ROOT:
        nodes.marks[first] = 0
    else:
        gather(context.table, jobs, context.table.shape[1], context.scratch.staged)
        _place(context, context.totals, tree, context.scratch.staged)
        for lane in range(len(links)):
            tree.placed[jobs[lane] >> 4, lane] |= 1 << (jobs[lane] & 15)
            nodes.marks[first + lane] = mark_of(tree, parents, links[lane])
    for row in range(len(tree.placed)):  # a spare lane has nothing left to place
        for lane in range(len(links), LANES):
            tree.placed[row, lane] = 0xFFFF
    store(nodes.totals[first:], 0, load(tree.totals, 0))
    scatter(tree.node, nodes.rows, first)


@inline
def _place(context: Context, totals: Lanes | None, tree: Tree, job: Lanes) -> None:
    front, tail = tree.front, tree.tail
    for machine in range(context.machines):
        store(tree.remaining, machine, load(tree.remaining, machine) - load(job, machine))
    if totals is None:
        back = load(tree.back, 0) > 0
        advance(context, context.rules, front, job, tree.trial[0])
        retreat(context, context.rules, tail, job, tree.trial[1])
        for row in range(len(front)):
            store(front, row, where(back, load(front, row), load(tree.trial[0], row)))
            store(tail, row, where(back, load(tree.trial[1], row), load(tail, row)))
        for machine in range(context.machines):
            store(tree.worked, machine, load(tree.worked, machine) + where(back, 0, load(job, machine)))
    else:
        spent = cost(context, context.rules, job, advance(context, context.rules, front, job, front))
        store(tree.totals, 0, load(tree.totals, 0) + like(tree.totals, spent))


def node_seconds(problem: Problem, open_jobs: float | None = None) -> float:
    """What it usually takes to build and expand a node with `open_jobs` left, by default half of them."""
    open_jobs = problem.jobs / 2 if open_jobs is None else open_jobs
    return 2e-10 * (problem.machines + 6) * (open_jobs + 15) * (2 if problem.line else 1)


def unbounded(problem: Problem) -> str | None:
    """Why a tree search cannot serve a problem."""
    if problem.plant:
        return NOT_PLAIN
    if reason := cannot_hold(problem, SUPPORTED):
        return reason
    return (
        None
        if problem.goal.built_in
        else "it ranks partial schedules, and your own objective takes whole ones"
    )
