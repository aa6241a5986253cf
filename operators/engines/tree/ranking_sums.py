"""Rank the children of the 32 nodes at hand under a sum."""

import numpy as np

from flowshop.evaluation.compiler.decorators import inline
from flowshop.evaluation.compiler.lanes import Vector, bits, field, like, load, maximum, minimum, store, where
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.costs import cost, own_cost
from flowshop.evaluation.kernels.step import Rules
from flowshop.operators.engines.tree.idle import keep_promising, set_steps, share_out, weigh_idle
from flowshop.operators.engines.tree.nodes import Tree, unplaced
from flowshop.operators.engines.tree.weights import WORST, Guide, Step


@inline
def rank_sums(
    context: Context, rules: Rules | None, tree: Tree, guide: Guide, step: Step, opened: int, cutoff: float
) -> int:
    """Forward only. No job ends sooner than it would if it came next, which bounds the node."""
    floats, wide, front, last = tree.guides, tree.totals, tree.front, context.machines - 1
    base = like(floats, load(wide, 0)) - step.origin + load(tree.outlook, 0)
    for machine in range(last + 1):
        worked = tree.loads[machine] - like(floats, load(tree.remaining, machine))
        idle = like(floats, load(front, machine)) - worked
        base += idle * guide.idle[0, machine] + worked * guide.work[0, machine]
        store(tree.slopes[0], machine, guide.idle[0, machine])
        store(tree.edge, machine, load(front, machine))
    rest, scale = like(context.totals, 0), share_out(tree, 0)
    set_steps(tree)
    floor = base + (like(base, load(front, last)) if rules is None else like(base, 0))
    opened = keep_promising(context, tree, opened, 0, floor, scale, cutoff)
    for at in range(opened):
        job = tree.open[at]
        weighed, end = weigh_idle(context, rules, tree, job, job + 0, like(front, 0) > 0)
        rank = like(floats, weighed) * scale + tree.bonus[job]
        rank = minimum(rank + like(floats, cost(context, rules, job, end)) + base, WORST)
        store(floats, at, where(unplaced(tree, job), rank, np.inf))
        if rules is not None and rules.changes.holds and not step.final:  # a later changeover may be shorter
            end = load(front, last) + field(context.table, job, last)
        rest += where(unplaced(tree, job), own_cost(context, rules, job, end), 0)
        if rules is not None and rules.carried.holds and step.final:
            rest += where(unplaced(tree, job), load(rules.carried.added, 0), 0)
    if rules is not None and not step.final:
        for peak in range(rules.carried.peaks):  # it will be no lower than any machine's last end
            latest = reached = load(front, rules.carried.row + peak)
            for machine in range(last + 1):
                latest = maximum(latest, load(front, machine) + load(tree.remaining, machine))
            rest += like(rest, latest - reached) * rules.carried.factors[peak]
    if rules is None and not step.ranked:
        rest = maximum(rest, _machine_bound(context, tree, opened))
    pruned = step.upper - 1 < load(wide, 0) + like(wide, rest) + context.offset
    if bits(pruned):
        for at in range(opened):
            store(floats, at, where(pruned, np.inf, load(floats, at)))
    return opened


@inline
def _machine_bound(context: Context, tree: Tree, opened: int) -> Vector:
    """On the flowtime of the jobs left: one machine takes them from the shortest, and none waits after it."""
    starts, left, none = tree.beyond[0], tree.bounds[0], like(tree.front, 0)
    for job in range(len(context.table)):
        store(left, job, where(unplaced(tree, job), like(none, -1), none))
    for machine in range(context.machines):
        store(starts, machine, -1)
    for job in tree.open[:opened]:
        end, placed = none, like(none, -1) - load(left, job)
        for machine in range(context.machines):
            start = maximum(end, load(tree.front, machine))
            store(starts, machine, minimum(load(starts, machine), start | placed))
            end = start + field(context.table, job, machine)
    bound = later = like(context.totals, 0)
    for machine in range(context.machines - 1, -1, -1):
        end, total = load(starts, machine), later
        for job in tree.by_time[machine]:
            end += field(context.table, job, machine) & load(left, job)
            total += like(total, end & load(left, job))
        bound, later = maximum(bound, total), later + like(later, load(tree.remaining, machine))
    return bound
