"""Lower bounds for plain lines. Each lets one machine be the only bottleneck."""

import heapq
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.rules import Blocking, Changeovers, Release, Waiting
from flowshop.evaluation.model.shop import Shop

# These only ever delay a job, so a bound that ignores them still holds.
SUPPORTED = (Release, Waiting, Blocking, Changeovers)
_BUSIEST_MACHINES = 10  # on which late jobs are counted


class EmptyLine(NamedTuple):
    """The times that each job would have if it were the only one."""

    completions: Ticks  # by job
    heads: Ticks  # by machine: when the first job can reach it
    tails: Ticks  # [job, machine]: the work that the job has left after that machine


def empty_line(shop: Shop) -> EmptyLine:
    """Return the completions, heads and tails of the jobs, each alone on the line."""
    ends = shop.release[:, None] + np.cumsum(shop.times, axis=1)
    return EmptyLine(ends[:, -1], (ends - shop.times).min(axis=0), ends[:, -1:] - ends)


def makespan_bound(shop: Shop) -> int:
    """Return a bound on the last completion: a machine's head, all its work, and the shortest tail."""
    completions, heads, tails = empty_line(shop)
    work = shop.times.sum(axis=0)
    if changeovers := shop.line.get(Changeovers):
        work = work + _least_changeovers(changeovers)
    return int(max((heads + work + tails.min(axis=0)).max(), completions.max()))


def _least_changeovers(rule: Changeovers) -> Ticks:
    """Return each machine's least total of changeovers: every job but the first follows some other job."""
    used, counts = np.unique(rule.groups, return_counts=True)
    single = np.flatnonzero(counts == 1)  # groups of one job, which cannot follow themselves
    totals = []
    for matrix in rule.times:
        into = matrix[np.ix_(used, used)]
        into[single, single] = into.max()
        cheapest = np.repeat(into.min(axis=0), counts)
        totals.append(cheapest.sum() - cheapest.max())
    return np.array(totals)


def delivery_bound(shop: Shop, deliveries: Ticks) -> int:
    """Return a bound on the latest completion plus delivery.

    A machine on its own does best to start with the jobs that have the longest way to go (Jackson's rule).
    """
    completions, heads, tails = empty_line(shop)
    ways = tails + deliveries[:, None]
    order = np.argsort(-ways, axis=0)
    ends = heads + np.cumsum(np.take_along_axis(shop.times, order, axis=0), axis=0)
    return int(max((ends + np.take_along_axis(ways, order, axis=0)).max(), (completions + deliveries).max()))


def late_bound(shop: Shop) -> int:
    """Return a bound on the weight of the late jobs.

    Some are late even alone. Of the others, at least as many are late as on the worst single machine.
    """
    completions, heads, tails = empty_line(shop)
    due = shop.due_dates
    others = np.flatnonzero(completions <= due)
    late_count = max(
        _fewest_late(int(heads[machine]), shop.times[others, machine], due[others] - tails[others, machine])
        for machine in shop.times.sum(axis=0).argsort()[-_BUSIEST_MACHINES:]
    )
    return int(shop.weights[completions > due].sum() + np.sort(shop.weights[others])[:late_count].sum())


def _fewest_late(start: int, times: Ticks, due: Ticks) -> int:
    """Return how many jobs must be late on one machine (Moore, 1968)."""
    end = start
    on_time: list[int] = []  # a heap of the negated times, so the longest job is on top
    for due_date, time in sorted(zip(due.tolist(), times.tolist(), strict=True)):
        heapq.heappush(on_time, -time)
        end += time
        if end > due_date:
            end += heapq.heappop(on_time)
    return len(times) - len(on_time)


def overrun_bound(shop: Shop, since: Ticks) -> int:
    """Return a bound on the weighted sum of how long after `since` each job completes."""
    times, weights = shop.times, shop.weights
    completions, heads, tails = empty_line(shop)
    alone = (weights * np.maximum(completions - since, 0)).sum()
    # The k-th job leaves a machine no sooner than its k shortest allow; at best it has the k-th due date.
    leaves = heads + np.cumsum(np.sort(times, axis=0), axis=0)
    overruns = np.maximum(leaves - np.sort(since[:, None] - tails, axis=0), 0)
    paired = overruns.sum(axis=0).max() * weights.min()
    # Smith's rule on the most loaded machine.
    machine = int(times.sum(axis=0).argmax())
    loads = times[:, machine]
    order = sorted(np.flatnonzero(weights), key=lambda job: Fraction(int(loads[job]), int(weights[job])))
    ends = heads[machine] + np.cumsum(loads[order]) + tails[order, machine]
    by_smith = int((weights[order] * ends).sum()) - (weights * since).sum()
    return int(max(alone, paired, by_smith))
