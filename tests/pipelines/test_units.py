"""A plan does not depend on the unit in which its times are given."""

import csv
import random
from pathlib import Path

import numpy as np
import pytest

from flowshop.evaluation import InputError, InputWarning, Instance, load_instance
from flowshop.pipelines import solve

MINUTES_IN = {"seconds": 1 / 60, "minutes": 1, "hours": 60, "days": 1440}
BREAK = "line.shifts=Mon-Fri 06:00-09:20, 09:40-14:20"
RULES = ["line.max_wait=0", "line.parallel=2", "line.interruptible=false", "line.blocking=true"]


def plan(minutes, unit, *overrides, decimals=15, **dates):
    def converted(times):
        return np.round(np.array(times) / MINUTES_IN[unit], decimals)

    shop = Instance(converted(minutes), **{key: converted(times) for key, times in dates.items()})
    clock = "clock.start=2026-03-02 06:00", f"clock.unit={unit}"
    return solve(shop, *clock, "tracking.enabled=false", "threads=1", *overrides)


def in_seconds(result, unit):
    factor = 60 * MINUTES_IN[unit]
    return [(x.job, x.machine, round(x.start * factor, 6), round(x.end * factor, 6)) for x in result.schedule]


@pytest.mark.parametrize("unit", MINUTES_IN)
def test_a_job_that_fills_a_shift_ends_with_it(unit):
    result = plan([[480]], unit, BREAK, "objective=late_jobs", "algorithm=cp", "output=plan", due=[500])
    (row,) = csv.DictReader(Path("plan/schedule.csv").read_text().splitlines())
    assert (result.value, row["end_clock"], row["lateness"]) == (0, "2026-03-02 14:20", "0")
    assert float(row["end"]) == pytest.approx(result.makespan, abs=1e-9)
    assert result.makespan == pytest.approx(500 / MINUTES_IN[unit], rel=1e-15)


@pytest.mark.parametrize("unit", MINUTES_IN)
def test_without_waiting_an_operation_ends_a_second_after_the_night(unit):
    result = plan([[480, 60]], unit, "line.shifts=06:00-14:00", "line.max_wait=0", "algorithm=cp")
    assert result.optimal
    assert in_seconds(result, unit) == [("1", "M1", 1, 86_401), ("1", "M2", 86_401, 90_001)]


@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 40), marks=pytest.mark.slow)], ids=str)
def test_every_unit_gives_the_same_plan(seeds):
    for seed in seeds:
        draw = random.Random(seed)
        minutes = [[draw.choice([10, 20, 1]) * draw.randint(1, 12) for _ in range(3)] for _ in range(6)]
        dates = {
            "due": [draw.randint(0, 2000) for _ in minutes],
            "release": [draw.randint(0, 99) for _ in minutes],
        }
        search = BREAK, *RULES[seed % 5 :][:1], "objective=tardiness", "algorithm=anneal", "stop.iterations=2"
        written = [("minutes", 0), ("seconds", 0), ("hours", 4), ("hours", 15), ("days", 6), ("days", 15)]
        first, *others = (
            in_seconds(plan(minutes, unit, *search, decimals=decimals, **dates), unit)
            for unit, decimals in written
        )
        assert others == [first] * len(others), seed


@pytest.mark.parametrize("unit", ["minutes", "hours", "days"])
@pytest.mark.parametrize("shifts", [[], [BREAK]], ids=["always", "shifts"])
def test_a_job_that_ends_at_its_due_date_is_on_time(unit, shifts):
    third = 20 / MINUTES_IN[unit]
    Path("shop.csv").write_text(f"Job,Saw,Due\nA,{third},2026-03-02 06:20\nB,{third},2026-03-02 06:40\n")
    clock = {"start": "2026-03-02 06:00", "unit": unit}
    line = (
        *(f"clock.{key}={value}" for key, value in clock.items()),
        "objective=tardiness",
        "algorithm=evaluate",
    )
    result = solve(load_instance("shop.csv", clock=clock), *line, *shifts, "tracking.enabled=false")
    assert (result.value, result.warnings) == (0, [])


def test_parts_of_a_second_are_kept_and_finer_ones_are_rounded_with_a_warning():
    assert plan([[1.23], [0.01]], "minutes", BREAK, "algorithm=evaluate").value == 1.24
    with pytest.warns(InputWarning, match="rounded to 0.001 s"):
        assert plan([[1 / 7]], "minutes", BREAK, "algorithm=evaluate").value == 8.571 / 60


def test_sums_and_targets_are_exact_in_thirds():
    result = plan(
        [[20], [40]], "hours", BREAK, "algorithm=evaluate", "objective={flowtime:3,late_jobs:0.5}", due=[0, 0]
    )
    assert result.value == 5
    assert plan([[20]], "hours", BREAK, "algorithm=neh", f"stop.target={1 / 3}").stop_reason == "target"


def test_a_rounded_minute_is_meant_whatever_the_other_times_are():
    result = plan([[160], [160], [160], [7.38]], "hours", BREAK, "algorithm=evaluate", decimals=4)
    assert [end for *_, end in in_seconds(result, "hours")][2:] == [500 * 60, 86_400 + 442.8]


def test_short_decimals_in_days_are_taken_as_they_are():
    assert plan([[1.44], [12.96]], "days", BREAK, "algorithm=evaluate").value == 0.01


@pytest.mark.parametrize("unit", ["hours", "days"])
def test_a_huge_due_date_stands_for_none(unit):
    never = 9_999_999_999 * MINUTES_IN[unit]
    result = plan([[20], [40]], unit, BREAK, "algorithm=evaluate", "objective=tardiness", due=[never, 0])
    assert result.value == 60 / MINUTES_IN[unit]


def test_times_too_large_for_the_grid_are_named():
    with pytest.raises(InputError, match=r"up to 1e\+16, are then too large"):
        plan([[20]], "days", BREAK, due=[1440 * 1e16])


def test_an_exact_value_is_printed_whole_and_a_repeating_one_short():
    exact = solve(Instance([[1005.000000002]]), "algorithm=evaluate", "tracking.enabled=false")
    assert str(exact).startswith("makespan 1005.000000002 (")
    assert str(plan([[20]], "hours", BREAK, "algorithm=evaluate")).startswith("makespan 0.3333 (")
