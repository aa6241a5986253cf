"""A lower bound on flowtime from the grid of positions by machines.

The job at a position completes no sooner than any path through the grid to that position's last machine
allows. For a mix of paths, the order with the least total along them is an assignment problem, whose value is
a bound. The mix follows the paths that are longest under the assignments so far.
"""

import math

import numpy as np

from flowshop.evaluation.instance import Numbers
from flowshop.evaluation.kernels.compiler import kernel
from flowshop.evaluation.problem import Problem

JOBS = range(23, 301)  # fewer are soon proven, and more take too long a step
STEPS = 2000


def applies(problem: Problem) -> bool:
    return problem.goal.adds_completions and problem.jobs in JOBS and np.ptp(problem.weights) == 0


class Ascent:
    def __init__(self, problem: Problem) -> None:
        from scipy.optimize import linear_sum_assignment

        self._problem, self._assign, self.steps = problem, linear_sum_assignment, 0
        self._times = times = np.ascontiguousarray(problem.times, float)
        self._mean = np.tile(times.mean(axis=0), (problem.jobs, 1))
        self._mix, self._paths, self._ends, self._upper = np.zeros((4, *times.shape))
        self.seconds = 1e-9 * problem.jobs**3 + 1e-4  # what a step usually takes

    def step(self) -> int:
        """Returns a bound, which tends to rise."""
        problem, times = self._problem, self._times
        self.steps += 1
        _share_paths(self._mean, (times.std() + 1e-9) / self.steps**0.5, self._ends, self._upper, self._paths)
        self._mix += (self._paths - self._mix) * 3 / (self.steps + 2)
        costs = np.einsum("pm,jm->pj", self._mix, times)
        positions, jobs = self._assign(costs)
        self._mean += (times[jobs] - self._mean) * 2 / (self.steps + 2)
        total = math.ceil(costs[positions, jobs].sum() * (1 - 1e-9))  # less what floats may have added
        total += problem.jobs * int(problem.release.min()) - int(problem.release.sum())
        return int(total * problem.weights[0])


@kernel
def _share_paths(times: Numbers, softness: float, ends: Numbers, upper: Numbers, paths: Numbers) -> None:
    """How many of the jobs' longest paths pass each cell, if a path that is nearly as long gets its share."""
    jobs, machines = times.shape
    for at in range(jobs):
        for machine in range(machines):
            above = ends[at - 1, machine] if at else -1e300
            before = ends[at, machine - 1] if machine else -1e300 * (at > 0)
            odds = math.exp(-abs(above - before) / softness)
            ends[at, machine] = max(above, before) + softness * math.log1p(odds) + times[at, machine]
            upper[at, machine] = (1 if above > before else odds) / (1 + odds)
    for at in range(jobs - 1, -1, -1):
        for machine in range(machines - 1, -1, -1):
            onward = paths[at, machine + 1] * (1 - upper[at, machine + 1]) if machine + 1 < machines else 1.0
            down = paths[at + 1, machine] * upper[at + 1, machine] if at + 1 < jobs else 0.0
            paths[at, machine] = onward + down
