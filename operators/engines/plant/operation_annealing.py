"""Anneal a solution for an objective that is a maximum, such as makespan. `passes` explains the method."""

import numpy as np

from flowshop.evaluation.context import NEVER, controls
from flowshop.evaluation.model.rules import (
    Alternatives,
    Changeovers,
    Parallel,
    Release,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
)
from flowshop.evaluation.model.solution import JOB, MACHINE, ORDER, Solution
from flowshop.evaluation.plant.mirror import mirror, unmirrored
from flowshop.operators.engines.plant.annealing import Reals
from flowshop.operators.engines.plant.passes import Chains, Way, make_passes
from flowshop.operators.engines.plant.routes import follow
from flowshop.operators.search import Search

# It plans without the shifts, and scores its best solution with them.
SUPPORTED = (Release, Changeovers, Skip, Alternatives, Parallel, Transport, Shifts, Uninterruptible)

_RANGE = 1000  # the longest path, in units of the softness, whose exponential floats can hold
# The first and the last softness, in mean processing times, and the first and the last temperature.
_SOFTNESS, _TEMPERATURES = (0.22, 0.04), (0.06, 0.025)
_DRAWS = 4096
# Quantiles of the exponential distribution, from which the Metropolis criterion draws its thresholds.
_ALLOWANCES = -np.log((np.arange(_DRAWS) + 0.5) / _DRAWS)


class OperationAnnealing:
    """Moves single operations, in passes that go forwards and backwards through the plant in turn.

    It ignores shifts while it searches: where all machines share them, they hardly change which solution is
    shortest. `seconds` is the time that it will be given.
    """

    def __init__(self, search: Search, solution: Solution, seconds: float) -> None:
        self._search, self._workspace, problem = search, search.context.evaluator.workspace, search.problem
        plant, coefficients, (jobs, stages) = (
            self._workspace.plant,
            self._workspace.coefficients,
            problem.times.shape,
        )
        turned, machines = mirror(plant, coefficients)[0], len(plant.tables)
        self._ways = [
            Way(
                own,
                ends,
                np.ones((machines, jobs + 1)),
                np.ones((stages, jobs)),
                np.ones(jobs),
                solution.copy(),
            )
            for own, ends in ((plant, coefficients.deliveries[0]), (turned, plant.release))
        ]
        firsts, nexts = np.full(machines, jobs), np.full((stages, jobs + 1), jobs)
        for stage, job in ((at, job) for at in range(stages) for job in solution[ORDER, at].tolist()):
            if (machine := solution[MACHINE, stage, job]) >= 0:
                nexts[stage, job], firsts[machine] = firsts[machine], job
        by_job, by_machine = np.zeros(jobs + 1), np.zeros(machines)
        arrays = by_job, by_job.copy(), by_job.astype(np.int64), by_machine, firsts.copy(), firsts.copy()
        self._chains = Chains(
            np.array([firsts, firsts[::-1]]), nexts, np.zeros((stages, jobs + 1)), *arrays, _ALLOWANCES
        )
        self._links: list[Reals | None] = [None, None]
        self._back, self._softness, self._best, self._span = 1, np.inf, NEVER, 0
        self.seconds = 5e-8 * problem.times.size
        self._mean = float(problem.times.sum() / max(plant.visits.sum(), 1)) or 1.0
        passes = max(seconds / self.seconds, 1)
        self._first = max(_SOFTNESS[0] * min(50 / jobs, 1) ** 0.6 * min(passes / 1e5, 2) ** 0.2, _SOFTNESS[1])
        self._weigh(np.inf)

    def advance(self, steps: int, progress: float) -> None:
        """Make `steps` passes at the softness and temperature for `progress`, and record each new best."""
        search, workspace = self._search, self._workspace
        longest = max(int(workspace.plant.times.max()), int(workspace.plant.setups.max()))
        softness = self._mean * self._first * (_SOFTNESS[1] / self._first) ** progress
        if (
            abs((softness := max(softness, self._span / _RANGE, 4 * longest / _RANGE)) / self._softness - 1)
            > 0.03
        ):
            self._weigh(softness)
        temperature = _TEMPERATURES[0] * (_TEMPERATURES[1] / _TEMPERATURES[0]) ** progress
        search.budget.spend(steps * (self.seconds - search.budget.evaluation_seconds))
        while steps > 0 and not search.done():
            before = self._best
            steps -= self._run(steps, temperature)
            if self._best < before:
                back = 1 - self._back
                solution = self._ways[back].solution
                solution = unmirrored(workspace.plant, solution) if back else solution
                search.record(
                    solution[ORDER, 0].astype(JOB), follow(workspace, workspace.table, solution), solution
                )

    def _run(self, passes: int, temperature: float) -> int:
        """Make up to so many passes, stop at a new best, and return how many were made."""
        context, (way, other), links = (
            controls(self._search.context),
            self._ways[:: 1 - 2 * self._back],
            self._links,
        )
        done, self._span = make_passes(
            context,
            self._chains,
            way,
            other,
            links[self._back],
            links[1 - self._back],
            self._back,
            temperature,
            passes,
            self._best,
        )
        self._back, self._best = (self._back + done) % 2, min(self._best, self._span)
        return done

    def _weigh(self, softness: float) -> None:
        """Compute the exponential weights for a new softness, and renew the tails by a pass without moves."""
        self._softness, best = softness, self._best
        for at, way in enumerate(self._ways):
            plant = way.plant
            way.weights[:, :-1] = np.where(plant.times < 0, np.inf, np.exp(plant.times / softness)).T
            way.lags[:] = np.exp(plant.lags / softness)
            way.sources[:] = np.exp((plant.release - self._span / 2) / softness)
            self._links[at] = np.exp(plant.setups / softness) if plant.setups.any() else None
        self._run(1, 0.0)
        self._best = best
