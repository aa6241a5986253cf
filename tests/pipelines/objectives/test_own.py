import itertools
import json
from pathlib import Path

import model
import numba
import numpy as np
import pytest
from running import config

from flowshop.evaluation.model.objectives import ObjectiveFunction
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search import Search
from flowshop.pipelines.wiring.algorithm import build_algorithm

MODULE = """
import numba, numpy as np

def in_shop(start, end, price=1.0):
    return price * (end[:, -1] - start[:, 0]).sum() - 100

compiled = numba.njit(in_shop)
calls = []

def tires(start, end):
    calls.append(1)
    return 1 / (len(calls) < 40)

def gives_up(start, end):
    calls.append(1)
    return float("nan") if len(calls) > 40 else 1

@numba.njit
def picky(start, end):
    if end[3, 0] == 6 and end[2, 0] == 8 and end[0, 0] == 11:
        raise ValueError("not this one")
    return end[0, 0]

def wordy(start, end):
    return "short"

def short(start):
    return 0
"""


@pytest.fixture
def mine(abcd):
    Path("mine/objective").mkdir(parents=True)
    Path("mine/own_costs.py").write_text(MODULE)
    Path("mine/objective/stay.yaml").write_text("stay:\n  _target_: own_costs.in_shop\n  price: 0.5\n")
    return abcd, "--config-dir", "mine"


def weighed_starts(start, end):
    """It depends on every start and end, and on which job has them."""
    return ((start + 2 * end) * np.arange(1, start.size + 1).reshape(start.shape)).sum() / 7 - 3000


@pytest.mark.slow_except("weighed_starts0-rules0")
@pytest.mark.parametrize("rules", model.RULE_SETS)
@pytest.mark.parametrize("function", [weighed_starts, numba.njit(weighed_starts)])
def test_the_kernels_show_it_the_very_schedule(rules, function):
    problem = model.random_problem(7, 3, 1, {ObjectiveFunction("own", function): 2, "max_lateness": 3}, rules)
    orders = problem.random_orders(35)
    for order, ticks in zip(orders, Search(problem).evaluate(orders).values, strict=True):
        schedule = Schedule(problem, order)
        own = weighed_starts(schedule.start[order.argsort()], schedule.end[order.argsort()])
        assert problem.value(ticks) == pytest.approx(
            2 * own + 3 * (schedule.timetable.completions - problem.due).max()
        )
        assert ticks == schedule.measure()


@pytest.mark.slow_except("sa")
@pytest.mark.parametrize("name", ["auto", "hga", "pso_ls", "sa"])
def test_presets_find_its_optimum(name):
    problem = model.random_problem(5, 3, 2, ObjectiveFunction("own", weighed_starts), ("blocking",))
    algorithm = build_algorithm(
        config(f"algorithm={name}", f"stop.iterations={2000 if name == 'sa' else 20}"), problem
    )
    search = Search(problem, algorithm.stop, size=algorithm.size)
    with search.clock.running(lambda: None):  # or compiling would count as searching
        list(algorithm.steps(search))
    assert search.best_value == min(Schedule(problem, x).measure() for x in itertools.permutations(range(5)))


@pytest.mark.slow
def test_a_numba_function_runs_without_the_interpreter(monkeypatch):
    function = ObjectiveFunction("own", numba.njit(weighed_starts))
    search = Search(problem := model.random_problem(7, 3, 1, function))
    monkeypatch.setattr(ObjectiveFunction, "value", None)
    assert search.evaluate(problem.random_orders(40)).values.min() > 0


@pytest.mark.slow_except("objective=stay--76")
@pytest.mark.parametrize(
    ("overrides", "value"),
    [
        ("objective=stay", -76),
        ("objective=stay objective.stay.price=2", -4),
        ("objective=stay objective.price=2", -4),
        ("objective._target_=own_costs.in_shop", -52),
        ("+objective._target_=own_costs.compiled +objective.price=0.25", -88),
        ("objective={_target_:own_costs.compiled,price:2}", -4),
        ("objective={stay:2,makespan:1}", -130),
    ],
)
def test_it_is_chosen_like_an_operator_and_stored(flowshop, solved, mine, overrides, value):
    result = solved(*mine, *overrides.split(), "algorithm=evaluate", "output=plan")
    assert (result["value"], result["lower_bound"], result["optimal"]) == (value, None, False)
    assert json.loads(flowshop("--config-name", "plan/config.yaml").out)["value"] == value


@pytest.mark.slow
def test_it_gets_no_proof_and_may_be_part_of_a_front(flowshop, solved, mine):
    result = solved(*mine, "objective=stay", "algorithm=auto", "stop.iterations=30")
    assert (result["optimal"], result["stop_reason"], result["best_known"]) == (False, "iterations", None)
    front = solved(*mine, "objective=[stay,makespan]", "algorithm=auto")["front"]
    assert (front[0]["values"][0], front[-1]["values"][1]) == (result["value"], 20)
    for name in ("beam", "exact"):
        status, _, err = flowshop(*mine, "objective=stay", f"algorithm={name}")
        assert (status, "takes whole ones" in err) == (2, True)


@pytest.mark.parametrize(
    ("function", "status", "words"),
    [
        (
            "tires",
            1,
            "ZeroDivisionError: division by zero. Raised in objective 'tires' (own_costs.tires), at ",
        ),
        ("picky", 1, "not this one"),
        ("gives_up", 2, "must return a finite number; found nan"),
        ("wordy", 2, "must return a finite number; found 'short'"),
        ("short", 2, "must take (start, end) first"),
        ("absent", 2, "cannot load its _target_"),
        ("in_shop objective.prize=1", 2, "Did you mean 'price'"),
    ],
)
def test_its_faults_are_named(flowshop, mine, function, status, words):
    line = f"objective._target_=own_costs.{function} algorithm=cga tracking.enabled=false"
    found, _, err = flowshop(*mine, *line.split())
    assert (found, words in err) == (status, True), err
