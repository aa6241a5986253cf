"""A lower bound on flowtime from the grid of positions by machines.

The job at a position completes no sooner than any path through the grid to that position's last machine
allows. A path may go on to the next machine, the next position, or both; then it takes the longer of the two
operations at the corner. That is their mean plus half their difference, which is at least that between the
job and its best successor. So for a mix of paths, the order with the least total along them is an assignment
problem, whose value is a bound. The mix follows the paths that are longest under the assignments so far.
"""

import math

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.lanes import LANES, Lanes, bits, empty_lanes, least, load, lowest_bit
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.model.problem import Problem

JOBS = range(23, 301)  # fewer are soon proven, and more take too long a step
STEPS = 500

_ROUNDS = 4  # of a step; only the last looks for the best successors, and so gives a bound
_SAFE = 1 - 1e-4  # takes off what 32-bit floats may have added


def applies(problem: Problem) -> bool:
    return problem.goal.adds_completions and problem.jobs in JOBS and np.ptp(problem.weights) == 0


class AssignmentBound:
    def __init__(self, problem: Problem) -> None:
        from scipy.optimize import linear_sum_assignment

        self._problem, self._assign, self._rounds = problem, linear_sum_assignment, 0
        self._times = times = np.ascontiguousarray(problem.times, float)
        jobs, machines = times.shape
        # Both are [operation or the corner after it, position, machine].
        self._lengths = (
            np.tile(times.mean(axis=0), (2, jobs, 1)) + np.array([0, times.std() / 4])[:, None, None]
        )
        self._mix = np.zeros_like(self._lengths)
        self._surplus, self._successors = np.zeros((jobs, jobs)), np.zeros((jobs, jobs), np.int64)
        self._differences = empty_lanes(-(-jobs // LANES), machines, dtype=np.float32)
        self.seconds = (
            1e-9 * _ROUNDS + 6e-11 * machines
        ) * jobs**3 + 1e-6 * times.size  # what a step usually takes

    @property
    def steps(self) -> int:
        return self._rounds // _ROUNDS

    def step(self) -> int:
        """Returns a bound, which tends to rise."""
        problem = self._problem
        for _ in range(_ROUNDS - 1):
            self._round(exact=not self._rounds)
        total = math.ceil(self._round(exact=True) * (1 - 1e-9))  # less what floats may have added
        total += problem.jobs * int(problem.release.min()) - int(problem.release.sum())
        return int(total * problem.weights[0])

    def _round(self, *, exact: bool) -> float:
        times, mix, paths = self._times, self._mix, np.zeros_like(self._mix)
        self._rounds += 1
        softness = (times.std() + 1e-9) / self._rounds**0.5
        _share_paths(self._lengths, softness, np.zeros((4, *times.shape)), paths)
        mix += (paths - mix) * 3 / (self._rounds + 2)
        if exact:
            _find_successors(
                times, mix[1].astype(np.float32), self._differences, self._surplus, self._successors
            )
        weights, halves = mix[0].copy(), mix[1, :-1, :-1] / 2
        weights[:-1, 1:] += halves
        weights[1:, :-1] += halves
        costs = np.einsum("pm,jm->pj", weights, times) + _SAFE * self._surplus
        positions, jobs = self._assign(costs)
        own, best, seen = times[jobs], times[self._successors[positions, jobs]], self._lengths.copy()
        seen[0] = own
        seen[1, :-1, :-1] = (own[:-1, 1:] + own[1:, :-1] + np.abs(own[:-1, 1:] - best[:-1, :-1])) / 2
        self._lengths += (seen - self._lengths) * 2 / (self._rounds + 2)
        return float(costs[positions, jobs].sum())


@kernel
def _share_paths(lengths: Numbers, softness: float, scratch: Numbers, paths: Numbers) -> None:
    """How many of the jobs' longest paths pass each place, if one that is nearly as long gets its share."""
    ends, (_, jobs, machines) = scratch[3], lengths.shape
    for at in range(jobs):
        for machine in range(machines):
            above = ends[at - 1, machine] if at else -1e300
            before = ends[at, machine - 1] if machine else -1e300 * (at > 0)
            across = ends[at - 1, machine - 1] + lengths[1, at - 1, machine - 1] if at and machine else -1e300
            longest, total = max(above, before, across), 0.0
            for way, length in enumerate((above, before, across)):
                scratch[way, at, machine] = math.exp(max((length - longest) / softness, -50))
                total += scratch[way, at, machine]
            for way in range(3):
                scratch[way, at, machine] /= total
            ends[at, machine] = longest + softness * math.log(total) + lengths[0, at, machine]
    for at in range(jobs - 1, -1, -1):
        paths[0, at, machines - 1] += 1
        for machine in range(machines - 1, -1, -1):
            passing = paths[0, at, machine]
            if at:
                paths[0, at - 1, machine] += passing * scratch[0, at, machine]
            if machine:
                paths[0, at, machine - 1] += passing * scratch[1, at, machine]
            if at and machine:
                paths[1, at - 1, machine - 1] = passing * scratch[2, at, machine]
                paths[0, at - 1, machine - 1] += paths[1, at - 1, machine - 1]


@kernel
def _find_successors(
    times: Numbers, corners: Numbers, differences: Lanes, surplus: Numbers, successors: Ticks
) -> None:
    """For each position and job, the next job with the least surplus at the corners, and that surplus."""
    jobs, machines = times.shape
    for job in range(jobs):
        for other in range(len(differences) * LANES):
            own = differences[other // LANES, :, other % LANES]
            for machine in range(machines - 1):
                own[machine] = abs(times[job, machine + 1] - times[min(other, jobs - 1), machine]) / 2
            own[machines - 1] = np.inf if other == job or other >= jobs else 0
        for at in range(jobs - 1):
            surplus[at, job] = np.inf
            for group in range(len(differences)):
                total = load(differences[group], machines - 1)
                for machine in range(machines - 1):
                    total += load(differences[group], machine) * corners[at, machine]
                lowest = least(total)
                if lowest < surplus[at, job]:
                    surplus[at, job] = lowest
                    successors[at, job] = group * LANES + lowest_bit(bits(total == lowest))
