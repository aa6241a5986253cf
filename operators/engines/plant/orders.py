"""Annealing of the sequence, decoded forwards or backwards."""

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.lanes import LANES
from flowshop.evaluation.context import EVALUATIONS, UNSCORED, Context, halted
from flowshop.evaluation.kernels.evaluator import score_candidates
from flowshop.evaluation.kernels.moves import copy, shift
from flowshop.evaluation.kernels.random_numbers import below
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequence, Sequences, Solution
from flowshop.evaluation.plant.mirror import mirror, unmirrored
from flowshop.evaluation.plant.scoring import decode, make_workspace
from flowshop.operators.engines.plant.annealing import BEST, CURRENT, Reals, accepts, near
from flowshop.operators.search import Search

_RATES = 0.14, 0.007  # the share of worse moves that is accepted, at first and at last


class OrderWalk:
    """Anneals the sequence by swaps and shifts. With `backwards`, it works on the plant in reverse.

    Where the kernels can score 32 sequences of the plant at once, each step takes the best of 32 moves.
    """

    def __init__(self, search: Search, sequence: Sequence, *, backwards: bool = False) -> None:
        self._search, self._backwards, self._context = search, backwards, search.context
        evaluator, problem = search.context.evaluator, search.problem
        if backwards:
            workspace = make_workspace(
                *mirror(evaluator.workspace.plant, evaluator.workspace.coefficients), problem.line
            )
            self._context, sequence = (
                search.context._replace(evaluator=evaluator._replace(workspace=workspace)),
                sequence[::-1],
            )
        self._width = (
            LANES if len(self._context.evaluator.workspace.decoder.counts) and evaluator.custom is None else 1
        )
        self._sequences, self._values = np.array([sequence, sequence]), np.array([UNSCORED, UNSCORED])
        self._temperature = np.array([problem.goal.typical_loss(problem) / 10 + 0.01])
        self.seconds = search.budget.evaluation_seconds * (2 if self._width > 1 else 1)

    @property
    def value(self) -> int:
        """The best value that this annealer has found."""
        return int(self._values[BEST])

    def advance(self, steps: int, progress: float) -> None:
        """Take `steps` steps at the acceptance rate for `progress`, and record a new best."""
        rate = _RATES[0] * (_RATES[1] / _RATES[0]) ** progress
        before = self.value
        _anneal(self._context, self._sequences, self._values, self._temperature, rate, self._width, steps)
        self._search.budget.spend(
            steps * (self.seconds - self._width * self._search.budget.evaluation_seconds)
        )
        if self.value < before:
            best, solution = self._sequences[BEST], self.solution() if self._backwards else None
            self._search.record(best[::-1] if self._backwards else best, self.value, solution)

    def solution(self) -> Solution:
        """Return the solution that the best sequence decodes to."""
        workspace = self._context.evaluator.workspace
        decode(workspace.plant, workspace.table, self._sequences[BEST])
        solution: Solution = workspace.table.solution.copy()
        return unmirrored(workspace.plant, solution) if self._backwards else solution


@kernel
def _anneal(
    context: Context, walk: Sequences, values: Ticks, temperature: Reals, rate: float, width: int, steps: int
) -> None:
    """Take `steps` steps, each the best of `width` random moves. `walk` has the current and best sequence."""
    candidates, found, jobs = context.evaluator.candidates, context.scratch.values, walk.shape[1]
    for _ in range(steps):
        for lane in range(width):
            candidate, source, kind = candidates[lane], below(context, jobs), below(context, 8)
            target = near(context, source, jobs) if below(context, 2) else below(context, jobs)
            copy(walk[CURRENT], candidate)
            if values[CURRENT] == UNSCORED and lane == 0:
                continue
            if kind < 3:
                candidate[source], candidate[target] = candidate[target], candidate[source]
            else:
                for _ in range(1 if kind < 7 else 2 + below(context, 4)):  # shift one job, or a block of jobs
                    shift(candidate, source, target)
        score_candidates(context, context.evaluator, width)
        context.control[EVALUATIONS] += width
        lane = 0
        for other in range(width):
            lane = other if found[other] < found[lane] else lane
        if accepts(context, temperature, found[lane] - values[CURRENT], rate):
            for row in range(1 + (found[lane] < values[BEST])):
                copy(candidates[lane], walk[row])
                values[row] = found[lane]
        if halted(context):
            return
