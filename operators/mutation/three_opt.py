"""The mutation of HCGA: a local search on the best child."""

from typing import Annotated

from flowshop.evaluation.kernels.blocks import sweep_blocks
from flowshop.evaluation.kernels.exchange import make_base
from flowshop.evaluation.kernels.ranking import rank
from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Count, Range


def three_opt(
    search: Search, sequences: Sequences, *, best: Count = 1, reach: Annotated[int, Range(2, 2**31)] = 100
) -> Sequences:
    """Give the `best` sequences one sweep of 3-opt (Silva and Soma, 2008). Ties go to the earlier row.

    A move cuts the sequence at three places and exchanges the two blocks between them, which together hold at
    most `reach` jobs. No block is reversed. Every move that improves is made at once.

    >>> sample.digits(three_opt(sample.search(), sample.rows("4321", "1234")))
    '4321 2314'
    """
    scored = search.evaluate(sequences.copy())
    base = make_base(search.context)
    for row in scored.values.argsort(kind="stable")[:best]:
        if search.done():
            break
        sequence = scored.sequences[row]
        value = int(scored.values[row])
        ranking = rank(*scored.take([row]), 1, "none")
        search.record(sequence, sweep_blocks(search.context, base, sequence, value, False, reach, ranking))
    return scored.sequences
