"""The compiled operators give exactly what a plain Python version of each gives."""

import functools
import itertools
from fractions import Fraction

import model
import numpy as np
import pytest
from hypothesis import given, strategies

from flowshop.evaluation.kernels import exchange
from flowshop.evaluation.kernels.ranking import members, rank
from flowshop.evaluation.model.solution import JOB
from flowshop.operators.crossover.pmx import pmx
from flowshop.operators.initialization.basic import random
from flowshop.operators.initialization.lr import lr
from flowshop.operators.initialization.pop_inic import pop_inic
from flowshop.operators.local_search.fpe import fpe
from flowshop.operators.local_search.rz import rz
from flowshop.operators.mutation import regeneration
from flowshop.operators.mutation.three_opt import three_opt
from flowshop.operators.mutation.tour_opt import tour_opt
from flowshop.operators.restart import k_insert, k_swap
from flowshop.operators.search import Search

OBJECTIVES = ("makespan", "flowtime", "tardiness")
CASES = [(9, 3, objective, rules) for objective in OBJECTIVES for rules in model.RULE_SETS]
LONG = [(36, 2, "makespan", ()), (36, 2, "flowtime", ())]  # more than one group of lanes


def begin(jobs, machines, objective, rules, size=1, top=30):
    """A search, its random population, and the model's value of a tuple."""
    problem = model.random_problem(jobs, machines, len(rules) + jobs, objective, rules, top)
    search = Search(problem, size=size)
    search.bound.value = -1
    return search, random(search), functools.cache(functools.partial(model.value, problem))


def tuples(sequences):
    return [tuple(row) for row in sequences.tolist()]


def moved(order, b, c, d, e):
    return order[:b] + order[d:e] + order[c:d] + order[b:c] + order[e:]


def block_moves(jobs, swap):
    for start, middle, end in itertools.combinations(range(jobs + 1), 3):
        if not swap:
            yield start, middle, middle, end
        elif end - middle >= middle - start:
            yield start, middle, end - (middle - start), end


@pytest.mark.slow_except("*'makespan', ())", "*'flowtime', ())")
@pytest.mark.parametrize("case", CASES + LONG, ids=str)
def test_rz(case):
    search, first, value = begin(*case)
    (order,) = tuples(first)
    for job in order:
        rest = tuple(other for other in order if other != job)
        order = min([order, *((*rest[:at], job, *rest[at:]) for at in range(len(order)))], key=value)
    assert tuples(rz(search, first, repeat=False)) == [order]
    settled = rz(search, first)
    assert tuples(rz(search, settled, repeat=False)) == tuples(settled)


@pytest.mark.slow_except("*'makespan', ())", "*'flowtime', ())")
@pytest.mark.parametrize("case", CASES + LONG, ids=str)
def test_fpe(case):
    search, first, value = begin(*case)
    (order,) = tuples(first)
    for early, late in itertools.combinations(range(len(order)), 2):
        order = min(order, moved(order, early, early + 1, late, late + 1), key=value)
    assert tuples(fpe(search, first, repeat=False)) == [order]
    settled = fpe(search, first)
    assert tuples(fpe(search, settled, repeat=False)) == tuples(settled)


@pytest.mark.slow_except("(9, 3, 'makespan', ())")
@pytest.mark.parametrize("case", [*CASES, *LONG, (9, 3, "flowtime", (), 1, 10**6)], ids=str)
def test_exchanges_of_blocks_are_scored_exactly(case):
    search, first, value = begin(*case)
    (order,), base = tuples(first), exchange.make_base(search.context)
    assert exchange.rebase(search.context, base, first[0]) == value(order)
    for lowest, highest in ((0, len(order)), (2, 7)):
        b, c, d, e = np.sort(search.random.integers(lowest, highest - 1, (4, 32)), axis=0)
        base.cuts[:] = b, c + 1, d + 1, e + 2
        exchange.score_moves(search.context, base, first[0])
        assert search.context.scratch.values.tolist() == [value(moved(order, *cuts)) for cuts in base.cuts.T]


@pytest.mark.slow_except("*'makespan', ())-*")
@pytest.mark.parametrize("reach", [3, 100])
@pytest.mark.parametrize("case", CASES[::3], ids=str)
def test_three_opt_sweeps_the_best_row_only(case, reach):
    search, first, value = begin(*case, size=3)
    expected = tuples(first)
    row = expected.index(min(expected, key=value))
    for cuts in block_moves(9, swap=False):
        if cuts[3] - cuts[0] <= reach:
            expected[row] = min(expected[row], moved(expected[row], *cuts), key=value)
    assert tuples(three_opt(search, first, reach=reach)) == expected


@pytest.mark.slow_except("*'makespan', ())-*")
@pytest.mark.parametrize("restart", [k_insert, k_swap])
@pytest.mark.parametrize("case", CASES[::4], ids=str)
def test_restarts(case, restart):
    search, first, value = begin(*case, size=4)
    population, swept = sorted(tuples(first), key=value), set()
    for place in range(4):
        order = population[place]
        if order not in swept:
            swept.add(order)
            for cuts in block_moves(9, restart is k_swap):
                neighbour = moved(order, *cuts)
                order = neighbour if value(neighbour) < value(population[0]) else order
                population = sorted(dict.fromkeys([*population, neighbour]), key=value)[:4]
    assert tuples(restart(search, search.evaluate(first)).sequences) == population
    assert search.best_value == value(population[0])


