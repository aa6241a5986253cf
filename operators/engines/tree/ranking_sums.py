"""Compute the guides of a group's children for a sum objective, such as flowtime or tardiness."""

import numpy as np

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Vector, bits, field, like, load, maximum, minimum, store, where
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.costs import cost, own_cost
from flowshop.evaluation.kernels.step import Rules
from flowshop.operators.engines.tree.idle import keep_promising, normalize_slopes, set_steps, weigh_idle
from flowshop.operators.engines.tree.nodes import Tree, unplaced
from flowshop.operators.engines.tree.weights import WORST, Guide, Step


@inline
def rank_for_sum(
    context: Context,
    rules: Rules | None,
    tree: Tree,
    guide: Guide,
    step: Step,
    open_count: int,
    cutoff: float,
) -> int:
    """Fill `tree.guides`, and return how many jobs stay open. Jobs are only ever added at the front.

    A child's guide is its cost so far plus the terms that `Guide` describes. No unplaced job ends sooner than
    it would if it came next, which gives a lower bound for the node. If that reaches `step.upper`, all the
    node's children get an infinite guide.
    """
    floats = tree.guides
    totals = tree.totals
    front = tree.front
    last = context.machines - 1
    base = like(floats, load(totals, 0)) - step.origin + load(tree.unplaced_price, 0)
    for machine in range(last + 1):
        worked = tree.loads[machine] - like(floats, load(tree.remaining, machine))
        idle = like(floats, load(front, machine)) - worked
        base += idle * guide.idle[0, machine] + worked * guide.work[0, machine]
        store(tree.slopes[0], machine, guide.idle[0, machine])
        store(tree.edge, machine, load(front, machine))
    rest_bound = like(context.totals, 0)
    scale = normalize_slopes(tree, 0)
    set_steps(tree)
    floor = base + (like(base, load(front, last)) if rules is None else like(base, 0))
    open_count = keep_promising(context, tree, open_count, 0, floor, scale, cutoff)
    for index in range(open_count):
        job = tree.open[index]
        weighted, end = weigh_idle(context, rules, tree, job, job + 0, like(front, 0) > 0)
        rank = like(floats, weighted) * scale + tree.job_terms[job]
        rank = minimum(rank + like(floats, cost(context, rules, job, end)) + base, WORST)
        store(floats, index, where(unplaced(tree, job), rank, np.inf))
        if rules is not None and rules.changes.holds and not step.final:  # a later changeover may be shorter
            end = load(front, last) + field(context.table, job, last)
        rest_bound += where(unplaced(tree, job), own_cost(context, rules, job, end), 0)
        if rules is not None and rules.carried.holds and step.final:
            rest_bound += where(unplaced(tree, job), load(rules.carried.added, 0), 0)
    if rules is not None and not step.final:
        # A peak, such as makespan, is at least any machine's last end.
        for peak in range(rules.carried.peaks):
            latest = reached = load(front, rules.carried.row + peak)
            for machine in range(last + 1):
                latest = maximum(latest, load(front, machine) + load(tree.remaining, machine))
            rest_bound += like(rest_bound, latest - reached) * rules.carried.factors[peak]
    if rules is None and not step.ranked:
        rest_bound = maximum(rest_bound, _machine_bound(context, tree, open_count))
    pruned = step.upper - 1 < load(totals, 0) + like(totals, rest_bound) + context.offset
    if bits(pruned):
        for index in range(open_count):
            store(floats, index, where(pruned, np.inf, load(floats, index)))
    return open_count


@inline
def _machine_bound(context: Context, tree: Tree, open_count: int) -> Vector:
    """Return a lower bound on the flowtime of each node's unplaced jobs.

    It is the largest over the machines, if that machine takes the jobs from the shortest to the longest, as
    early as any can reach it, and no job waits after it.
    """
    # These two arrays are otherwise unused under a sum objective. A mask has all bits set, or none.
    starts = tree.beyond[0]
    unplaced_masks = tree.bounds[0]
    zero = like(tree.front, 0)
    for job in range(len(context.table)):
        store(unplaced_masks, job, where(unplaced(tree, job), like(zero, -1), zero))
    for machine in range(context.machines):
        store(starts, machine, -1)
    for job in tree.open[:open_count]:
        end = zero
        placed = like(zero, -1) - load(unplaced_masks, job)
        for machine in range(context.machines):
            start = maximum(end, load(tree.front, machine))
            store(starts, machine, minimum(load(starts, machine), start | placed))
            end = start + field(context.table, job, machine)
    bound = later = like(context.totals, 0)
    for machine in range(context.machines - 1, -1, -1):
        end, total = load(starts, machine), later
        for job in tree.by_time[machine]:
            end += field(context.table, job, machine) & load(unplaced_masks, job)
            total += like(total, end & load(unplaced_masks, job))
        bound = maximum(bound, total)
        later = later + like(later, load(tree.remaining, machine))
    return bound
