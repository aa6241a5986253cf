"""Lower bounds on the makespan of a group's children, and the choice of the end to branch at."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import Vector, field, like, load, maximum, store, where
from flowshop.evaluation.context import Context
from flowshop.evaluation.kernels.step import Rules, advance, bridge, retreat
from flowshop.operators.engines.tree.nodes import Tree, unplaced

# The side at which a level's nodes add their next job. With FEWER, each node takes the side where fewer
# children survive. With IN_TURN, the odd levels take the REAR and the even ones the FRONT.
FRONT, REAR, FEWER, IN_TURN = range(4)


@inline
def bound_nodes(context: Context, tree: Tree) -> Vector:
    """Return each node's bound: the most that a machine's front, remaining work and tail add up to.

    It also fills `tree.beyond`, which the children's bounds need.
    """
    bound = like(tree.front, 0)
    for machine in range(context.machines):
        remaining = load(tree.remaining, machine)
        store(tree.beyond[0], machine, remaining + load(tree.tail, machine))
        store(tree.beyond[1], machine, remaining + load(tree.front, machine))
        bound = maximum(bound, load(tree.front, machine) + load(tree.beyond[0], machine))
    return bound


@kernel
def bound_children(
    context: Context, tree: Tree, open_count: int, final: bool, side: int, target: Vector
) -> None:
    """Fill `tree.bounds` for the open jobs, and mark in `tree.back` the nodes that branch at the back.

    With the side FEWER, a node takes the side that has fewer bounds below `target`. On a tie it takes the
    side whose bounds leave less room below the target in total. `final` says that the children are complete
    sequences.
    """
    fronts = backs = front_room = back_room = like(target, 0)
    for index in range(open_count):
        job = tree.open[index]
        if side != REAR:
            bound = where(unplaced(tree, job), _at_front(context, context.rules, tree, job, final), -1)
            store(tree.bounds[0], index, bound)
            fronts += like(target, bound < target)
            front_room += target - bound
        if side != FRONT:
            bound = where(unplaced(tree, job), _at_back(context, context.rules, tree, job, final), -1)
            store(tree.bounds[1], index, bound)
            backs += like(target, bound < target)
            back_room += target - bound
    back = like(target, side) == REAR
    if side == FEWER:
        back = (backs < fronts) | ((backs == fronts) & (back_room < front_room))
    store(tree.back, 0, like(target, back))


@inline
def _at_front(context: Context, rules: Rules | None, tree: Tree, job: int, final: bool) -> Vector:
    """Return each node's bound with `job` appended to its prefix (Gmys et al., 2020).

    It is the largest sum, over the machines, of the job's start, the remaining work and the tail.
    """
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
    """Return each node's bound with `job` put before its suffix. This mirrors `_at_front`."""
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
