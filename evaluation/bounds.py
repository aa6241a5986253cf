"""Lower bounds that hold under every line rule, since rules only ever delay a job."""

from fractions import Fraction

import numpy as np

from flowshop.evaluation.problem import Problem, Ticks


def lower_bound(problem: Problem) -> int:
    """A value, in ticks, that no sequence beats. Each bound lets one machine be the only bottleneck."""
    times, weights = problem.times, problem.weights
    done = problem.release[:, None] + np.cumsum(times, axis=1)
    opens = (done - times).min(axis=0)
    rest = done[:, -1:] - done
    if problem.objective == "makespan":
        busy = opens + times.sum(axis=0) + rest.min(axis=0) + _least_changeovers(problem)
        return int(max(busy.max(), done.max()))
    since = problem.due if problem.objective == "tardiness" and problem.due is not None else problem.release
    alone = (weights * np.maximum(done[:, -1] - since, 0)).sum()
    # The k-th job leaves a machine no sooner than its k shortest allow; at best it has the k-th due date.
    leaves = opens + np.cumsum(np.sort(times, axis=0), axis=0)
    paired = np.maximum(leaves - np.sort(since[:, None] - rest, axis=0), 0).sum(axis=0).max() * weights.min()
    return int(max(alone, paired, _weighted_completions(problem, opens, rest) - (weights * since).sum()))


def _least_changeovers(problem: Problem) -> Ticks | int:
    """On each machine, every job but the first follows some other job."""
    if problem.setups is None or problem.jobs == 1:
        return 0
    used, counts = np.unique(problem.groups, return_counts=True)
    totals = []
    for matrix in problem.setups:
        into = matrix[np.ix_(used, used)]
        alone = np.flatnonzero(counts == 1)
        into[alone, alone] = into.max()
        cheapest = np.repeat(into.min(axis=0), counts)
        totals.append(cheapest.sum() - cheapest.max())
    return np.array(totals)


def _weighted_completions(problem: Problem, opens: Ticks, rest: Ticks) -> int:
    """Smith's rule on the most loaded machine."""
    machine = int(problem.times.sum(axis=0).argmax())
    times, weights = problem.times[:, machine], problem.weights
    order = sorted(np.flatnonzero(weights), key=lambda job: Fraction(int(times[job]), int(weights[job])))
    return int((weights[order] * (opens[machine] + np.cumsum(times[order]) + rest[order, machine])).sum())
