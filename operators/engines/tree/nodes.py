"""The nodes of the search tree, and how a group of 32 is built, with one node in each lane.

A node fixes a prefix of the sequence and, for makespan or maximum lateness, a suffix. Its *front* is the time
at which the prefix frees each machine. Its *tail* is the time that the suffix needs from its start on each
machine to the end. A node is stored as one row of numbers.

Most children are dropped, so a child is at first only a *link*: one integer that holds its parent's row, its
side and its job. `build` makes the rows of those that are chosen.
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
from flowshop.operators.search.parameters import NEEDS_PLAIN_LINE, cannot_hold

# The nodes' bounds hold under these rules, which only ever delay a job.
SUPPORTED = (Release, Waiting, Blocking, Changeovers)

Links = NDArray[np.int64]
Floats = NDArray[np.float32]

BACK = 1 << 15  # a link's bit for the side; the job is in the bits below it, and the parent in those above
JOB_MASK, PARENT_SHIFT = BACK - 1, BACK.bit_length()
ROOT = JOB_MASK  # the link that places no job


class Nodes(NamedTuple):
    """Stored nodes, one in each row."""

    rows: Lanes  # [node, column]
    totals: Ticks  # under a sum objective, the cost of the prefix
    hashes: Links  # of which jobs are on which side, in any order


class NodeGroup(NamedTuple):
    """Up to 32 nodes to build, each from a link to one of the `parents`."""

    parents: Nodes
    links: Links
    nodes: Nodes  # where they are stored
    first: int  # the row of `nodes` for the first of them


@by_reference
class Tree(NamedTuple):
    """One thread's workspace: the group of nodes that it is expanding, scratch arrays and constant tables.

    In arrays with a side, 0 is the front and 1 is the back.
    """

    root: Lanes  # the root's row
    node: Lanes  # [column, lane]: the group's rows. The next five fields are views of it
    front: Lanes  # when the prefix frees each machine, followed by the rules' own rows
    remaining: Lanes  # the work left for each machine
    tail: Lanes  # the suffix's time from each machine to the end; empty under a sum objective
    worked: Lanes  # the prefix's work on each machine
    placed: Lanes  # a bit for each placed job, 16 in a row
    totals: Lanes  # under a sum objective, the cost of the prefix
    back: Lanes  # 1 in the lanes that branch at the back
    parents: Lanes  # the row of each node's parent
    trial: Lanes  # [side, row, lane]: the front and the tail with one more job
    beyond: Lanes  # [side, machine, lane]: the work that follows, or precedes, the next job
    bounds: Lanes  # [side, open job, lane]: the children's lower bounds
    open: Sequence  # the jobs that some lane has not placed
    edge: Lanes  # the front, or the mirrored tail, whichever a lane branches on
    slopes: Lanes  # [idle or work, machine, lane]: the guide's change for a tick of the next job's
    slope_shares: Lanes  # the slopes as shares of their sum, in the type that `weigh` is fastest in
    shift: int  # the bits that 16-bit times are shifted left by, so that `weigh` loses little precision
    plain: bool  # no rule holds up a job at either end
    steps: Lanes  # the differences between consecutive machines of `edge`, shifted
    unplaced_price: Lanes  # one row: the total price of the unplaced jobs, less the last of `prices`
    guides: Lanes  # [open job, lane]: the children's guides
    mirrored: Lanes  # [side and job, machine]: the processing times, for the back with the machines reversed
    shifted: Lanes  # `mirrored`, shifted
    float_times: Floats  # the processing times as floats
    loads: Floats  # each machine's total work
    job_terms: Floats  # [side and job]: the part of a child's guide that depends on its job alone
    prices: Floats  # each job's price, and last a typical node's total, to keep the sums near 0
    longest: float  # the longest processing time
    by_time: Sequences  # for each machine, the jobs from the shortest; only under a sum
    keys: Links  # [side, job]: random numbers, whose sum over the placed jobs is a node's hash


def make_tree(problem: Problem, context: Context) -> Tree:
    """Return a workspace for the thread that owns `context`, with the root in its first lane."""
    jobs, machines = problem.times.shape
    dtype = context.table.dtype
    depth = len(context.scratch.front)
    two_ended = context.totals is None
    ends = np.cumsum([depth, machines, depth * two_ended, machines * two_ended, -(-jobs // 16)])
    node = empty_lanes(padded(ends[-1]), dtype=dtype)
    front, remaining, tail, worked, placed, _ = np.split(node, ends)
    # No machine starts before some job can reach it, and likewise at the end. This changes no schedule.
    _, opens, rest = empty_line(problem)
    front[:machines, 0] = opens
    remaining[:, 0] = problem.times.sum(axis=0)
    if isinstance(problem.goal, Peak):
        tail[:machines, 0] = (rest + problem.goal.deliveries(problem)[:, None]).min(axis=0)
    mirrored = np.concatenate([problem.times, problem.times[:, ::-1]])
    # Rules can cause longer idle times than this estimate. Those are capped.
    longest_idle = problem.times.sum(axis=1).max() * (2 if problem.line else 1)
    shift = max(16 - int(longest_idle + 1).bit_length(), 0) if dtype == np.uint16 else 0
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
        slope_shares=empty_lanes(2, machines, dtype=np.uint16 if dtype == np.uint16 else np.float32),
        shift=shift,
        plain=context.rules is None or not (problem.line or context.rules.carried.holds),
        steps=empty_lanes(machines, dtype=dtype),
        unplaced_price=empty_lanes(1, dtype=np.float32),
        guides=empty_lanes(jobs, dtype=np.float32),
        mirrored=np.ascontiguousarray(mirrored, dtype),
        shifted=np.ascontiguousarray(mirrored << shift, dtype),
        float_times=np.ascontiguousarray(problem.times, np.float32),
        loads=problem.times.sum(axis=0).astype(np.float32),
        job_terms=np.zeros(2 * jobs, np.float32),
        prices=np.zeros(jobs + 1, np.float32),
        longest=float(problem.times.max()),
        by_time=np.ascontiguousarray(problem.times[: jobs * (not two_ended)].argsort(axis=0).T, JOB),
        keys=np.random.default_rng(0).integers(2**47, size=(2, jobs)),
    )


def make_nodes(tree: Tree, count: int) -> Nodes:
    """Allocate at least `count` nodes, of which the first is the root."""
    count = -(-count // LANES) * LANES
    rows = np.zeros((count, len(tree.node)), tree.node.dtype)
    rows[0] = tree.root
    return Nodes(rows, np.zeros(count, np.int64), np.zeros(count, np.int64))


def sequence_of(path: Links) -> Sequence:
    """Return the sequence that a path of links from the root to a leaf stands for."""
    at_back = (path & BACK) > 0
    jobs = (path & JOB_MASK).astype(JOB)
    return np.concatenate([jobs[~at_back], jobs[at_back][::-1]])


@inline
def unplaced(tree: Tree, job: int) -> Vector:
    """Return a mask of the nodes that have not placed the job."""
    return (load(tree.placed, job >> 4) & (1 << (job & 15))) == 0


@inline
def hash_of(tree: Tree, parents: Nodes, link: int) -> int:
    """Return the hash of the child that a link leads to."""
    return int(parents.hashes[link >> PARENT_SHIFT] + tree.keys[(link & BACK) // BACK, link & JOB_MASK])


@kernel
def build(context: Context, tree: Tree, batch: NodeGroup) -> None:
    """Build and store a group of nodes, and leave them in the lanes of `tree` to be expanded."""
    (parents, links, nodes, first), jobs = batch, context.scratch.jobs
    for lane in range(LANES):
        link = links[min(lane, len(links) - 1)]
        tree.parents[lane], jobs[lane] = link >> PARENT_SHIFT, link & JOB_MASK
        tree.back[0, lane] = (link & BACK) // BACK
        tree.totals[0, lane] = parents.totals[link >> PARENT_SHIFT]
    gather(parents.rows, tree.parents, len(tree.node), tree.node)
    if links[0] == ROOT:
        nodes.hashes[first] = 0
    else:
        gather(context.table, jobs, context.table.shape[1], context.scratch.staged)
        _place(context, context.totals, tree, context.scratch.staged)
        for lane in range(len(links)):
            tree.placed[jobs[lane] >> 4, lane] |= 1 << (jobs[lane] & 15)
            nodes.hashes[first + lane] = hash_of(tree, parents, links[lane])
    for row in range(len(tree.placed)):  # a spare lane has nothing left to place
        for lane in range(len(links), LANES):
            tree.placed[row, lane] = 0xFFFF
    store(nodes.totals[first:], 0, load(tree.totals, 0))
    scatter(tree.node, nodes.rows, first)


@inline
def _place(context: Context, totals: Lanes | None, tree: Tree, job: Lanes) -> None:
    """Add one job to each node, on the side that `tree.back` says. `job` holds each lane's job's data."""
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
    """Estimate the seconds to build and expand a node with `open_jobs` left, by default half of all."""
    open_jobs = problem.jobs / 2 if open_jobs is None else open_jobs
    return 2e-10 * (problem.machines + 6) * (open_jobs + 15) * (2 if problem.line else 1)


def tree_search_refusal(problem: Problem) -> str | None:
    """Return the reason why tree search cannot solve a problem, or None if it can."""
    if problem.plant:
        return NEEDS_PLAIN_LINE
    if reason := cannot_hold(problem, SUPPORTED):
        return reason
    if not problem.goal.built_in:
        return "it ranks partial schedules, and your own objective takes whole ones"
    return None
