"""The solvers of plants against brute force, and every preset in one."""

import itertools
import json
import random
from pathlib import Path

import numpy as np
import plants
import pytest

from flowshop.evaluation import InputError, Instance
from flowshop.evaluation.model.ticks import DecimalTick
from flowshop.operators.search.scorer import Scorer
from flowshop.pipelines import solve
from flowshop.pipelines.configuration.groups import options

pytestmark = [
    pytest.mark.filterwarnings("ignore:A time of 0", "ignore:.*ended by"),
    pytest.mark.usefixtures("hourly_ticks"),
]
CLOCK = [f"clock.{key}={value}" for key, value in plants.CLOCK.items()]
ALL_AT_ONCE = ["parallel", "alternatives", "skip", "transport", "shifts", "setups", "release"]
ABCD = [[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]
SHIFT = ("line.shifts=06:00-14:00", "clock.start=06:00", "clock.unit=hours")


def run(shop, *overrides, instance=None):
    line = [f"line.{key}={json.dumps(value)}" for key, value in shop.settings.items()]
    return solve(
        instance or shop.instance(), *line, *CLOCK, "tracking.enabled=false", "threads=1", *overrides
    )


def true_value(shop, result):
    lists = plants.lists_of(result.schedule)
    assert plants.times_of(result.schedule) == shop.retime(lists)
    return shop.values(lists)[result.objective]


@pytest.mark.parametrize(
    ("times", "line", "as_given", "optimum"),
    [
        (ABCD, ["line.parallel=[2,1,1]"], 22, 19),
        (ABCD, ["line.parallel=[2,2,2]"], 16, 14),
        (ABCD, ["line.parallel=[2,2,1]", "line.transport=2"], 23, 23),
        (
            [[3, 6, 2, 2], [5, 1, None, 4], [2, 4, 8, 6], [6, 3, None, 1]],
            ["line.alternatives={Oven:[M2,M3]}"],
            21,
            20,
        ),
        ([[3, 6, 2], [5, 0, 4], [0, 4, 6], [6, 3, 1]], ["line.skip=true"], 18, 18),
        (ABCD, SHIFT, 54, 52),
        (ABCD, [*SHIFT, "line.interruptible=false"], 79, 56),
        (ABCD, ["line.no_idle=true"], 24, 21),
    ],
)
def test_the_example_of_the_manual(times, line, as_given, optimum):
    shop = Instance(times, blanks=True)
    assert solve(shop, *line, "algorithm=evaluate", "tracking.enabled=false").value == as_given
    result = solve(shop, *line, "tracking.enabled=false")
    assert (result.value, result.optimal) == (optimum, True)


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 30, 15))
def test_cp_proves_the_optimum_of_all_schedules(first):
    for seed in range(first, first + 15):
        shop = plants.random_shop(seed)
        shop = shop if shop.overtaking else plants.random_shop(seed, jobs=4, stages=3)
        name = plants.OBJECTIVES[seed % (6 if shop.setups else 5)]
        try:
            result = run(shop, "algorithm=cp", f"objective={name}")
        except InputError as error:
            assert "no way through the shifts" in str(error)
        else:
            assert (result.value, result.optimal) == (shop.optima()[name], True), seed
            assert result.value == true_value(shop, result)


@pytest.mark.slow_except("alternatives", "shifts", "no_idle")
@pytest.mark.parametrize("rule", plants.PLANT_RULES)
def test_auto_proves_six_jobs_under_each_rule(rule):
    shop = plants.random_shop(1, [rule], jobs=6, stages=3, least=1)
    result = run(shop, "stop.seconds=120")
    assert result.optimal and result.value == true_value(shop, result)
    assert result.value == (shop.least_makespan() if shop.overtaking else shop.optima()["makespan"])


