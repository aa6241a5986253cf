"""Bounds and proofs against brute force, under every objective and line rule."""

import model
import numpy as np
import pytest
from hypothesis import given, strategies

from flowshop.evaluation import Instance, load_instance
from flowshop.evaluation.bounds import lower_bound
from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.rules import Blocking, Changeovers, Waiting
from flowshop.evaluation.problem import make_problem

# A poor first sequence and no local search, so that the tree has to find the optimum itself.
EXACT = ("algorithm=exact", "initialization=given", "local_search=[]", "stop.seconds=null")
BEAM = ("algorithm=beam", "initialization=given", "stop.seconds=null", "stop.iterations=12")


@pytest.mark.slow_except("-makespan", "-flowtime")
@pytest.mark.parametrize("objective", model.OBJECTIVES, ids=str)
@pytest.mark.parametrize("rules", model.RULE_SETS, ids="+".join)
def test_exact_and_beam_prove_the_optimum(solved, objective, rules):
    for seed in range(4):
        problem = model.random_problem(6, 2 + seed, seed, objective, rules)
        optimum = model.optimum(problem)
        assert lower_bound(problem.goal, problem) <= optimum
        for search in (
            solved(problem, *EXACT, bound=0),
            solved(problem, *EXACT, bound=0, threads=3),
            solved(problem, *BEAM, bound=0),
        ):
            assert (search.best_value, search.bound.value) == (optimum, optimum)


@pytest.mark.slow
@given(model.problems(most_jobs=6, most_machines=5), strategies.integers(1, 6))
def test_a_run_cut_short_has_a_valid_bound(solved, problem, iterations):
    optimum = model.optimum(problem)
    for overrides in (EXACT, (*BEAM[:3], "loop.beam.width=1", "loop.beam.growth=2")):
        search = solved(problem, *overrides, f"stop.iterations={iterations}")
        assert search.bound.value <= optimum <= search.best_value


@pytest.mark.parametrize("guide", ["alpha", "walpha", "gap", "path"])
def test_every_guide_reaches_what_branch_and_bound_proves(solved, guide):
    for seed in range(3):
        problem = model.random_problem(12, 8, seed, top=99)
        exact, beam = solved(problem, *EXACT, threads=2), solved(problem, *BEAM, f"guide={guide}")
        assert exact.bound.value == exact.best_value == beam.best_value == beam.bound.value


@pytest.mark.slow
def test_times_too_fine_for_a_guide_are_still_proven_exactly(solved):
    """Guides are 32-bit floats, in which these jobs all look the same."""
    for seed in range(5):
        times = 10**12 + np.random.default_rng(seed).integers(0, 50, (6, 3))
        problem = make_problem(Instance(times), "flowtime")
        for overrides in (EXACT, BEAM):
            search = solved(problem, *overrides)
            assert search.best_value == search.bound.value == model.optimum(problem)


TIMES = [[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]
FAMILIES = Changeovers(np.array([[[0, 3], [3, 0]]]), groups=np.array([0, 1, 0, 1]))


@pytest.mark.slow_except("line0-*")
@pytest.mark.parametrize(
    ("line", "in_order", "optimum"),
    [
        (make_line(), 22, 20),
        (make_line(Blocking()), 22, 21),
        (make_line(Waiting(np.zeros((4, 2), int))), 23, 21),
        (make_line(FAMILIES), 31, 23),
    ],
)
def test_the_example_of_the_docs(solved, line, in_order, optimum):
    problem = make_problem(Instance(TIMES), "makespan", line)
    assert solved(problem, "algorithm=evaluate").best_value == in_order
    search = solved(problem, "algorithm=auto")
    assert (search.best_value, search.bound.value, search.budget.reason) == (optimum, optimum, "optimal")


@pytest.mark.parametrize(
    ("dates", "objective", "value"),
    [
        ({"release": [0, 0, 12, 4]}, "makespan", 25),
        ({"release": [0, 0, 12, 4]}, "flowtime", 59),
        ({"due": [-5, 15, 20, 18]}, "tardiness", 21),
    ],
)
def test_the_dates_of_the_docs(solved, dates, objective, value):
    assert solved(make_problem(Instance(TIMES, **dates), objective), "algorithm=evaluate").best_value == value


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 3])
def test_flowtime_is_proven_among_many_equal_prefixes(solved, threads):
    """With times of 0 to 3, prefixes often tie, and the memory must keep one of them."""
    for seed in range(12):
        problem = make_problem(Instance(np.random.default_rng(seed).integers(0, 4, (7, 3))), "flowtime")
        search = solved(problem, *EXACT, bound=0, threads=threads)
        assert search.best_value == search.bound.value == model.optimum(problem)


@pytest.mark.slow
def test_the_flowtime_of_twenty_jobs_is_proven(solved):
    search = solved(make_problem(load_instance("ta002"), "flowtime"), *EXACT, "stop.iterations=2000")
    assert search.best_value == search.bound.value == 15151
