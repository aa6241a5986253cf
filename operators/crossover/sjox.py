"""Similar job order crossovers, which keep a job in place if both parents have it at the same position."""

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences
from flowshop.operators.crossover.pairs import Cuts, breed, tails
from flowshop.operators.search import Population, Search
from flowshop.operators.search.parameters import Probability

_FREE = -1


def sjox(search: Search, parents: Sequences, *, rate: Probability = 1, cuts: Cuts = "random") -> Sequences:
    """As `one_point`, but jobs stay where both parents have them (Ruiz, Maroto and Alcaraz, 2006).

    >>> sample.digits(sjox(sample.search(), sample.rows("123456", "642351"), cuts="fixed"))
    '123654 642153'
    """
    nothing = np.full(parents.shape[1], _FREE, JOB)
    return breed(search, parents, rate, 2, _cross, tails(search, parents, cuts), nothing)


def wsmgs_sjox(
    search: Search,
    parents: Sequences,
    *,
    rate: Probability = 1,
    cuts: Cuts = "random",
    elite: Probability = 0.6,
    weighted: bool = True,
) -> Sequences:
    """As `sjox`, but a job also stays where the artificial chromosome has it (Zhang, Li and Wang, 2009).

    That chromosome is a consensus of the best `elite` share of the population, in which each member votes for
    its jobs at their positions. With `weighted`, a better member's vote counts for more.

    >>> search = sample.search(jobs=6)
    >>> search.population = search.evaluate(sample.rows("215436"))
    >>> sample.digits(wsmgs_sjox(search, sample.rows("123456", "642351"), cuts="fixed"))
    '123456 642153'
    """
    population = search.population if len(search.population.values) else search.evaluate(parents)
    voters = population.best(max(round(elite * len(population.values)), 1))
    return breed(search, parents, rate, 2, _cross, tails(search, parents, cuts), artificial(voters, weighted))


def artificial(voters: Population, weighted: bool) -> Sequence:
    """Return the artificial chromosome: the sequence that agrees best with the voters' positions.

    Each voter votes for its jobs at their positions, and the pairs of job and position with most votes are
    placed first. A `weighted` vote (WSMGS) is the voter's rank, the best highest; otherwise (SMGS) it is 1.
    Ties go to the lower job, then the earlier position.

    >>> voters = Population(sample.rows("123", "231", "231", "123"), np.array([9, 7, 6, 8]))
    >>> sample.digits(artificial(voters, True)), sample.digits(artificial(voters, False))
    ('231', '123')
    """
    count, jobs = voters.sequences.shape
    weights = np.arange(count, 0, -1) if weighted else np.ones(count)
    ranked = voters.best(count).sequences.astype(np.int64)
    cells, cell_of = np.unique((ranked * jobs + np.arange(jobs)).ravel(), return_inverse=True)
    votes = np.bincount(cell_of, weights.repeat(jobs))
    chromosome = np.full(jobs, _FREE, JOB)
    placed = np.zeros(jobs, JOB)
    _place(cells[(-votes).argsort(kind="stable")], chromosome, placed)
    chromosome[chromosome == _FREE] = np.flatnonzero(placed == 0)
    return chromosome


@kernel
def _place(cells: Ticks, chromosome: Sequence, placed: Sequence) -> None:
    """For each cell in turn, job * n + position, place the job if it and the position are still free."""
    for cell in cells:
        job = cell // len(placed)
        position = cell % len(placed)
        if not placed[job] and chromosome[position] == _FREE:
            chromosome[position], placed[job] = job, 1


@kernel
def _cross(
    parents: Sequences, children: Sequences, work: Sequences, blocks: Ticks, consensus: Sequence
) -> None:
    """Make one child of each parent, in which the jobs that do not stay take the mate's order.

    A job stays if it is before the cut, or if the mate or `consensus` has it at the same position.
    """
    stays = work[0]
    for row in range(len(parents)):
        parent = parents[row]
        mate = parents[row ^ 1]
        child = children[row]
        for position in range(len(parent)):
            job = parent[position]
            stays[job] = position < blocks[row // 2, 0] or job == mate[position] or job == consensus[position]
        mate_position = 0
        for position in range(len(parent)):
            if stays[parent[position]]:
                child[position] = parent[position]
            else:
                while stays[mate[mate_position]]:
                    mate_position += 1
                child[position] = mate[mate_position]
                mate_position += 1
