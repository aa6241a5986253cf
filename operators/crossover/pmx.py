"""The partially mapped crossover."""

import numpy as np

from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.crossover.pairs import Cuts, breed, middles
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Probability


def pmx(search: Search, parents: Sequences, *, rate: Probability = 1, cuts: Cuts = "random") -> Sequences:
    """Bring the mate's middle block into a parent by swaps (Goldberg and Lingle, 1985). Two children.

    >>> sample.digits(pmx(sample.search(), sample.rows("123456", "645231"), cuts="fixed"))
    '145236 623451'
    """
    return breed(search, parents, rate, 2, _map, middles(search, parents, cuts))


@kernel
def _map(parents: Sequences, children: Sequences, work: Sequences, blocks: Ticks) -> None:
    """Copy each parent, and swap its jobs until the pair's block equals the mate's."""
    places = work[0]
    for row in range(len(parents)):
        parent = parents[row]
        mate = parents[row ^ 1]
        child = children[row]
        for position in range(len(parent)):
            child[position], places[np.uint16(parent[position])] = parent[position], position
        for position in range(np.uint16(blocks[row // 2, 0]), np.uint16(blocks[row // 2, 1])):
            displaced = child[position]
            place = places[np.uint16(mate[position])]
            child[np.uint16(place)], places[np.uint16(displaced)] = displaced, place
            child[position] = mate[position]
