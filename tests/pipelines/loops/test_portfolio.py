import model
import numpy as np
import pytest
from hypothesis import given

from flowshop.evaluation import Instance
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.problem import make_problem
from flowshop.operators.engines.tree.beam import Beam
from flowshop.operators.engines.tree.width_planner import WidthPlanner
from flowshop.operators.guide import alpha
from flowshop.operators.search import Search
from flowshop.pipelines.wiring.algorithm import Algorithm

COUNTED = ("stop.seconds=null", "stop.iterations=1500")


@pytest.mark.slow
@given(model.problems(most_jobs=6, most_machines=5))
def test_auto_proves_small_problems(solved, problem):
    search = solved(problem, "algorithm=auto", "stop.seconds=null", "stop.iterations=1000000")
    assert search.best_value == search.bound.value == model.optimum(problem)


@pytest.mark.slow_except("stop.stall=300-*")
@pytest.mark.parametrize("algorithm", ["auto", "ig"])
@pytest.mark.parametrize("rule", ["stop.iterations=1500", "stop.evaluations=3000000", "stop.stall=300"])
def test_counted_work_gives_the_same_sequence_on_any_number_of_threads(solved, algorithm, rule):
    problem, overrides = (
        model.random_problem(30, 15, top=99),
        (f"algorithm={algorithm}", "stop.seconds=null", rule),
    )
    first, second = (solved(problem, *overrides, threads=threads) for threads in (1, 4))
    assert first.budget.reason == rule[5:].partition("=")[0]
    assert first.best.tolist() == second.best.tolist()
    assert (first.iterations, first.counters.evaluations) == (second.iterations, second.counters.evaluations)
    assert solved(problem, *overrides, seed=1).incumbent.curve != first.incumbent.curve


def test_iterations_are_counted_exactly(solved):
    problem = model.random_problem(30, 15, top=99)
    assert solved(problem, "algorithm=ig", *COUNTED).iterations == 1500
    stalled = solved(problem, "algorithm=ig", "stop.seconds=null", "stop.stall=200")
    assert stalled.iterations == stalled.incumbent.curve[-1][1] + 200


@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
@pytest.mark.parametrize("algorithm", ["auto", "beam", "ig"])
def test_threads_share_one_best_sequence(solved, algorithm, objective):
    problem = model.random_problem(25, 12, 1, objective, top=99)
    built = solved(problem, "algorithm=neh").best_value
    search = solved(problem, f"algorithm={algorithm}", f"stop.target={int(built * 0.99)}", threads=3)
    assert search.budget.reason == "target"


def test_a_stage_goes_on_from_another_stages_best(solved, monkeypatch):
    problem = model.random_problem(60, 15, top=99)
    beam = "'beam stop.iterations=3'"
    alone = solved(problem, "algorithm=chain", f"stages=[{beam}]").best_value
    assert alone < solved(problem, "algorithm=neh").best_value
    stages, within = [], Algorithm.search_within
    monkeypatch.setattr(
        Algorithm, "search_within", lambda *given: stages.append(within(*given)) or stages[-1]
    )
    solved(problem, "algorithm=chain", f"stages=[{beam},'ig stop.iterations=1']")
    assert stages[-1].incumbent.curve[0][2] == alone


def test_a_portfolio_ends_with_its_last_stage(solved):
    search = solved(model.random_problem(30, 15), "algorithm=auto", "stages=[neh,'ig stop.iterations=5']")
    assert (search.iterations, search.budget.reason) == (6, None)


def test_equal_jobs_do_not_starve_a_wide_beam(solved):
    problem = make_problem(Instance(np.repeat([[4, 9, 2], [7, 1, 5]], 7, axis=0)), "flowtime")
    overrides = ("algorithm=beam", "initialization=given", "loop.beam.width=5000", "stop.iterations=1")
    assert solved(problem, *overrides).best_value < model.value(problem, range(14))


def test_a_beam_stays_within_its_memory(solved):
    overrides = ("algorithm=beam", "stop.seconds=null", "stop.iterations=50", "loop.beam.megabytes=1")
    search = solved(model.random_problem(30, 15, 0, "flowtime"), *overrides)
    assert search.budget.reason == "memory"
    assert search.iterations < 50


@pytest.mark.parametrize(
    ("overrides", "reason"),
    [(("algorithm=beam", "guide=gap"), "ranks by makespan"), (("algorithm=tour",), "line.max_wait=0")],
)
def test_a_method_that_does_not_apply_is_refused(solved, overrides, reason):
    with pytest.raises(InputError, match=reason):
        solved(model.random_problem(5, 3, objective="flowtime"), *overrides)


def test_a_share_is_checked_before_the_search(solved):
    with pytest.raises(InputError, match=r"loop\.portfolio\.shares\.beam must be a number from 0"):
        solved(model.random_problem(5, 3), "loop.portfolio.shares.beam=-1")


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_threads_lose_no_child(objective):
    """With nothing to beat and room for all, the last level has every order once."""
    search = Search(model.random_problem(8, 10, 0, objective, top=99), threads=3)
    beam, planner, counts = Beam(search), WidthPlanner(search), []
    planner.record_call = lambda starts, _: counts.append(int(starts[-1] - starts[-2]))
    leaves = beam.run(alpha(search), 50_000, 8, planner).sequences
    assert counts[-1] == 40_320 and search.evaluate(leaves).values[0] == model.optimum(search.problem)
