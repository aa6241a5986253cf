"""Branch and bound against a rising target."""

import math

from deap.base import Toolbox

from flowshop.operators.engines.tree import assignment_bound as positions
from flowshop.operators.engines.tree.depth_first import EXHAUSTED, FOUND, FULL, Diver
from flowshop.operators.engines.tree.dominance import make_memory
from flowshop.operators.engines.tree.nodes import node_seconds, unbounded
from flowshop.operators.engines.tree.targets import Forecast
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import refusing
from flowshop.operators.search.thread_pool import ThreadPool
from flowshop.pipelines.loops.base import Outlook, Steps, loop

_BURST = 0.01  # seconds
_LATE, _ASCENT_SHARE = 0.4, 0.08  # seconds into a run, and the share of it


@refusing(unbounded)
@loop("initialization", "local_search", endless=False, resumes=False, scores_few=True)
def exact(toolbox: Toolbox, search: Search) -> Steps:
    """Search the whole tree for a value below a target, then raise the lower bound to it, and the target.

    A low target prunes so hard that it often leads to the optimum sooner than the best value would.
    For flowtime, an assignment of jobs to positions raises the bound after the first burst.
    An iteration is a burst of about 10 ms.
    """
    toolbox.evaluate(toolbox.improve(toolbox.initialize().sequences))
    ascent = _ascend(search) if positions.applies(search.problem) else iter(())
    pool, cost = ThreadPool(search), node_seconds(search.problem)
    divers = {
        Diver(search.problem, each.context, at, len(pool)): each for at, each in enumerate(pool.members)
    }
    forecast = Forecast()

    def dive(diver: Diver) -> int:
        member, nodes = divers[diver], diver.nodes
        member.budget.set_limits()
        goal = nodes + int(pool.burst(_BURST) / cost) + 1
        while (
            outcome := diver.dive(min(target, search.best_value), target, search.bound.value, goal)
        ) == FOUND:
            member.evaluate(diver.leaf()[None])
            if search.done():
                break
        member.budget.spend((diver.nodes - nodes) * cost + 1e-4)
        return outcome

    while not search.done():
        target, busy = forecast.next_target(search.bound.value, search.best_value), list(divers)
        memory = make_memory(search.context, 4 * sum(diver.nodes for diver in divers))
        for diver in divers:
            diver.restart(memory)
        while busy and not search.done():
            outcomes = pool.map(dive, busy)
            if FULL in outcomes:
                search.budget.reason = "memory"
            busy = [diver for diver, outcome in zip(busy, outcomes, strict=True) if outcome != EXHAUSTED]
            nodes = sum(diver.nodes for diver in divers)
            proof = forecast.nodes(search.best_value, nodes) * cost / len(pool)
            if not busy:
                search.bound.prove(min(target, search.best_value))
                forecast.learn(nodes)
            search.count()
            yield _outlook(search, proof, nodes * cost / len(pool))
            yield from ascent  # once, after the tree has had a first look


def _ascend(search: Search) -> Steps:
    """Raise the bound without a tree. In a portfolio, that gets a small share of all but short runs."""
    budget, spent = search.budget, 0.0
    shared = budget.turn_ends < math.inf
    while shared and budget.effort() < _LATE and not search.done():
        yield Outlook.IDLE
    if search.done():
        return
    with search.clock.paused():
        ascent = positions.AssignmentBound(search.problem)
    while ascent.steps < positions.STEPS and not search.done():
        began = budget.effort()
        ahead = 0 if budget.repeatable else min(budget.root.seconds_left(), 4 * began)
        if shared and spent > _ASCENT_SHARE * (began + ahead):
            yield Outlook.IDLE
            continue
        for _ in range(int(_BURST / ascent.seconds) + 1):
            search.bound.prove(ascent.step())
            budget.spend(ascent.seconds)
        spent += budget.effort() - began
        search.count()
        yield Outlook.HOPEFUL


def _outlook(search: Search, proof: float, spent: float) -> Outlook | None:
    """Hopeful if the time for a `proof` is there. If not, give up a turn once this target had its chance."""
    if proof < (
        4 * search.budget.effort() if search.budget.repeatable else search.budget.root.seconds_left() / 2
    ):
        return Outlook.HOPEFUL
    return Outlook.IDLE if spent > max(_BURST / 10, search.budget.allowance() / 8) else None
