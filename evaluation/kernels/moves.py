"""Changes to one sequence, in place."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.model.solution import Sequence


@inline
def copy(source: Numbers, target: Numbers) -> None:
    """Do `target[:] = source`, which a kernel cannot write because it may allocate."""
    for position in range(len(source)):
        target[position] = source[position]


@inline
def shift(sequence: Sequence, source: int, target: int) -> None:
    """Move the job at `source` so that it stands at `target`."""
    job = sequence[source]
    later, earlier = sequence[source:], sequence[target:]
    for offset in range(target - source):
        later[offset] = later[offset + 1]
    for offset in range(source - target, 0, -1):
        earlier[offset] = earlier[offset - 1]
    sequence[target] = job


@kernel
def position_of(sequence: Sequence, job: int) -> int:
    """Return where a job stands in a sequence that has it once."""
    found = 0
    for position in range(len(sequence)):  # without an early exit this loop is vectorised
        found += position * (sequence[position] == job)
    return found