@given(
    strategies.lists(strategies.permutations(range(4)), min_size=1, max_size=40),
    strategies.integers(1, 9) | strategies.just(600),
    strategies.sampled_from(["none", "sequences", "values"]),
    strategies.sampled_from([1, 10**12]),
)
def test_ranking(orders, size, distinct, scale):
    def value(order):
        return order[0] * order[1] * scale

    firsts = {}
    for row, order in enumerate(map(tuple, orders)):
        firsts.setdefault({"none": row, "sequences": order, "values": value(order)}[distinct], order)
    expected = list(itertools.islice(itertools.cycle(sorted(firsts.values(), key=value)), size))
    sequences, values = members(rank(np.array(orders, JOB), np.array([*map(value, orders)]), size, distinct))
    assert tuples(sequences) == expected
    assert values.tolist() == [*map(value, expected)]


@pytest.mark.parametrize("distinct", ["sequences", "values"])
def test_shuffled_ties_depend_on_the_shuffle_and_not_on_the_order_of_arrival(distinct):
    orders = np.array([*itertools.permutations(range(5))] * 2, JOB)
    kept = []
    for shuffle, rows in ((1, orders), (1, orders[::-1].copy()), (2, orders)):
        sequences, values = members(rank(rows, rows[:, 0].astype(np.int64), 30, distinct, shuffle))
        assert values.tolist() == sequences[:, 0].tolist()
        assert values.tolist() == ([0] * 24 + [1] * 6 if distinct == "sequences" else [0, 1, 2, 3, 4] * 6)
        assert len(set(tuples(sequences))) == (30 if distinct == "sequences" else 5)
        kept.append(tuples(sequences))
    assert kept[0] == kept[1] != kept[2]


def test_regeneration(monkeypatch):
    search, first, value = begin(13, 3, "makespan", (), size=5)
    best, expected = tuples(search.evaluate(first).best().sequences)[0], []
    for order, run in itertools.product(tuples(first), range(1, 7)):
        mutant = []
        for job in order:
            if job not in mutant:
                mutant += [each for each in best[best.index(job) :] if each not in mutant][: run + 1]
        expected.append(tuple(mutant))
    assert tuples(regeneration.regeneration(search, first, lengths="all")) == expected
    monkeypatch.setattr(regeneration, "_MOST_GENES", 13 * 7)
    thinned = regeneration.regeneration(search, first, lengths="all")
    assert tuples(thinned) == sorted(dict.fromkeys(expected), key=value)[:5]


def test_pmx_follows_the_mapping():
    search, parents, _ = begin(12, 1, "makespan", (), size=20)
    orders, expected = tuples(parents), []
    for row, parent in enumerate(orders):
        mapping = dict(zip(orders[row ^ 1][4:9], parent[4:9], strict=True))
        child = list(parent)
        for position in range(12):
            while not 4 <= position < 9 and child[position] in mapping:
                child[position] = mapping[child[position]]
        expected.append((*child[:4], *mapping, *child[9:]))
    assert tuples(pmx(search, parents, cuts="fixed")) == expected


def append(front, times):
    return list(itertools.accumulate(zip(front, times, strict=True), _step, initial=0))[1:]


def _step(end, machine):
    return max(end, machine[0]) + machine[1]


def test_lr():
    search, _, value = begin(12, 4, "flowtime", (), top=99)
    times = search.problem.times.tolist()

    def ranked(placed):
        front = functools.reduce(append, (times[job] for job in placed), [0] * 4)
        left, keys = [job for job in range(12) if job not in placed], []
        for job in left:
            after = append(front, times[job])
            weights = [4 / (machine + Fraction(len(placed) * (4 - machine), 10)) for machine in (2, 3, 4)]
            idle = sum(weights[at] * max(after[at] - front[at + 1], 0) for at in range(3))
            others = [times[other] for other in left if other != job] or [[0] * 4]
            mean = [Fraction(sum(column), len(others)) for column in zip(*others, strict=True)]
            keys.append(((len(left) - 2) * idle + after[-1] + append(after, mean)[-1], idle, job))
        return [job for *_, job in sorted(keys)]

    built = [
        functools.reduce(lambda so_far, _: (*so_far, ranked(so_far)[0]), range(11), (first,))
        for first in ranked(())
    ]
    for starts in (1, 3, 12):
        assert tuples(lr(search, starts=starts)) == [min(built[:starts], key=value)]


def test_pop_inic():
    search, _, value = begin(8, 3, "makespan", (), size=10)
    times, candidates = search.problem.times.tolist(), []
    for first in range(8):
        chain, front = [first], append([0] * 3, times[first])
        while len(chain) < 8:
            left = [job for job in range(8) if job not in chain]
            chain.append(min((append(front, times[job])[-1] - times[job][-1], job) for job in left)[1])
            front = append(front, times[chain[-1]])
        candidates += [(*chain[turn:], *chain[:turn]) for turn in range(8)]
    assert tuples(pop_inic(search)) == sorted(dict.fromkeys(candidates), key=value)[:10]


@pytest.mark.parametrize("seed", range(5))
def test_tour_opt_ends_where_no_exchange_of_blocks_shortens_the_tour(seed):
    problem = model.random_problem(9, 4, seed)
    times, start = problem.times.tolist(), problem.random_orders(1).astype(np.int16)

    def length(tour):
        steps = zip(tour, tour[1:] + tour[:1], strict=True)
        return sum(abs(times[one][at + 1] - times[other][at]) for one, other in steps for at in range(3))

    tour = tour_opt(Search(problem), start)[0].tolist()
    assert tour[0] == start[0, 0] and length(tour) < length(start[0].tolist())
    for b, c, d in itertools.combinations(range(1, 10), 3):
        assert length(tour[:b] + tour[c:d] + tour[b:c] + tour[d:]) >= length(tour)
