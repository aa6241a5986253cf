"""Rank the children of the 32 nodes at hand under a sum."""

import numpy as np

from flowshop.evaluation.kernels.compiler import inline
from flowshop.evaluation.kernels.lanes import bits, field, like, load, maximum, minimum, store, where
from flowshop.evaluation.kernels.shop import Shop
from flowshop.evaluation.kernels.step import Rules, advance
from flowshop.evaluation.objectives.step import cost, own_cost
from flowshop.operators.engines.tree.nodes import Tree, unplaced
from flowshop.operators.engines.tree.weights import WORST, Guide, Step


@inline
def rank_sums(shop: Shop, rules: Rules | None, tree: Tree, guide: Guide, step: Step, opened: int) -> None:
    """Forward only. No job ends sooner than it would if it came next, which bounds the node."""
    floats, wide, front, last = tree.guides, tree.totals, tree.front, shop.machines - 1
    base = like(floats, load(wide, 0)) - step.origin
    for machine in range(last + 1):
        worked = tree.loads[machine] - like(floats, load(tree.remaining, machine))
        idle = like(floats, load(front, machine)) - worked
        base += idle * guide.idle[0, machine] + worked * guide.work[0, machine]
    rest = like(shop.totals, 0)
    for at in range(opened):
        job = tree.open[at]
        rank, end = like(floats, tree.bonus[job]), like(front, 0)
        if rules is not None:
            end = advance(shop, rules, front, job, tree.trial[0])
        for machine in range(last + 1):
            free, time = load(front, machine), field(shop.table, job, machine)
            if rules is None:
                idle = end - free
                end = maximum(end, free) + time
            else:
                idle = load(tree.trial[0], machine) - (free + time)
            rank += like(floats, idle) * guide.idle[0, machine]
        rank = minimum(rank + like(floats, cost(shop, rules, job, end)) + base, WORST)
        store(floats, at, where(unplaced(tree, job), rank, np.inf))
        if rules is not None and rules.changes.holds and not step.final:  # a later changeover may be shorter
            end = load(front, last) + field(shop.table, job, last)
        rest += where(unplaced(tree, job), own_cost(shop, rules, job, end), 0)
        if rules is not None and rules.carried.holds and step.final:
            rest += where(unplaced(tree, job), load(rules.carried.added, 0), 0)
    if rules is not None and not step.final:
        for peak in range(rules.carried.peaks):  # it will be no lower than any machine's last end
            latest = reached = load(front, rules.carried.row + peak)
            for machine in range(last + 1):
                latest = maximum(latest, load(front, machine) + load(tree.remaining, machine))
            rest += like(rest, latest - reached) * rules.carried.factors[peak]
    pruned = step.upper - 1 < load(wide, 0) + like(wide, rest) + shop.offset
    if bits(pruned):
        for at in range(opened):
            store(floats, at, where(pruned, np.inf, load(floats, at)))
