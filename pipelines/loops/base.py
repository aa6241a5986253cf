"""What all loops share.

A loop is a generator over a toolbox and a search. It yields after each step, so that a portfolio can
take turns among loops, and it counts its own iterations.
"""

from collections.abc import Callable, Iterator
from enum import Enum
from typing import NamedTuple, TypeVar

from flowshop.evaluation.model.problem import Problem
from flowshop.operators.search.parameters import declaring


class TurnStatus(Enum):
    """What a loop may yield to tell a portfolio how its turn is going."""

    IDLE = "it has no use for the rest of the turn"
    PROMISING = "it deserves its full share even though it finds nothing better"
    WELL_SUITED = "the problem is of a kind that it is unusually good at, so its share may grow threefold"


Steps = Iterator[TurnStatus | None]
Loop = TypeVar("Loop", bound=Callable[..., Steps])


class Traits(NamedTuple):
    """What a loop declares about itself, so that a configuration can be checked before it runs."""

    reads: tuple[str, ...]  # the groups and keys of the configuration that the loop uses
    endless: bool  # only a stop rule ends it
    selective: bool  # it leaves out the stages that refuse the problem
    # It continues from a checkpoint exactly, by `search.state`. If not, it restarts from the best sequence.
    resumes: bool
    stage_problem: Callable[[Problem], Problem]  # gives the problem that its stages solve
    scores_few: bool  # most of its work is on partial sequences, which count as no evaluations


def loop(
    *reads: str,
    endless: bool = True,
    selective: bool = False,
    resumes: bool = True,
    stage_problem: Callable[[Problem], Problem] = lambda problem: problem,
    scores_few: bool = False,
) -> Callable[[Loop], Loop]:
    """Declare a loop with these `Traits`. Overriding a group that it does not read is then an error."""
    return declaring(traits=Traits(reads, endless, selective, resumes, stage_problem, scores_few))
