"""Crossovers that keep some jobs of one parent and take the order of the others from its mate."""

from typing import Literal

import numpy as np

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import Sequence, Sequences
from flowshop.operators.crossover.pairs import Cuts, breed, middles, tails
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Probability


def one_point(
    search: Search,
    parents: Sequences,
    *,
    rate: Probability = 1,
    cuts: Cuts = "random",
    keep: Literal["head", "tail", "mixed"] = "head",
) -> Sequences:
    """Keep a parent's jobs before the cut; the rest follow in its mate's order (Reeves, 1995). Two children.

    With `keep=tail` the jobs after the cut are kept instead; with `mixed`, in the second child only.

    >>> sample.digits(one_point(sample.search(), sample.rows("123456", "645231"), cuts="fixed"))
    '123645 645123'
    >>> sample.digits(one_point(sample.search(), sample.rows("123456", "645231"), cuts="fixed", keep="mixed"))
    '123645 456231'
    """
    return breed(
        search, parents, rate, 2, _reorder, tails(search, parents, cuts), keep == "tail", keep != "head"
    )


def two_point(
    search: Search,
    parents: Sequences,
    *,
    rate: Probability = 1,
    cuts: Cuts = "random",
    keep: Literal["ends", "middle", "mixed"] = "ends",
) -> Sequences:
    """Keep a parent's two ends; the middle takes its mate's order (Murata, Ishibuchi and Tanaka, 1996).

    With `keep=middle` the middle is kept instead; with `mixed`, in the second child only.

    >>> sample.digits(two_point(sample.search(), sample.rows("123456", "645231"), cuts="fixed"))
    '124536 642351'
    >>> sample.digits(two_point(sample.search(), sample.rows("123456", "645231"), cuts="fixed", keep="mixed"))
    '124536 145236'
    """
    blocks = middles(search, parents, cuts)
    return breed(search, parents, rate, 2, _reorder, blocks, keep == "middle", keep != "ends")


def two_block(
    search: Search, parents: Sequences, *, rate: Probability = 1, cuts: Cuts = "random"
) -> Sequences:
    """Put a parent's middle block before and after the other jobs (Silva, Viana and Silva, 2020).

    The others come in the mate's order, and reversed: four children for each parent.

    >>> sample.digits(two_block(sample.search(), sample.rows("123456", "645231"), cuts="fixed"))
    '345621 345126 621345 126345 523146 523641 146523 641523'
    """
    return breed(search, parents, rate, 8, _two_block, middles(search, parents, cuts))


@kernel
def _reorder(
    parents: Sequences, children: Sequences, work: Sequences, blocks: Ticks, first: bool, second: bool
) -> None:
    """Make one child of each parent, in which the jobs of the pair's block take the mate's order.

    With `first` or `second`, that child of each pair keeps the block instead, and its other jobs take the
    mate's order.
    """
    for row in range(len(parents)):
        start = blocks[row // 2, 0]
        end = blocks[row // 2, 1]
        child = children[row]
        block_stays = second if row % 2 else first
        picked = work[1, : _pick(parents[row ^ 1], parents[row, start:end], 0 if block_stays else 1, work)]
        copy(parents[row], child)
        if block_stays:
            copy(picked[:start], child)
            copy(picked[start:], child[end:])
        else:
            copy(picked, child[start:])


@kernel
def _two_block(parents: Sequences, children: Sequences, work: Sequences, blocks: Ticks) -> None:
    """Make the four children of each parent that `two_block` describes."""
    for row in range(len(parents)):
        block = parents[row, blocks[row // 2, 0] : blocks[row // 2, 1]]
        others = work[1, : _pick(parents[row ^ 1], block, 0, work)]
        backwards = work[2, : len(others)]
        for index in range(len(others)):
            backwards[index] = others[np.uint64(len(others) - 1 - index)]
        _join(block, others, children[4 * row])
        _join(block, backwards, children[4 * row + 1])
        _join(others, block, children[4 * row + 2])
        _join(backwards, block, children[4 * row + 3])


@inline
def _pick(mate: Sequence, block: Sequence, inside: int, work: Sequences) -> int:
    """Put the jobs `inside` the block (1) or outside (0) in work[1], in the mate's order, and count them.

    Unsigned indexes spare numba's test for negative ones, and the count grows without a branch.
    """
    wanted, picked = work[0], work[1]
    for job in range(len(mate)):
        wanted[job] = 1 - inside
    for index in range(len(block)):
        wanted[np.uint16(block[index])] = inside
    count = np.uint64(0)
    for index in range(len(mate)):
        picked[count] = mate[index]
        count += np.uint64(wanted[np.uint16(mate[index])])
    return int(np.int64(count))


@inline
def _join(first: Sequence, second: Sequence, child: Sequence) -> None:
    copy(first, child)
    copy(second, child[len(first) :])
