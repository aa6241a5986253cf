"""Lower bounds on the makespan below each child of the 32 nodes at hand, and the choice of side."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import Vector, field, like, load, maximum, store, where
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.step import Rules, advance, bridge, retreat
from flowshop.operators.engines.tree.nodes import Tree, unplaced

# Where the nodes of a level branch. FEWER lets each node choose; IN_TURN is REAR at the odd levels.
FRONT, REAR, FEWER, IN_TURN = range(4)


@inline
def bound_nodes(context: Context, tree: Tree) -> Vector:
    """Fill `tree.beyond`, and return the nodes' own bounds."""
    bound = like(tree.front, 0)
    for machine in range(context.machines):
        remaining = load(tree.remaining, machine)
        store(tree.beyond[0], machine, remaining + load(tree.tail, machine))
        store(tree.beyond[1], machine, remaining + load(tree.front, machine))
        bound = maximum(bound, load(tree.front, machine) + load(tree.beyond[0], machine))
    return bound


@kernel
def bound_children(context: Context, tree: Tree, opened: int, final: bool, side: int, aim: Vector) -> None:
    """Fill `tree.bounds`, and `tree.back` with the lanes that branch at the back.

    Under FEWER a node takes the side with fewer bounds below `aim`, or else with less room below it.
    """
    fronts = backs = front_room = back_room = like(aim, 0)
    for at in range(opened):
        job = tree.open[at]
        if side != REAR:
            bound = where(unplaced(tree, job), _at_front(context, context.rules, tree, job, final), -1)
            store(tree.bounds[0], at, bound)
            fronts += like(aim, bound < aim)
            front_room += aim - bound
        if side != FRONT:
            bound = where(unplaced(tree, job), _at_back(context, context.rules, tree, job, final), -1)
            store(tree.bounds[1], at, bound)
            backs += like(aim, bound < aim)
            back_room += aim - bound
    back = like(aim, side) == REAR
    if side == FEWER:
        back = (backs < fronts) | ((backs == fronts) & (back_room < front_room))
    store(tree.back, 0, like(aim, back))


@inline
def _at_front(context: Context, rules: Rules | None, tree: Tree, job: int, final: bool) -> Vector:
    """The busiest machine's front, remaining work and tail, with `job` next (Gmys et al., 2020)."""
    table = context.table
    bound = end = like(table, 0)
    if rules is None:
        for machine in range(context.machines):
            start = maximum(end, load(tree.front, machine))
            bound = maximum(bound, start + load(tree.beyond[0], machine))
            end = start + field(table, job, machine)
    elif final:  # exact, with the changeover that joins the two ends
        bound = bridge(context, rules, tree.front, job, tree.tail)[0]
    else:
        bound = maximum(
            advance(context, rules, tree.front, job, tree.trial[0]), load(tree.tail, rules.dates.row)
        )
        for machine in range(context.machines):
            start = load(tree.trial[0], machine) - field(table, job, machine)
            bound = maximum(bound, start + load(tree.beyond[0], machine))
    return bound


@inline
def _at_back(context: Context, rules: Rules | None, tree: Tree, job: int, final: bool) -> Vector:
    table = context.table
    bound = rest = like(table, 0)
    if rules is None:
        for machine in range(context.machines - 1, -1, -1):
            finish = maximum(rest, load(tree.tail, machine))
            bound = maximum(bound, finish + load(tree.beyond[1], machine))
            rest = finish + field(table, job, machine)
    elif final:
        bound = bridge(context, rules, tree.front, job, tree.tail)[0]
    else:
        retreat(context, rules, tree.tail, job, tree.trial[1])
        bound = load(tree.trial[1], rules.dates.row)
        if rules.carried.peaks:
            bound = maximum(bound, load(tree.front, rules.carried.row))
        for machine in range(context.machines):
            finish = load(tree.trial[1], machine) - field(table, job, machine)
            bound = maximum(bound, finish + load(tree.beyond[1], machine))
    return bound
