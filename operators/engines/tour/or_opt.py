"""Iterated chains of segment swaps, for asymmetric tours (after Kanellakis and Papadimitriou, 1980).

A swap cuts the tour after cities a, b and c, met in that order, and exchanges the two segments between
the cuts. Nothing is reversed, so only three distances change.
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
_BEST, _CURRENT, _WAITING, _CHAIN = range(4)


class Tour(NamedTuple):
    distances: Ticks
    nearest: Sequences  # each city's likeliest successors
    cities: Sequence
    place: Sequence  # where each city stands in `cities`
    accepted: Sequence
    best: Sequence
    spare: Sequence
    waiting: Sequence  # a stack of the cities to start a chain from
    listed: Sequence  # 1 for a city on that stack
    joined: Ticks  # the last chain that gave each city its successor
    cuts: Sequences  # the chain's swaps
    state: Ticks

    def sequence(self) -> Sequence:
        return np.roll(self.best, -int(self.best.argmax()))[1:]

    def length(self) -> int:
        return int(self.state[_BEST])


def nearest_cities(distances: Ticks, count: int) -> Sequences:
    return np.array([row.argsort(kind="stable")[: min(count, len(row) - 1)] for row in distances], JOB)


def make_tour(distances: Ticks, nearest: Sequences, sequence: Sequence) -> Tour:
    size = len(distances)
    cities = np.append(sequence, size - 1).astype(JOB)
    length = int(distances[cities, np.roll(cities, -1)].sum())
    accepted, best, spare, waiting = (cities.copy() for _ in range(4))
    return Tour(
        distances=distances,
        nearest=nearest,
        cities=cities,
        place=cities.argsort().astype(JOB),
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
def wander(context: Context, tour: Tour, kicks: int, temperature: float) -> int:
    """Kick the tour, mend it, and accept or undo that, `kicks` times. Returns how many were made."""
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
            for at, city in enumerate(tour.accepted):
                tour.cities[at], tour.place[city] = city, at
    return kicks


@inline
def _kick(context: Context, tour: Tour) -> int:
    """A few random swaps, each bringing in a likely step. Returns how much longer the tour is."""
    size, loss = len(tour.cities), 0
    a = below(context, size)
    for _ in range(3):
        b = _before(tour, tour.nearest[a, below(context, tour.nearest.shape[1])])
        reach = _ahead(tour, a, b)
        if reach:
            c = tour.cities[(tour.place[b] + 1 + below(context, size - reach - 1)) % size]
            loss -= _gain(tour, a, b, c)
            _wake(tour, a, b, c)
            _swap(tour, a, b, c)
            a = c
    return loss


@kernel
def _chain(tour: Tour, a: int) -> int:
    """Swap on while there is a gain before closing the tour, and keep the best prefix. Returns its gain."""
    distances, joined = tour.distances, tour.joined
    tour.state[_CHAIN] += 1
    chain, gain, most, kept, depth = tour.state[_CHAIN], 0, 0, 0, 0
    while depth < _DEPTH:
        credit, top, best_b, best_c = gain + distances[a, _after(tour, a)], most, -1, -1
        for after_b in tour.nearest[a]:
            first, b = credit - distances[a, after_b], _before(tour, after_b)
            if first <= most:
                break
            if b == a or joined[b] == chain:
                continue
            for after_c in tour.nearest[b]:
                second, c = first + distances[b, after_b] - distances[b, after_c], _before(tour, after_c)
                if second <= most:
                    break
                if _ahead(tour, a, c) > _ahead(tour, a, b) and joined[c] != chain:
                    open_gain = second + distances[c, after_c]
                    if open_gain > top:
                        top, best_b, best_c = open_gain, b, c
        if best_b < 0:
            break
        gain += _gain(tour, a, best_b, best_c)
        _swap(tour, a, best_b, best_c)
        tour.cuts[depth, 0], tour.cuts[depth, 1], tour.cuts[depth, 2] = a, best_b, best_c
        joined[a] = joined[best_b] = chain
        a, depth = best_c, depth + 1
        if gain > most:
            most, kept = gain, depth
    for cut in tour.cuts[kept:depth][::-1]:
        _swap(tour, int(cut[0]), int(cut[2]), int(cut[1]))
    for cut in tour.cuts[:kept]:
        _wake(tour, cut[0], cut[1], cut[2])
    return most


@inline
def _gain(tour: Tour, a: int, b: int, c: int) -> int:
    between, x, y, z = tour.distances, _after(tour, a), _after(tour, b), _after(tour, c)
    return int(between[a, x] + between[b, y] + between[c, z] - between[a, y] - between[b, z] - between[c, x])


@kernel
def _swap(tour: Tour, a: int, b: int, c: int) -> None:
    """Exchanging any two of a circle's three segments gives the same tour, so the longest stays."""
    size, cities = len(tour.cities), tour.cities
    first, second, third = _ahead(tour, a, b), _ahead(tour, b, c), _ahead(tour, c, a)
    if first > max(second, third):
        a, first, second = b, second, third
    elif second > third:
        a, first, second = c, third, first
    at = start = tour.place[a] + 1
    for offset in range(first + second):
        at -= size * (at >= size)
        tour.spare[offset + second if offset < first else offset - first] = cities[at]
        at += 1
    for city in tour.spare[: first + second]:
        start -= size * (start >= size)
        cities[start], tour.place[city] = city, start
        start += 1


@inline
def _wake(tour: Tour, a: int, b: int, c: int) -> None:
    for city in (np.int64(a), np.int64(b), np.int64(c)):
        if not tour.listed[city]:
            tour.listed[city], tour.waiting[tour.state[_WAITING]] = 1, city
            tour.state[_WAITING] += 1


@inline
def _after(tour: Tour, city: int) -> int:
    return int(tour.cities[tour.place[city] + 1 - len(tour.cities)])


@inline
def _before(tour: Tour, city: int) -> int:
    return int(tour.cities[tour.place[city] - 1])


@inline
def _ahead(tour: Tour, city: int, other: int) -> int:
    """How many steps lead from a city to another."""
    steps = tour.place[other] - tour.place[city]
    return int(steps + len(tour.cities) * (steps < 0))
