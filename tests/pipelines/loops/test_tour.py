import model
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from flowshop.operators.engines.tour.delays import delays, reduce
from flowshop.operators.search import Search

NO_WAIT = [("no_wait",), ("no_wait", "setups", "blocking")]


@pytest.mark.slow_except("3-*")
@pytest.mark.parametrize("rules", NO_WAIT)
@pytest.mark.parametrize("jobs", [1, 2, 3, 7])
def test_tours_find_the_optimum(solved, rules, jobs):
    for seed in range(4):
        problem = model.random_problem(jobs, 4, seed, rules=rules)
        search = solved(problem, "algorithm=tour", "stop.iterations=300", bound=0)
        assert search.bound.value <= model.optimum(problem) == search.best_value


@pytest.mark.parametrize("rules", NO_WAIT)
def test_a_tour_is_as_long_as_its_schedule(rules):
    for seed in range(10):
        problem = model.random_problem(12, 5, seed, rules=rules)
        order = np.random.default_rng(seed).permutation(12)
        cities = np.append(order, 12)
        assert delays(problem)[cities, np.roll(cities, -1)].sum() == model.value(problem, order.tolist())


def test_the_reduction_takes_the_best_assignment():
    problem = model.random_problem(40, 6, rules=("no_wait",))
    matrix = delays(problem)
    bounded = np.minimum(matrix, 10**9)
    assert reduce(Search(problem).context, matrix) == bounded[linear_sum_assignment(bounded)].sum()
    assert matrix.min() == 0


def test_tours_come_close_to_their_bound(solved):
    problem = model.random_problem(150, 10, rules=("no_wait",), top=99)
    search = solved(problem, "algorithm=tour", "stop.iterations=2000")
    assert search.best_value < 1.01 * search.bound.value
