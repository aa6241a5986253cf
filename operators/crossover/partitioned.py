"""The crossover of HCGA, which seeks children unlike their parents."""

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.operators.crossover.pairs import breed
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Probability


def partitioned(search: Search, parents: Sequences, *, rate: Probability = 1) -> Sequences:
    """Make four children from |P1 - P2| and |P1 + P2 - n|, on job numbers from 1 (Silva and Soma, 2008).

    The formulas apply at each position of the parents P1 and P2, and a 0 stands for n. Repeated jobs, in
    rising order, are replaced by the smallest missing ones: from the front in one child and from the back in
    the other. The job whose number follows that of P1's first job is then swapped to the front.

    >>> sample.digits(partitioned(sample.search(), sample.rows("2135467", "2576314"))[:2])
    '3642157 3461257'
    """
    return breed(search, parents, rate, 4, _cross)


@kernel
def _cross(parents: Sequences, children: Sequences, work: Sequences) -> None:
    """Make the children that `partitioned` describes: two from the difference, and two from the sum."""
    jobs = parents.shape[1]
    for row in range(len(parents)):
        first = parents[row & ~1]
        second = parents[row | 1]
        for position in range(jobs):
            one, other = first[position] + 1, second[position] + 1
            number = abs(one + other - jobs) if row % 2 else abs(one - other)
            children[2 * row, position] = (number if number else jobs) - 1
        copy(children[2 * row], children[2 * row + 1])
        for side in range(2):
            child = children[2 * row + side]
            _repair(child, side == 1, work)
            opening_job = (first[0] + 1) % jobs
            for position in range(jobs):
                if child[position] == opening_job:
                    child[position], child[0] = child[0], opening_job
                    break


@inline
def _repair(child: Sequence, from_back: bool, work: Sequences) -> None:
    """Make a child a permutation, by replacing repeated jobs with missing ones from the front or the back."""
    jobs = len(child)
    counts = work[0]
    missing = work[1]
    next_missing = work[2]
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
