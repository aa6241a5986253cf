"""A lower bound on flowtime, from an assignment of jobs to positions.

Draw a schedule as a grid of positions by machines. The job at a position completes no sooner than the length
of any path through the grid to that position's last machine. A path may step to the next machine, to the next
position, or diagonally to both. A diagonal step, or *corner*, counts the longer of the two operations that it
passes between. That is their mean plus half their difference, and the difference is at least that between the
job and its best possible successor.

So for any weighted mix of paths, the total length is at least a sum of costs that each depend on one job and
its position. The least such sum is an assignment problem, and its value is a lower bound. Each round moves
the mix towards the paths that are longest under the assignments so far, which raises the bound.
"""

import math

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.lanes import LANES, Lanes, bits, empty_lanes, least, load, lowest_bit
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.model.problem import Problem

JOBS = range(23, 301)  # with fewer jobs the tree soon gives a proof, and with more a step takes too long
STEPS = 500  # the most that are worth taking

_ROUNDS = 4  # in a step; only the last looks for the best successors, and so gives a valid bound
_SAFE = 1 - 1e-4  # takes off what 32-bit floats may have added


def applies(problem: Problem) -> bool:
    """Return whether the bound serves a problem: flowtime with equal weights, and a number of `JOBS`."""
    return problem.goal.adds_completions and problem.jobs in JOBS and np.ptp(problem.weights) == 0


class AssignmentBound:
    """Raises the bound step by step. `seconds` is what one step usually takes."""

    def __init__(self, problem: Problem) -> None:
        from scipy.optimize import linear_sum_assignment

        self._problem = problem
        self._assign = linear_sum_assignment
        self._rounds = 0
        self._times = times = np.ascontiguousarray(problem.times, float)
        jobs, machines = times.shape
        # Both are [operation or the corner after it, position, machine].
        self._lengths = (
            np.tile(times.mean(axis=0), (2, jobs, 1)) + np.array([0, times.std() / 4])[:, None, None]
        )
        self._mix = np.zeros_like(self._lengths)
        self._surplus = np.zeros((jobs, jobs))
        self._successors = np.zeros((jobs, jobs), np.int64)
        self._differences = empty_lanes(-(-jobs // LANES), machines, dtype=np.float32)
        self.seconds = (1e-9 * _ROUNDS + 6e-11 * machines) * jobs**3 + 1e-6 * times.size

    @property
    def steps(self) -> int:
        """The number of steps taken so far."""
        return self._rounds // _ROUNDS

    def step(self) -> int:
        """Take a step, and return a lower bound. It tends to rise from step to step, but may fall."""
        problem = self._problem
        for _ in range(_ROUNDS - 1):
            self._round(exact=not self._rounds)
        total = math.ceil(self._round(exact=True) * (1 - 1e-9))  # less what floats may have added
        total += problem.jobs * int(problem.release.min()) - int(problem.release.sum())
        return int(total * problem.weights[0])

    def _round(self, *, exact: bool) -> float:
        """Update the mix of paths, solve the assignment problem and return its value.

        The value is a valid bound only with `exact`, which finds the best successors anew for this mix.
        """
        times = self._times
        mix = self._mix
        paths = np.zeros_like(self._mix)
        self._rounds += 1
        softness = (times.std() + 1e-9) / self._rounds**0.5
        _share_paths(self._lengths, softness, np.zeros((4, *times.shape)), paths)
        mix += (paths - mix) * 3 / (self._rounds + 2)
        if exact:
            _find_successors(
                times, mix[1].astype(np.float32), self._differences, self._surplus, self._successors
            )
        weights = mix[0].copy()
        halves = mix[1, :-1, :-1] / 2
        weights[:-1, 1:] += halves
        weights[1:, :-1] += halves
        costs = np.einsum("pm,jm->pj", weights, times) + _SAFE * self._surplus
        positions, jobs = self._assign(costs)
        assigned = times[jobs]
        following = times[self._successors[positions, jobs]]
        lengths = self._lengths.copy()
        lengths[0] = assigned
        lengths[1, :-1, :-1] = (
            assigned[:-1, 1:] + assigned[1:, :-1] + np.abs(assigned[:-1, 1:] - following[:-1, :-1])
        ) / 2
        self._lengths += (lengths - self._lengths) * 2 / (self._rounds + 2)
        return float(costs[positions, jobs].sum())


@kernel
def _share_paths(lengths: Numbers, softness: float, scratch: Numbers, paths: Numbers) -> None:
    """Count in `paths` how many of the positions' longest paths pass each operation and corner.

    The maximum is a soft one: a path that is shorter by about `softness` still gets a part of the count.
    """
    ends, (_, jobs, machines) = scratch[3], lengths.shape
    for position in range(jobs):
        for machine in range(machines):
            above = ends[position - 1, machine] if position else -1e300
            before = ends[position, machine - 1] if machine else -1e300 * (position > 0)
            across = (
                ends[position - 1, machine - 1] + lengths[1, position - 1, machine - 1]
                if position and machine
                else -1e300
            )
            longest = max(above, before, across)
            total = 0.0
            for way, length in enumerate((above, before, across)):
                scratch[way, position, machine] = math.exp(max((length - longest) / softness, -50))
                total += scratch[way, position, machine]
            for way in range(3):
                scratch[way, position, machine] /= total
            ends[position, machine] = longest + softness * math.log(total) + lengths[0, position, machine]
    for position in range(jobs - 1, -1, -1):
        paths[0, position, machines - 1] += 1
        for machine in range(machines - 1, -1, -1):
            passing = paths[0, position, machine]
            if position:
                paths[0, position - 1, machine] += passing * scratch[0, position, machine]
            if machine:
                paths[0, position, machine - 1] += passing * scratch[1, position, machine]
            if position and machine:
                paths[1, position - 1, machine - 1] = passing * scratch[2, position, machine]
                paths[0, position - 1, machine - 1] += paths[1, position - 1, machine - 1]


@kernel
def _find_successors(
    times: Numbers, corners: Numbers, differences: Lanes, surplus: Numbers, successors: Ticks
) -> None:
    """For each position and job, store the best successor and its `surplus`.

    The surplus is the sum of the half differences at the position's corners, weighted by `corners`. The best
    successor is the job that makes it least.
    """
    jobs, machines = times.shape
    for job in range(jobs):
        for other in range(len(differences) * LANES):
            halves = differences[other // LANES, :, other % LANES]
            for machine in range(machines - 1):
                halves[machine] = abs(times[job, machine + 1] - times[min(other, jobs - 1), machine]) / 2
            halves[machines - 1] = np.inf if other == job or other >= jobs else 0
        for position in range(jobs - 1):
            surplus[position, job] = np.inf
            for group in range(len(differences)):
                total = load(differences[group], machines - 1)
                for machine in range(machines - 1):
                    total += load(differences[group], machine) * corners[position, machine]
                lowest = least(total)
                if lowest < surplus[position, job]:
                    surplus[position, job] = lowest
                    successors[position, job] = group * LANES + lowest_bit(bits(total == lowest))