@pytest.mark.slow
def test_the_models_two_ways_to_an_optimum_agree():
    for seed in range(21):
        rules = [rule for at, rule in enumerate(plants.RULES[:3]) if (seed % 7 + 1) >> at & 1]
        shop = plants.random_shop(seed, rules)
        assert shop.least_makespan() == shop.optima()["makespan"], seed


@pytest.mark.parametrize("size", [2**31, 10**13])
@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 40), marks=pytest.mark.slow)], ids=str)
def test_cp_proves_the_optimum_of_large_times(size, seeds):
    for seed in seeds:
        draw = random.Random(seed)
        rules = [
            "parallel",
            *(x for x in plants.RULES if x not in ("shifts", "unbroken") and draw.random() < 0.35),
        ]
        shop = plants.random_shop(seed, rules).enlarged(size, seed)
        name = plants.OBJECTIVES[seed % (6 if shop.setups else 5)]
        result = run(shop, "algorithm=cp", f"objective={name}", "initialization=given")
        if result.stop_reason == "too_large":
            assert size > 2**31 and not result.optimal and "more digits" in result.warnings[-1]
        else:
            assert (result.value, result.optimal) == (shop.optima()[name], True), seed


@pytest.mark.parametrize(
    "seeds", [range(12, 18), pytest.param(range(18, 80), marks=pytest.mark.slow)], ids=str
)
def test_cp_proves_the_optimum_where_time_off_passes_32_bits(monkeypatch, seeds):
    monkeypatch.setattr("flowshop.evaluation.problem._choose_tick", lambda *_: DecimalTick(9))
    for seed in seeds:
        shop = plants.random_shop(seed, ["alternatives", "shifts", *["setups"] * (seed % 2)], least=1)
        name = ["makespan", "flowtime", "tardiness"][seed % 3]
        result = run(shop, "algorithm=cp", f"objective={name}")
        assert (result.value, result.optimal) == (shop.optima()[name], True), seed


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 24, 12))
def test_annealing_returns_what_it_claims(first):
    for seed in range(first, first + 12):
        rules = [
            ["parallel", "no_idle", "shifts"],
            ["parallel"],
            [x for x in ALL_AT_ONCE if x != "shifts"],
            ALL_AT_ONCE,
        ][seed % 4]
        shop = plants.random_shop(seed, rules, jobs=9, stages=3, least=seed % 3 % 2)
        name = ["makespan", "max_lateness", "tardiness"][seed % 3]
        result = run(shop, "algorithm=anneal", f"objective={name}", "stop.iterations=45", "stop.seconds=null")
        assert (
            result.value
            == true_value(shop, result)
            <= run(shop, "algorithm=evaluate", f"objective={name}").value
        )


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_annealing_goes_beyond_any_sequence_and_repeats(objective):
    shop = Instance(np.random.default_rng(1).integers(-20, 100, (7, 8)).clip(0))
    line = "line.skip=true", f"objective={objective}", "tracking.enabled=false", "stop.seconds=null"
    result, again = (solve(shop, *line, "algorithm=anneal", "stop.iterations=60") for _ in range(2))
    assert result.dispatch == again.dispatch
    assert (
        result.value < Scorer(result.schedule.problem)(np.array(list(itertools.permutations(range(7))))).min()
    )


@pytest.mark.slow_except("makespan")
@pytest.mark.parametrize("objective", plants.OBJECTIVES[:5])
def test_the_plain_lines_proof_holds_with_transport(objective):
    shop = plants.random_shop(3, ["transport", "release"], jobs=5, stages=3)
    result = run(shop, "algorithm=relaxed", f"objective={objective}", "stages=[exact]")
    assert (result.value, result.optimal) == (shop.optima()[objective], True)


@pytest.mark.slow_except("auto", "cds", "cga", "exact")
@pytest.mark.parametrize("preset", sorted(options("algorithm")))
def test_every_preset_runs_or_says_why_not(preset):
    shop = plants.random_shop(2, ALL_AT_ONCE, jobs=7, stages=3)
    try:
        result = run(shop, f"algorithm={preset}", "stop.iterations=2")
    except InputError as error:
        assert preset in ("beam", "beam_gap", "exact", "tour", "relaxed") and "cannot run here" in str(error)
    else:
        assert result.value == true_value(shop, result)


