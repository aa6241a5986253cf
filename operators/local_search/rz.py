"""The insertion pass of Rajendran and Ziegler."""

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.context import Context, halted
from flowshop.evaluation.kernels.insertion import insert_last
from flowshop.evaluation.kernels.moves import copy, position_of, shift
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.search import Search


def rz(search: Search, sequences: Sequences, *, repeat: bool = True) -> Sequences:
    """Move each job, in the order at the start, to its best position (Rajendran and Ziegler, 1997).

    A job moves only for a gain, and to the earliest of equal positions. With `repeat`, passes go on
    until one gains nothing.

    >>> sample.digits(rz(sample.search("flowtime"), sample.rows("4321")))
    '3142'
    """
    improved = search.evaluate(sequences.copy())
    _improve_all(search.context, *improved, repeat, np.empty(sequences.shape[1], JOB))
    return improved.sequences


@kernel
def _improve_all(
    context: Context, sequences: Sequences, values: Ticks, repeat: bool, order: Sequence
) -> None:
    """Improve each sequence in place. `order` is scratch space."""
    last = len(order) - 1
    for row in range(len(sequences)):
        sequence, value = sequences[row], values[row]
        settled = 0  # jobs tried since the last gain: once that is all of them, none can gain
        while True:
            copy(sequence, order)
            for job in order:
                if halted(context):
                    return
                source = position_of(sequence, job)
                shift(sequence, source, last)
                found = insert_last(context, sequence, False)
                if found < value:
                    value, settled = found, 0
                else:
                    shift(sequence, position_of(sequence, job), source)
                    settled += 1
            if not repeat or settled > last:
                break
