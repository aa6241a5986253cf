"""How `cp` ends, and what it says when it cannot run. test_plants.py has its proofs against brute force."""

import json
import signal
import sys
import time

import pytest

from flowshop.evaluation import InputWarning, Instance, load_instance
from flowshop.evaluation.problem import make_problem
from flowshop.operators.search import Search
from flowshop.pipelines import solve
from flowshop.pipelines.running import archive

QUIET = ("tracking.enabled=false", "threads=1")
NIGHTS = '"Sun-Thu 20:00-07:00; off 2026-03-03"'
SHIFTS = (
    f'line.shifts={{M1:{NIGHTS},M2:"00:00-08:00",M3:{NIGHTS}}}',
    *("clock.start=2026-03-02 00:00", "clock.unit=hours"),
)
EITHER = "line.alternatives={Both:[M2,M3]}"
MINUTES = [[66, 300, 117], [261, 132, 82], [131, 117, 334]]


def in_hours(decimals):
    return Instance([[round(time / 60, decimals) for time in row] for row in MINUTES])


@pytest.mark.parametrize("decimals", [4, 9, 14])
@pytest.mark.parametrize("algorithm", ["auto", "cp"])
def test_hours_with_many_decimals_get_the_true_optimum(algorithm, decimals):
    result = solve(in_hours(decimals), *SHIFTS, EITHER, f"algorithm={algorithm}", *QUIET)
    assert (result.value, result.optimal, result.warnings) == (22, True, [])


def test_too_many_digits_are_named_and_the_advice_works():
    line = "line.parallel=1", "algorithm=cp", "objective=flowtime", *QUIET
    with pytest.warns(InputWarning, match="more digits than it counts exactly.* set clock.unit"):
        result = solve(in_hours(14), *line)
    assert (result.stop_reason, result.optimal) == ("too_large", False)
    advised = solve(in_hours(14), *line, "clock.unit=hours")
    assert advised.optimal and advised.value == solve(Instance(MINUTES), *line).value / 60


def test_too_many_breaks_are_named_in_the_result():
    line = "line.parallel=2", "line.shifts=06:00-14:00", "clock.start=06:00", "clock.unit=minutes"
    with pytest.warns(InputWarning):
        result = solve(load_instance("random:150x5:1"), *line, "objective=flowtime", "algorithm=cp", *QUIET)
    assert result.stop_reason == "too_large" and "breaks between shifts" in result.warnings[0]


def test_a_stage_that_the_user_chose_says_why_it_is_left_out():
    shop, line = load_instance("random:6x3:0"), ("line.parallel=2", "stop.iterations=1", *QUIET)
    with pytest.warns(InputWarning, match="The stage exact is left out, since .* needs a plain line"):
        solve(shop, "stages=[exact,neh]", *line)
    assert solve(shop, *line).warnings == []


def test_it_reaches_a_limit_of_evaluations_and_repeats():
    line = "line.parallel=2", "algorithm=cp", "stop.evaluations=500", "stop.seconds=null", *QUIET
    first, second = (solve(load_instance("random:12x4:1"), *line) for _ in range(2))
    assert first.stop_reason == "evaluations"
    assert (first.dispatch, first.evaluations) == (second.dispatch, second.evaluations)


def test_a_tree_search_says_that_it_may_never_reach_a_limit_of_evaluations():
    with pytest.warns(InputWarning, match="may never reach stop.evaluations"):
        solve(Instance(MINUTES), "algorithm=exact", "stop.evaluations=9", "stop.seconds=null", *QUIET)


@pytest.mark.parametrize(("system", "workers"), [("linux", 4), ("darwin", 1)])
def test_it_has_one_worker_on_macos(monkeypatch, system, workers):
    from flowshop.operators.engines.constraints.solving import make_solver

    search = Search(make_problem(Instance(MINUTES)), threads=4)
    monkeypatch.setattr(sys, "platform", system)
    assert make_solver(search, 1).parameters.num_workers == workers


@pytest.mark.slow
def test_what_it_finds_during_one_call_survives_sigkill(launch, flowshop):
    line = "instance=random:15x5:1", "line.parallel=2", "json=true", *QUIET
    first = json.loads(flowshop(*line, "algorithm=cp", "stop.iterations=0").out)["value"]
    process = launch(*line, "algorithm=cp", "stop.seconds=600", "checkpoint=saved")
    file = process.await_file("saved/checkpoint.npz")
    give_up = time.monotonic() + 60
    while not archive.unpack(file)["routings"]:
        assert process.poll() is None and time.monotonic() < give_up
        time.sleep(0.1)
    process.send_signal(signal.SIGKILL)
    process.wait()
    content = archive.unpack(file)
    file.write_bytes(archive.pack(content | {"seconds": 600}))  # so that the same command ends at once
    assert (
        json.loads(flowshop(*line, "algorithm=cp", "stop.seconds=600", "checkpoint=saved").out)["value"]
        < first
    )
