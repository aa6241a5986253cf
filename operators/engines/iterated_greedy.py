"""Iterated greedy's three operators in one kernel. A step takes less time than a call from Python."""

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


class Habits(NamedTuple):
    """The parameters of `rebuild`, `insertion` and `metropolis`."""

    jobs: int
    partial_search: bool
    partial_sideways: int
    sideways: int
    blocks: bool
    temperature: float  # in ticks


class Walker:
    def __init__(self, search: Search, habits: Habits) -> None:
        self.search, self._habits = search, habits
        self._current, self._candidate = search.best.copy(), search.best.copy()
        self.joints = joints_for(search, habits.sideways, habits.blocks)
        self._value = np.array([search.best_value])
        self.place = Population(self._current[None], self._value)  # it follows the walk

    def move_to(self, sequence: Sequence, value: int) -> None:
        self._current[:], self._value[0] = sequence, value
        self.search.record(sequence, value)

    def walk(self, seconds: float) -> None:
        """Step for about `seconds`, as estimated from the evaluations made."""
        search, control = self.search, self.search.context.control
        until = int(control[EVALUATIONS] + seconds / search.budget.evaluation_seconds)
        while True:
            search.budget.set_limits(turn=True)
            limits = search.budget.iterations_left(), until, search.best_value
            places = self._current, self._candidate, self._value
            steps = _walk(search.context, self.joints, self._habits, *places, *limits)
            search.count(max(steps - 1, 0))
            search.record(self._current, int(self._value[0]))
            search.count(min(steps, 1))
            if control[EVALUATIONS] >= until or not steps or search.budget.allowance() <= 0 or search.done():
                return


@kernel
def _walk(
    context: Context,
    joints: Joints | None,
    habits: Habits,
    current: Sequence,
    candidate: Sequence,
    value: Ticks,
    most_steps: int,
    most_evaluations: int,
    best: int,
) -> int:
    """Step until a limit is reached or `best` is beaten. Returns the number of steps."""
    steps = 0
    while steps < most_steps and value[0] >= best and not halted(context):
        copy(current, candidate)
        found = rebuild_one(context, candidate, habits.jobs, habits.partial_search, habits.partial_sideways)
        found = settle(context, joints, candidate, found, habits.sideways)
        if accepts(context, found - value[0], habits.temperature):
            copy(candidate, current)
            value[0] = found
        steps += 1
        if context.control[EVALUATIONS] >= most_evaluations:
            break
    return steps
