import itertools

import model
import numpy as np
import pytest
from hypothesis import given, settings

from flowshop.evaluation import Instance
from flowshop.evaluation.compiler import transpose
from flowshop.evaluation.compiler.lanes import empty_lanes
from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.kernels import insertion, scoring
from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.solution import JOB
from flowshop.evaluation.packing import make_context
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search import Search


def scores(context, orders):
    values = np.zeros(len(orders), np.int64)
    scoring.score(context, np.array(orders, JOB), values)
    return values.tolist()


def orders(problem, count):
    random = np.random.default_rng(1)
    return [random.permutation(problem.jobs).tolist() for _ in range(count)]


def insertions(problem, order, source):
    rest = order[:source] + order[source + 1 :]
    return [model.value(problem, [*rest[:at], order[source], *rest[at:]]) for at in range(len(order))]


def check_insertion(problem):
    order = orders(problem, 1)[0]
    expected, moved = insertions(problem, order, len(order) - 1), np.array(order, JOB)
    assert insertion.insert_last(make_context(problem), moved, False) == min(expected)
    ties = [at for at, value in enumerate(expected) if value == min(expected)]
    assert moved.tolist().index(order[-1]) == ties[-1 if "late_jobs" in problem.objective else 0]


@pytest.mark.parametrize("dtype", [np.uint16, np.uint32, np.uint64])
def test_gather_and_scatter_transpose(dtype):
    table = np.arange(40 * 24, dtype=dtype).reshape(40, 24)
    rows, lanes, back = np.arange(39, 7, -1, dtype=JOB), empty_lanes(24, dtype=dtype), np.zeros_like(table)
    transpose.gather(table, rows, 24, lanes)
    transpose.scatter(lanes, back, 3)
    assert np.array_equal(lanes.T, table[rows])
    assert np.array_equal(back[3:35], table[rows])


@given(model.problems(12))
@settings(max_examples=150)
def test_scores_and_schedules_match_the_model(problem):
    population = orders(problem, 33)
    expected = [model.value(problem, order) for order in population]
    assert scores(make_context(problem), population) == expected
    assert scores(make_context(problem), population[:3]) == expected[:3]
    assert Schedule(problem, population[0]).measure() == expected[0]


@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
@pytest.mark.parametrize(("jobs", "machines"), [(1, 21), (31, 4), (32, 5), (33, 12), (64, 13), (70, 20)])
def test_scores_where_stretches_of_jobs_and_blocks_of_machines_end(objective, jobs, machines):
    problem = model.random_problem(jobs, machines, 0, objective)
    population = orders(problem, 35)
    assert scores(make_context(problem), population) == [model.value(problem, order) for order in population]


@given(model.problems(70, 6))
@settings(max_examples=100)
def test_insertion_finds_the_best_position(problem):
    check_insertion(problem)


@pytest.mark.parametrize("rules", model.RULE_SETS)
@pytest.mark.parametrize("prefer_slack", [False, True])
@pytest.mark.parametrize("objective", ["makespan", "max_lateness"])
def test_each_lane_of_a_scan_finds_its_best_other_position(objective, rules, prefer_slack):
    problem = model.random_problem(11, 5, 3, objective, rules)
    context, order = make_context(problem), orders(problem, 1)[0]
    moves = context.scratch.moves
    moves[insertion.SOURCE] = np.arange(32) % 11
    insertion.scan_makespan(context, np.array(order, JOB), False, prefer_slack)
    for source, target, span in moves[:3].T.tolist():
        expected = insertions(problem, order, source)
        assert target != source
        assert span == expected[target] == min(expected[:source] + expected[source + 1 :])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("top", "dtype", "objective", "rules"),
    [(10**5, np.uint32, "makespan", ()), (10**13, np.uint64, model.EVERYTHING, model.RULE_SETS[-1])],
)
def test_large_times_get_wide_lanes(top, dtype, objective, rules):
    problem = model.random_problem(5, 3, 1, objective, rules, top)
    context, everything = make_context(problem), list(itertools.permutations(range(5)))
    assert context.table.dtype == dtype
    assert scores(context, everything) == [model.value(problem, order) for order in everything]
    check_insertion(problem)


def test_an_order_that_overflows_narrow_lanes_is_marked_not_wrapped():
    problem = make_problem(Instance([[400, 1]] * 100 + [[1, 400]] * 100), line=make_line())
    context, worst = make_context(problem), list(range(200))
    assert context.table.dtype == np.uint16
    assert scores(context, [worst, worst[::-1]]) == [UNSCORED, model.value(problem, worst[::-1])]
    assert Search(problem).evaluate(np.array([worst])).values.tolist() == [model.value(problem, worst)]