@pytest.mark.slow
def test_an_own_objective_sees_stages():
    shop = plants.random_shop(2, ALL_AT_ONCE, jobs=7, stages=3)
    Path("costs.py").write_text("def late(start, end):\n    return (end - start).sum() + end[:, -1].max()\n")
    result = run(shop, "objective._target_=costs.late", "algorithm=cds")
    times = plants.times_of(result.schedule).values()
    assert result.value == sum(end - start for start, end in times) + result.makespan
    assert not result.optimal


@pytest.mark.slow
def test_a_front_keeps_each_points_own_orders():
    shop = plants.random_shop(5, ["parallel", "skip"], jobs=12, stages=3)
    result = run(
        shop, "objective=[makespan,flowtime]", "stop.iterations=150", "stop.seconds=null", "output=plan"
    )
    for number, (point, schedule) in enumerate(zip(result.front, result.schedules, strict=True), 1):
        values = shop.values([[int(job) - 1 for job in jobs] for jobs in point["dispatch"].values()])
        assert (
            point["values"] == [values["makespan"], values["flowtime"]]
            and schedule.dispatch() == point["dispatch"]
        )
        assert (
            run(shop, "algorithm=evaluate", "objective=flowtime", f"start=plan#{number}").value
            <= values["flowtime"]
        )


@pytest.mark.slow_except("rules0")
@pytest.mark.parametrize("rules", [ALL_AT_ONCE, ["parallel", "blocking"], ["parallel", "wait", "skip"]])
def test_a_start_or_a_checkpoint_never_ends_worse(rules):
    shop = plants.random_shop(4, rules, jobs=7, stages=3, least=1)
    line = "objective=tardiness", "stop.iterations=25", "stop.seconds=null", "checkpoint=state"
    saved = run(shop, *line, "output=plan")
    assert run(shop, *line).dispatch == saved.dispatch
    for start in ("plan", "plan/schedule.csv", "plan/schedule.xlsx"):
        for preset in ("evaluate", "cga"):
            assert (
                run(shop, f"algorithm={preset}", "objective=tardiness", f"start={start}").value <= saved.value
            )


@pytest.mark.filterwarnings("ignore:.*has no table for")
def test_operations_at_one_instant_come_back_in_their_order():
    Path("changeovers.csv").write_text("From/To,A,B\nA,0,9\nB,0,0\n")
    shop = Instance([[2, 0, 9], [1, 0, 1]], job_names=["A", "B"], release=[0, 1])
    line = "line.parallel=[2,1,2]", "line.setups={M2:changeovers.csv}", "tracking.enabled=false"
    saved = solve(shop, *line, "algorithm=cp", "output=plan")
    assert (saved.value, saved.dispatch["M2"]) == (11, ["B", "A"])
    for start in ("plan/schedule.csv", "plan/schedule.xlsx"):
        again = solve(shop, *line, "algorithm=evaluate", f"start={start}")
        assert (again.value, again.dispatch) == (11, saved.dispatch)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["setups", "blocking"])
def test_a_saved_schedule_with_many_times_of_0_is_read_back_whole(rule):
    tied = 0
    for seed in range(6):
        shop = plants.random_shop(seed, ["parallel", rule], jobs=7, stages=3)
        shop.times = [[time * (time > 4) for time in row] for row in shop.times]
        saved = run(shop, "algorithm=anneal", "stop.iterations=3", "stop.seconds=null", "output=plan")
        tied += ",turn" in Path("plan/schedule.csv").read_text()
        assert run(shop, "algorithm=evaluate", "start=plan/schedule.csv").dispatch == saved.dispatch
    assert tied
