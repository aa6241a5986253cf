"""Branch and bound against a rising target."""

import math

from deap.base import Toolbox

from flowshop.operators.engines.tree import assignment_bound
from flowshop.operators.engines.tree.depth_first import EXHAUSTED, FOUND, FULL, DepthFirstSearch
from flowshop.operators.engines.tree.dominance import make_dominance_table
from flowshop.operators.engines.tree.nodes import node_seconds, tree_search_refusal
from flowshop.operators.engines.tree.targets import TargetPlanner
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import refusing
from flowshop.operators.search.thread_pool import ThreadPool
from flowshop.pipelines.loops.base import Steps, TurnStatus, loop

_SLICE_SECONDS = 0.01  # of work between two yields
# In a portfolio, the assignment bound starts so many seconds into the run, and gets this share of it.
_BOUND_FROM, _BOUND_SHARE = 0.4, 0.08


@refusing(tree_search_refusal)
@loop("initialization", "local_search", endless=False, resumes=False, scores_few=True)
def exact(toolbox: Toolbox, search: Search) -> Steps:
    """Search the whole tree for a value below a target, raise the lower bound to it, and take a higher one.

    A low target prunes so much that it often leads to the optimum sooner than the best known value would.
    For flowtime, an assignment of jobs to positions also raises the bound, after the first iteration.
    An iteration is about 10 ms of work.
    """
    toolbox.evaluate(toolbox.improve(toolbox.initialize().sequences))
    bounding = _raise_assignment_bound(search) if assignment_bound.applies(search.problem) else iter(())
    pool = ThreadPool(search)
    seconds_per_node = node_seconds(search.problem)
    members = {
        DepthFirstSearch(search.problem, member.context, share, len(pool)): member
        for share, member in enumerate(pool.members)
    }
    subtrees = list(members)
    targets = TargetPlanner()

    def explore(subtree: DepthFirstSearch) -> int:
        """Search one thread's part of the tree for a slice of time, and return why it stopped."""
        member = members[subtree]
        nodes_before = subtree.nodes
        member.budget.set_limits()
        node_limit = nodes_before + int(pool.slice_seconds(_SLICE_SECONDS) / seconds_per_node) + 1
        while True:
            outcome = subtree.explore(min(target, search.best_value), target, search.bound.value, node_limit)
            if outcome != FOUND:
                break
            member.evaluate(subtree.leaf()[None])
            if search.done():
                break
        member.budget.spend((subtree.nodes - nodes_before) * seconds_per_node + 1e-4)
        return outcome

    while not search.done():
        target = targets.next_target(search.bound.value, search.best_value)
        table = make_dominance_table(search.context, 4 * sum(subtree.nodes for subtree in subtrees))
        for subtree in subtrees:
            subtree.restart(table)
        busy = subtrees
        while busy and not search.done():
            outcomes = pool.map(explore, busy)
            if FULL in outcomes:
                search.budget.reason = "memory"
            busy = [subtree for subtree, outcome in zip(busy, outcomes, strict=True) if outcome != EXHAUSTED]
            nodes = sum(subtree.nodes for subtree in subtrees)
            proof_seconds = targets.nodes(search.best_value, nodes) * seconds_per_node / len(pool)
            if not busy:
                search.bound.prove(min(target, search.best_value))
                targets.learn(nodes)
            search.count()
            yield _turn_status(search, proof_seconds, nodes * seconds_per_node / len(pool))
            yield from bounding  # it runs to its end the first time, and is empty after that


def _raise_assignment_bound(search: Search) -> Steps:
    """Take the steps of the assignment bound. In a portfolio they start late, and get little time."""
    budget, spent = search.budget, 0.0
    in_portfolio = budget.turn_ends < math.inf
    while in_portfolio and budget.effort() < _BOUND_FROM and not search.done():
        yield TurnStatus.IDLE
    if search.done():
        return
    with search.clock.paused():
        assignment = assignment_bound.AssignmentBound(search.problem)
    while assignment.steps < assignment_bound.STEPS and not search.done():
        began = budget.effort()
        ahead = 0 if budget.repeatable else min(budget.root.seconds_left(), 4 * began)
        if in_portfolio and spent > _BOUND_SHARE * (began + ahead):
            yield TurnStatus.IDLE
            continue
        for _ in range(int(_SLICE_SECONDS / assignment.seconds) + 1):
            search.bound.prove(assignment.step())
            budget.spend(assignment.seconds)
        spent += budget.effort() - began
        search.count()
        yield TurnStatus.PROMISING


def _turn_status(search: Search, proof_seconds: float, spent: float) -> TurnStatus | None:
    """Return PROMISING if there is time for a proof, or else IDLE once enough is `spent` on this target."""
    budget = search.budget
    available = 4 * budget.effort() if budget.repeatable else budget.root.seconds_left() / 2
    if proof_seconds < available:
        return TurnStatus.PROMISING
    return TurnStatus.IDLE if spent > max(_SLICE_SECONDS / 10, budget.allowance() / 8) else None
