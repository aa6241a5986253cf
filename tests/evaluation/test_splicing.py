import itertools

import model
import numpy as np
import pytest

from flowshop.evaluation.kernels.splicing import make_joints, splice
from flowshop.evaluation.model.solution import JOB
from flowshop.evaluation.packing import make_context
from flowshop.operators.local_search.insertion import insertion
from flowshop.operators.search import Search


def exchanges(order):
    """Of adjacent blocks, where those and the rest each have two jobs or more."""
    for start, middle, end in itertools.combinations(range(len(order) + 1), 3):
        if min(middle - start, end - middle, len(order) - end + start) > 1:
            yield order[:start] + order[middle:end] + order[start:middle] + order[end:]


def spliced(problem, seed):
    context, order = make_context(problem), np.random.default_rng(seed).permutation(problem.jobs).astype(JOB)
    return order.tolist(), splice(context, make_joints(problem, context), order), order.tolist()


@pytest.mark.slow_except("0", "1")
@pytest.mark.parametrize("seed", range(12))
def test_without_waiting_the_estimates_find_the_best_exchange(seed):
    problem = model.random_problem(34 if seed < 2 else 12, 3, seed, rules=("no_wait",))
    before, value, after = spliced(problem, seed)
    assert value == model.value(problem, after)
    assert value <= min(model.value(problem, order) for order in [before, *exchanges(before)])


@pytest.mark.parametrize("rules", [("blocking",), ("waits", "blocking", "release")])
@pytest.mark.parametrize("jobs", [8, 31, 32, 70])
def test_an_exchange_is_made_only_if_it_truly_gains(jobs, rules):
    problem = model.random_problem(jobs, 5, jobs, rules=rules)
    for seed in range(10):
        before, value, after = spliced(problem, seed)
        assert sorted(after) == list(range(jobs))
        assert value == model.value(problem, after)
        assert after == before or value < model.value(problem, before)


@pytest.mark.parametrize(
    ("objective", "rules"),
    [
        ("makespan", ()),
        ("flowtime", ("blocking",)),
        ("max_lateness", ("blocking",)),
        ("makespan", ("blocking", "setups")),
    ],
)
def test_no_estimates_are_made_where_they_would_mislead(objective, rules):
    problem = model.random_problem(20, 4, 0, objective, rules)
    assert make_joints(problem, make_context(problem)) is None


def test_blocks_take_a_descent_further():
    problem, totals = model.random_problem(60, 4, 1, rules=("blocking",)), {}
    starts = np.random.default_rng(0).random((20, 60)).argsort().astype(JOB)
    for blocks in (False, True):
        search = Search(problem)
        totals[blocks] = search.evaluate(insertion(search, starts, sideways=60, blocks=blocks)).values.sum()
    assert totals[True] < 0.995 * totals[False]
