import json
from pathlib import Path

import model
import pytest
from hypothesis import given, settings

from flowshop.evaluation import InputWarning, Instance
from flowshop.evaluation.bounds import lower_bound
from flowshop.evaluation.problem import make_problem
from flowshop.pipelines import solve


@pytest.mark.slow
@pytest.mark.parametrize(
    ("objective", "in_order", "optimum"),
    [
        ("objective=late_jobs", 3, 1),
        ("objective=max_lateness", 16, 16),
        ("objective=changeover line.setups=changes.csv", 27, 9),
        ("objective={makespan:5,tardiness:1}", 131, 124),
        ("objective={makespan:0.5,tardiness:1} objective.tardiness=0.1", 13.1, 12.4),
    ],
)
def test_the_example(solved, abcd, objective, in_order, optimum):
    assert solved(abcd, *objective.split(), "algorithm=evaluate")["value"] == in_order
    best = solved(abcd, *objective.split(), "algorithm=auto", "output=plan")
    assert (best["value"], best["lower_bound"], best["optimal"]) == (optimum, optimum, True)
    assert (best["objectives"], best["front"]) == ([best["objective"]], None)
    assert (
        solved(abcd, f"objective={best['objective']}", *objective.split()[1:], "algorithm=exact")["value"]
        == optimum
    )
    assert json.loads(Path("plan/result.json").read_text()) == best


@pytest.mark.slow
@given(model.problems(6, 4))
@settings(max_examples=150)
def test_no_bound_is_above_the_optimum(problem):
    assert 0 <= lower_bound(problem.goal, problem) <= model.optimum(problem)


def test_lateness_may_be_negative_and_so_may_its_target():
    shop = Instance([[1.5, 2], [2, 1]], due=[10, 20.25])
    result = solve(shop, "objective=max_lateness", "tracking.enabled=false", "output=plan")
    assert (result.value, result.lower_bound) == (-6.5, -6.5)
    assert "every job is early" in Path("plan/report.html").read_text(encoding="utf-8")
    problem = make_problem(shop, "max_lateness")
    assert [problem.value(problem.value_ticks(target)) for target in (-6.5, -6.501)] == [-6.5, -6.51]


def test_a_sum_is_exact_in_mixed_decimals():
    shop = Instance([[1.25, 2], [2, 1.1]], due=[3, 4], weights=[0.5, 2])
    weights = "objective={makespan:0.3,late_jobs:10,flowtime:2,max_lateness:1}"
    assert solve(shop, weights, "algorithm=evaluate", "tracking.enabled=false").value == 47.305


def test_weights_with_too_many_digits_are_rounded_aloud():
    with pytest.warns(InputWarning, match="were rounded"):
        problem = make_problem(Instance([[10**6, 2]]), {"makespan": 1 / 3, "flowtime": 1})
    assert problem.value(model.value(problem, [0])) == pytest.approx(1_000_002 * 4 / 3)


@pytest.mark.parametrize(
    ("objective", "message"),
    [
        ("late_jobs", "needs due dates"),
        ("[makespan,max_lateness]", "needs due dates"),
        ("changeover", "needs changeover times"),
        ("{makespan:1,flowtim:2}", "Did you mean 'flowtime'"),
        ("{makespan:-1}", "must be a number from 0"),
        ("{makespan:a}", "must be a number from 0"),
        ("{makespan:{a:1}}", "must be a number from 0"),
        ("{makespan:0}", "a weight above 0"),
        ("{}", "a weight above 0"),
        ("{makespan:1e30,flowtime:1}", "64 bits"),
        ("[]", "two or three"),
        ("[makespan,flowtime,tardiness,late_jobs]", "two or three"),
        ("[makespan,makespan]", "twice"),
        ("null", "Unknown objective"),
        ("makespan objective.flowtime=2", "no weight or parameter"),
        ("makespan stop.target=-1", "from 0"),
    ],
)
def test_refusals(flowshop, objective, message):
    status, _, err = flowshop("instance=ta001", *f"objective={objective}".split())
    assert (status, message in err) == (2, True), err
