"""Lower bounds that hold under every line rule, since rules only ever delay a job.

Each lets one machine be the only bottleneck. Plants have their own.
"""

import heapq
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.plant import bounds as plants

if TYPE_CHECKING:
    from flowshop.evaluation.problem import Problem


class Reach(NamedTuple):
    """The jobs' ways through an empty line."""

    done: Ticks  # each job's completion
    opens: Ticks  # when the first job can reach each machine
    rest: Ticks  # [job, machine]: the work that a job has left after it


def reach(problem: "Problem") -> Reach:
    ends = problem.release[:, None] + np.cumsum(problem.times, axis=1)
    return Reach(ends[:, -1], (ends - problem.times).min(axis=0), ends[:, -1:] - ends)


def span_bound(problem: "Problem") -> int:
    """On the last completion."""
    if problem.plant:
        return plants.delivery_bound(problem, np.zeros(problem.jobs, np.int64))
    done, opens, rest = reach(problem)
    work = problem.times.sum(axis=0) + sum(rule.least_work() for rule in problem.line)
    return int(max((opens + work + rest.min(axis=0)).max(), done.max()))


def delivery_bound(problem: "Problem", deliveries: Ticks) -> int:
    """On the latest completion plus delivery. A machine does best to start with the longest ways to go."""
    if problem.plant:
        return plants.delivery_bound(problem, deliveries)
    done, opens, rest = reach(problem)
    ways = rest + deliveries[:, None]
    order = np.argsort(-ways, axis=0)
    ends = opens + np.cumsum(np.take_along_axis(problem.times, order, axis=0), axis=0)
    return int(max((ends + np.take_along_axis(ways, order, axis=0)).max(), (done + deliveries).max()))


def late_bound(problem: "Problem") -> int:
    """On the weight of the late jobs: those late even alone, and as many more as Moore (1968) drops."""
    if problem.plant:
        return int(problem.weights[plants.alone(problem)[-1] > problem.due_dates].sum())
    (done, opens, rest), due = reach(problem), problem.due_dates
    hopeful, dropped = np.flatnonzero(done <= due), 0
    for machine in problem.times.sum(axis=0).argsort()[-10:]:
        limits, times = due[hopeful] - rest[hopeful, machine], problem.times[hopeful, machine]
        end, kept = int(opens[machine]), list[int]()
        for limit, time in sorted(zip(limits.tolist(), times.tolist(), strict=True)):
            heapq.heappush(kept, -time)
            end += time + (heapq.heappop(kept) if end + time > limit else 0)
        dropped = max(dropped, len(hopeful) - len(kept))
    return int(problem.weights[done > due].sum() + np.sort(problem.weights[hopeful])[:dropped].sum())


def sum_bound(problem: "Problem", since: Ticks) -> int:
    """On the weighted sum of how long after `since` each job completes."""
    if problem.plant:
        return plants.sum_bound(problem, since)
    times, weights, (done, opens, rest) = problem.times, problem.weights, reach(problem)
    alone = (weights * np.maximum(done - since, 0)).sum()
    # The k-th job leaves a machine no sooner than its k shortest allow; at best it has the k-th due date.
    leaves = opens + np.cumsum(np.sort(times, axis=0), axis=0)
    paired = np.maximum(leaves - np.sort(since[:, None] - rest, axis=0), 0).sum(axis=0).max() * weights.min()
    # Smith's rule on the most loaded machine.
    machine = int(times.sum(axis=0).argmax())
    loads = times[:, machine]
    order = sorted(np.flatnonzero(weights), key=lambda job: Fraction(int(loads[job]), int(weights[job])))
    completions = int(
        (weights[order] * (opens[machine] + np.cumsum(loads[order]) + rest[order, machine])).sum()
    )
    return int(max(alone, paired, completions - (weights * since).sum()))
