"""Variable neighbourhood search, the local search of the particle swarm."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import LANES, Lanes, bits, load, lowest_bit
from flowshop.evaluation.context import EVALUATIONS, UNSCORED, Context, halted
from flowshop.evaluation.kernels.exchange import Base, make_base, make_move, rebase, score_moves, set_move
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.kernels.random_numbers import below
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count


def vns(search: Search, sequences: Sequences, *, trials: Count | None = None) -> Sequences:
    """Shift a random job, then descend by random moves (Tasgetiren, Liang, Sevkli and Gencyilmaz, 2007).

    A trial draws shifts, and a swap after each shift that fails, until both fail in a row. After `trials`
    of them, by default n(n - 1), the result replaces the sequence if it is no worse.

    >>> search = sample.search()
    >>> search.evaluate(vns(search, sample.rows("4321"))).values.tolist()
    [20]
    """
    improved = sequences.copy()
    jobs = sequences.shape[1]
    if jobs > 1:
        _improve_all(
            search.context,
            make_base(search.context),
            improved,
            trials or jobs * (jobs - 1),
            improved[0].copy(),
        )
    return improved


@kernel
def _improve_all(context: Context, base: Base, sequences: Sequences, trials: int, current: Sequence) -> None:
    """Improve each sequence in place. `current` is scratch space."""
    for row in range(len(sequences)):
        if halted(context):
            return
        before = rebase(context, base, sequences[row])
        _draw_moves(context, base.cuts, len(current))
        make_move(base.cuts, 0, sequences[row], current)
        value = rebase(context, base, current)
        trials_left = trials
        while trials_left > 0 and not halted(context):
            # Score 16 trials at once, as if all will fail. The moves after the first gain are dropped.
            _draw_moves(context, base.cuts, len(current))
            score_moves(context, base, current)
            gains = bits(load(context.scratch.values, 0) < value)
            lane = lowest_bit(gains | 1 << min(2 * trials_left, LANES))
            context.control[EVALUATIONS] += LANES
            if lane < min(2 * trials_left, LANES):
                make_move(base.cuts, lane, current, base.moved)
                copy(base.moved, current)
                value = rebase(context, base, current)
            trials_left -= lane // 2
        if value <= before and value < UNSCORED:
            copy(current, sequences[row])


@inline
def _draw_moves(context: Context, cuts: Lanes, jobs: int) -> None:
    """Draw a random shift into each even lane of `cuts`, and a random swap into each odd one."""
    for lane in range(LANES):
        one = below(context, jobs)
        other = (one + 1 + below(context, jobs - 1)) % jobs
        low, high = min(one, other), max(one, other)
        middle = low + 1 if one < other else high
        set_move(cuts, lane, low, low + 1 if lane % 2 else middle, high if lane % 2 else middle, high + 1)
