"""Iterated local search for asymmetric tours (after Kanellakis and Papadimitriou, 1980).

A *swap* cuts the tour after cities a, b and c, met in that order, and exchanges the two segments between the
cuts. Nothing is reversed, so only three distances change. The local search makes *chains* of swaps, in the
manner of Lin and Kernighan. A *kick* of a few random swaps takes the tour out of a local optimum.
"""

import math
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.context import EVALUATIONS, Context, halted
from flowshop.evaluation.kernels.moves import copy
from flowshop.evaluation.kernels.random_numbers import below, uniform
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.solution import JOB, Sequence, Sequences

_DEPTH = 25  # swaps in a chain
# The cells of a tour's `state`: the lengths of the best and the accepted tour, the number of cities on the
# stack, and the number of the current chain.
_BEST, _CURRENT, _WAITING, _CHAIN = range(4)


class Tour(NamedTuple):
    """The state of one thread's search."""

    distances: Ticks
    nearest: Sequences  # each city's likeliest successors
    cities: Sequence  # the tour being changed
    positions: Sequence  # where each city stands in `cities`
    accepted: Sequence  # the tour to go back to if a kick is rejected
    best: Sequence
    spare: Sequence  # scratch space
    waiting: Sequence  # a stack of the cities to start a chain from
    listed: Sequence  # 1 for a city on that stack
    joined: Ticks  # the last chain that gave each city its successor
    cuts: Sequences  # the chain's swaps
    state: Ticks

    def sequence(self) -> Sequence:
        """Return the best tour as a sequence of jobs, without the extra city."""
        return np.roll(self.best, -int(self.best.argmax()))[1:]

    def length(self) -> int:
        """Return the length of the best tour."""
        return int(self.state[_BEST])


def nearest_cities(distances: Ticks, count: int) -> Sequences:
    """Return the `count` nearest successors of each city, nearest first."""
    return np.array([row.argsort(kind="stable")[: min(count, len(row) - 1)] for row in distances], JOB)


def make_tour(distances: Ticks, nearest: Sequences, sequence: Sequence) -> Tour:
    """Return a search that starts from a sequence, with every city on the stack."""
    size = len(distances)
    cities = np.append(sequence, size - 1).astype(JOB)
    length = int(distances[cities, np.roll(cities, -1)].sum())
    accepted, best, spare, waiting = (cities.copy() for _ in range(4))
    return Tour(
        distances=distances,
        nearest=nearest,
        cities=cities,
        positions=cities.argsort().astype(JOB),
        accepted=accepted,
        best=best,
        spare=spare,
        waiting=waiting,
        listed=np.ones(size, JOB),
        joined=np.zeros(size, np.int64),
        cuts=np.zeros((_DEPTH, 3), JOB),
        state=np.array([length, length, size, 0]),
    )


@kernel
def iterate_kicks(context: Context, tour: Tour, kicks: int, temperature: float) -> int:
    """Kick the tour, improve it, and accept or undo the result by the Metropolis criterion. Repeat.

    Return how many kicks were made: `kicks`, or fewer after a halt. A new tour is improved without a kick
    first.
    """
    state = tour.state
    for made in range(kicks):
        if halted(context):
            return made
        loss = 0 if state[_WAITING] else _kick(context, tour)
        while state[_WAITING]:
            state[_WAITING] -= 1
            city = tour.waiting[state[_WAITING]]
            tour.listed[city] = 0
            loss -= _chain(tour, city)
        context.control[EVALUATIONS] += 1
        if loss <= -temperature * math.log(1 - uniform(context)):
            copy(tour.cities, tour.accepted)
            state[_CURRENT] += loss
            if state[_CURRENT] < state[_BEST]:
                copy(tour.cities, tour.best)
                state[_BEST] = state[_CURRENT]
        else:
            for position, city in enumerate(tour.accepted):
                tour.cities[position], tour.positions[city] = city, position
    return kicks


@inline
def _kick(context: Context, tour: Tour) -> int:
    """Make up to three random swaps that each bring in a short arc. Return how much longer the tour is."""
    size, loss = len(tour.cities), 0
    a = below(context, size)
    for _ in range(3):
        b = _before(tour, tour.nearest[a, below(context, tour.nearest.shape[1])])
        reach = _steps_between(tour, a, b)
        if reach:
            c = tour.cities[(tour.positions[b] + 1 + below(context, size - reach - 1)) % size]
            loss -= _gain(tour, a, b, c)
            _push(tour, a, b, c)
            _swap(tour, a, b, c)
            a = c
    return loss


