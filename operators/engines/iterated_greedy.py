"""Iterated greedy in one kernel: `rebuild`, `insertion` and `metropolis`, in a loop.

An iteration takes less time than a call from Python, so calling the operators one by one is far slower.
"""

from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import EVALUATIONS, Context, halted
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.kernels.splicing import Joints
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequence
from flowshop.operators.acceptance import accepts
from flowshop.operators.local_search.insertion import joints_for, settle
from flowshop.operators.mutation.rebuild import rebuild_one
from flowshop.operators.search import Population, Search


class Settings(NamedTuple):
    """The parameters of `rebuild`, `insertion` and `metropolis`."""

    jobs: int  # how many `rebuild` removes
    partial_search: bool
    partial_sideways: int  # `sideways` of `rebuild`
    sideways: int  # of `insertion`
    blocks: bool
    temperature: float  # in ticks


class IteratedGreedy:
    """One thread's run of iterated greedy, which starts from the search's best sequence."""

    def __init__(self, search: Search, settings: Settings) -> None:
        self.search, self._settings = search, settings
        self._current, self._candidate = search.best.copy(), search.best.copy()
        self.joints = joints_for(search, settings.sideways, settings.blocks)
        self._value = np.array([search.best_value])
        # A view, which the kernel keeps up to date.
        self.current = Population(self._current[None], self._value)

    def move_to(self, sequence: Sequence, value: int) -> None:
        """Continue from another sequence, whose value is known."""
        self._current[:], self._value[0] = sequence, value
        self.search.record(sequence, value)

    def run(self, seconds: float) -> None:
        """Iterate for about `seconds`, as estimated from the evaluations made."""
        search = self.search
        control = self.search.context.control
        until = int(control[EVALUATIONS] + seconds / search.budget.evaluation_seconds)
        while True:
            search.budget.set_limits(turn=True)
            limits = search.budget.iterations_left(), until, search.best_value
            arrays = self._current, self._candidate, self._value
            steps = _iterate(search.context, self.joints, self._settings, *arrays, *limits)
            # The kernel stops at a new best, so record the sequence as found in its last iteration.
            search.count(max(steps - 1, 0))
            search.record(self._current, int(self._value[0]))
            search.count(min(steps, 1))
            if control[EVALUATIONS] >= until or not steps or search.budget.allowance() <= 0 or search.done():
                return


@kernel
def _iterate(
    context: Context,
    joints: Joints | None,
    settings: Settings,
    current: Sequence,
    candidate: Sequence,
    value: Ticks,
    most_steps: int,
    most_evaluations: int,
    best: int,
) -> int:
    """Iterate until a limit is reached or `best` is beaten, and return the number of iterations.

    `current` and its value, `value[0]`, are updated in place. `candidate` is scratch space.
    """
    steps = 0
    while steps < most_steps and value[0] >= best and not halted(context):
        copy(current, candidate)
        found = rebuild_one(
            context, candidate, settings.jobs, settings.partial_search, settings.partial_sideways
        )
        found = settle(context, joints, candidate, found, settings.sideways)
        if accepts(context, found - value[0], settings.temperature):
            copy(candidate, current)
            value[0] = found
        steps += 1
        if context.control[EVALUATIONS] >= most_evaluations:
            break
    return steps
