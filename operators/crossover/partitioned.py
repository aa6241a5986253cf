"""The crossover of HCGA, which seeks children unlike their parents."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.operators.crossover.pairs import breed
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Probability


def partitioned(search: Search, parents: Sequences, *, rate: Probability = 1) -> Sequences:
    """Four children from |P1 - P2| and |P1 + P2 - n|, on job numbers from 1 (Silva and Soma, 2008).

    A 0 stands for n. Repeated jobs, in rising order, give way to the smallest missing ones: from the
    front in one child and from the back in the other. The job that follows P1's first in number is
    then swapped to the front.

    >>> sample.digits(partitioned(sample.search(), sample.rows("2135467", "2576314"))[:2])
    '3642157 3461257'
    """
    return breed(search, parents, rate, 4, _cross)


@kernel
def _cross(parents: Sequences, children: Sequences, work: Sequences) -> None:
    jobs = parents.shape[1]
    for row in range(len(parents)):
        first, second = parents[row & ~1], parents[row | 1]
        for position in range(jobs):
            one, other = first[position] + 1, second[position] + 1
            number = abs(one + other - jobs) if row % 2 else abs(one - other)
            children[2 * row, position] = (number if number else jobs) - 1
        copy(children[2 * row], children[2 * row + 1])
        for side in range(2):
            child = children[2 * row + side]
            _repair(child, side == 1, work)
            leader = (first[0] + 1) % jobs
            for position in range(jobs):
                if child[position] == leader:
                    child[position], child[0] = child[0], leader
                    break


@inline
def _repair(child: Sequence, from_back: bool, work: Sequences) -> None:
    jobs, counts, missing, next_missing = len(child), work[0], work[1], work[2]
    for job in range(jobs):
        counts[job] = 0
    for job in child:
        counts[job] += 1
    absent = surplus = 0
    for job in range(jobs):
        missing[absent], next_missing[job] = job, surplus
        absent += counts[job] == 0
        surplus += max(counts[job] - 1, 0)
    for step in range(jobs):
        position = jobs - 1 - step if from_back else step
        job = child[position]
        if counts[job] > 1:
            child[position] = missing[next_missing[job]]
            counts[job] -= 1
            next_missing[job] += 1