@kernel
def _chain(tour: Tour, a: int) -> int:
    """Make a chain of swaps from city `a`, undo those after its best tour, and return the gain.

    Each swap starts at the last cut of the one before. The chain goes on while its gain, without the arc that
    closes the tour, exceeds the best gain so far. It never cuts an arc that it has added for good.
    """
    distances, joined = tour.distances, tour.joined
    tour.state[_CHAIN] += 1
    chain = tour.state[_CHAIN]
    gain = 0
    best_gain = 0
    kept = 0
    depth = 0
    while depth < _DEPTH:
        credit = gain + distances[a, _after(tour, a)]
        best_open_gain = best_gain
        best_b = -1
        best_c = -1
        for after_b in tour.nearest[a]:
            first = credit - distances[a, after_b]
            b = _before(tour, after_b)
            if first <= best_gain:
                break
            if b == a or joined[b] == chain:
                continue
            for after_c in tour.nearest[b]:
                second = first + distances[b, after_b] - distances[b, after_c]
                c = _before(tour, after_c)
                if second <= best_gain:
                    break
                if _steps_between(tour, a, c) > _steps_between(tour, a, b) and joined[c] != chain:
                    open_gain = second + distances[c, after_c]
                    if open_gain > best_open_gain:
                        best_open_gain, best_b, best_c = open_gain, b, c
        if best_b < 0:
            break
        gain += _gain(tour, a, best_b, best_c)
        _swap(tour, a, best_b, best_c)
        tour.cuts[depth, 0], tour.cuts[depth, 1], tour.cuts[depth, 2] = a, best_b, best_c
        joined[a] = joined[best_b] = chain
        a, depth = best_c, depth + 1
        if gain > best_gain:
            best_gain, kept = gain, depth
    for cut in tour.cuts[kept:depth][::-1]:
        _swap(tour, int(cut[0]), int(cut[2]), int(cut[1]))
    for cut in tour.cuts[:kept]:
        _push(tour, cut[0], cut[1], cut[2])
    return best_gain


@inline
def _gain(tour: Tour, a: int, b: int, c: int) -> int:
    """Return how much shorter the swap at a, b and c would make the tour."""
    distances = tour.distances
    after_a = _after(tour, a)
    after_b = _after(tour, b)
    after_c = _after(tour, c)
    removed = distances[a, after_a] + distances[b, after_b] + distances[c, after_c]
    return int(removed - distances[a, after_b] - distances[b, after_c] - distances[c, after_a])


@kernel
def _swap(tour: Tour, a: int, b: int, c: int) -> None:
    """Make the swap at a, b and c.

    Exchanging any two of a circle's three segments gives the same tour, so the longest stays in place.
    """
    size = len(tour.cities)
    cities = tour.cities
    first = _steps_between(tour, a, b)
    second = _steps_between(tour, b, c)
    third = _steps_between(tour, c, a)
    if first > max(second, third):
        a, first, second = b, second, third
    elif second > third:
        a, first, second = c, third, first
    position = start = tour.positions[a] + 1
    for offset in range(first + second):
        position -= size * (position >= size)
        tour.spare[offset + second if offset < first else offset - first] = cities[position]
        position += 1
    for city in tour.spare[: first + second]:
        start -= size * (start >= size)
        cities[start], tour.positions[city] = city, start
        start += 1


@inline
def _push(tour: Tour, a: int, b: int, c: int) -> None:
    """Put three cities on the stack of those to start a chain from, unless they are on it."""
    for city in (np.int64(a), np.int64(b), np.int64(c)):
        if not tour.listed[city]:
            tour.listed[city], tour.waiting[tour.state[_WAITING]] = 1, city
            tour.state[_WAITING] += 1


@inline
def _after(tour: Tour, city: int) -> int:
    return int(tour.cities[tour.positions[city] + 1 - len(tour.cities)])


@inline
def _before(tour: Tour, city: int) -> int:
    return int(tour.cities[tour.positions[city] - 1])


@inline
def _steps_between(tour: Tour, city: int, other: int) -> int:
    """Return how many steps along the tour lead from one city to another."""
    steps = tour.positions[other] - tour.positions[city]
    return int(steps + len(tour.cities) * (steps < 0))
