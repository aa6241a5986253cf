"""The perturbation of iterated greedy."""

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import UNSCORED, Context, halted
from flowshop.evaluation.kernels.insertion import insert_last
from flowshop.evaluation.kernels.moves import shift
from flowshop.evaluation.kernels.random_numbers import below
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.operators.local_search.insertion import descend
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count, Whole


def rebuild(
    search: Search,
    sequences: Sequences,
    *,
    jobs: Count | None = None,
    partial_search: bool = True,
    sideways: Whole = 0,
) -> Sequences:
    """Remove `jobs` random jobs and put each back at its best position (Ruiz and Stützle, 2007).

    `jobs` is by default 5 for sum objectives. For makespan it is 2, or 4 if there are at most 15 jobs. With
    `partial_search`, the remaining jobs are first improved by the local search `insertion` (Dubois-Lacoste,
    Pagnozzi and Stützle, 2017), which is given `sideways`. Ties go to the position that leaves most slack.
    """
    rebuilt = sequences.copy()
    _rebuild_all(search.context, rebuilt, jobs or usual_jobs(search.problem), partial_search, sideways)
    return rebuilt


def usual_jobs(problem: Problem) -> int:
    """Return how many jobs to remove by default.

    A small instance needs more than two, or the search keeps falling back to the same sequences.
    """
    if problem.goal.is_sum:
        return 5
    return 2 if problem.jobs > 15 else 4


@kernel
def _rebuild_all(
    context: Context, sequences: Sequences, jobs: int, partial_search: bool, sideways: int
) -> None:
    for row in range(len(sequences)):
        if not halted(context):
            rebuild_one(context, sequences[row], jobs, partial_search, sideways)


@kernel
def rebuild_one(context: Context, sequence: Sequence, jobs: int, partial_search: bool, sideways: int) -> int:
    """Rebuild one sequence in place and return its value, or UNSCORED if the search halts first."""
    kept = max(len(sequence) - jobs, 0)
    for length in range(len(sequence), kept, -1):
        shift(sequence, below(context, length), length - 1)
    if partial_search:
        descend(context, sequence[:kept], UNSCORED, sideways)
    value = UNSCORED
    for length in range(kept + 1, len(sequence) + 1):
        if length > kept + 4 and halted(context):
            return UNSCORED
        value = insert_last(context, sequence[:length], True)
    return value
