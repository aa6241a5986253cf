"""The populations of HCGA: one for each opening job."""

from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.regions import region
from flowshop.operators.search import Search


def partition(search: Search) -> Sequences:
    """Build a population in which every sequence begins with the first job (after Silva and Soma, 2008).

    It has four groups. Each holds a base order, and variants of it with two jobs swapped.

    >>> sample.digits(partition(sample.search(jobs=7)))
    '1234567 1765432 1246357 1753642'
    """
    return region(search.problem.jobs, 0, search.size)
