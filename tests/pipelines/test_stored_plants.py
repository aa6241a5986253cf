"""A release's plans, fronts, tuning and checkpoints open. tests/release/plant_fixtures.py wrote them."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from flowshop.pipelines.wiring.targets import find_target

RELEASE = Path(__file__).parents[1] / "fixtures" / "release-6334218"
PLANS = sorted(folder.name for folder in (RELEASE / "plans").iterdir())
VALUES = ("instance", "jobs", "machines", "objective", "value", "makespan", "flowtime")
UNTRACKED = ("tracking.enabled=false", "json=true")


@pytest.fixture(autouse=True)
def _stored_files():
    shutil.copytree(RELEASE, ".", dirs_exist_ok=True)


@pytest.fixture
def result_of(flowshop):
    def result(*arguments):
        status, out, err = flowshop(*arguments, *UNTRACKED)
        assert status == 0, err
        return json.loads(out) | {"said": err}

    return result


def read(*path):
    return json.loads(Path(*path).read_text())


def rows(*path):
    return list(csv.DictReader(Path(*path).read_text().splitlines()))


@pytest.mark.slow_except("hours")
@pytest.mark.parametrize("name", PLANS)
def test_a_config_runs_again(result_of, name):
    before, after = (
        read("plans", name, "result.json"),
        result_of("--config-name", f"plans/{name}/config.yaml"),
    )
    assert before.keys() <= after.keys()
    for field in ("instance", "algorithm", "objectives", "seed", *["value"] * before["optimal"]):
        assert after[field] == before[field]


@pytest.mark.slow_except("instant-*", "plant-*")
@pytest.mark.parametrize("file", ["result.json", "schedule.csv", "schedule.xlsx"])
@pytest.mark.parametrize("name", PLANS)
def test_a_plan_is_a_start_and_gives_the_same_schedule(result_of, name, file):
    before, problem = read("plans", name, "result.json"), read("plans", name, "tracked.json")["problem"]
    objective = f"objective={before['objective']}"
    after = result_of(*problem, objective, "algorithm=evaluate", f"start=plans/{name}/{file}", "output=again")
    for field in (*VALUES, "dispatch"):
        assert after[field] == before[field]
    stored = rows("plans", name, "schedule.csv")
    again = [{column: row[column] for column in stored[0]} for row in rows("again", "schedule.csv")]
    assert again == stored


@pytest.mark.slow
@pytest.mark.parametrize("name", ["front", "plant_front"])
def test_every_point_of_a_front_is_a_start(result_of, name):
    before, problem = read("plans", name, "result.json"), read("plans", name, "tracked.json")["problem"]
    assert len(before["front"]) > 1
    for number, point in enumerate(before["front"], 1):
        start, objective = f"start=plans/{name}/front.csv#{number}", f"objective={before['objectives'][1]}"
        after = result_of(*problem, objective, "algorithm=evaluate", start)
        assert [after["makespan"], after["value"]] == point["values"]


@pytest.mark.slow_except("plant")
@pytest.mark.parametrize("name", PLANS)
def test_a_sweep_takes_a_tracked_run_as_finished(flowshop, store_here, name):
    from mlflow.entities import Param

    tracked = read("plans", name, "tracked.json")
    run_id = store_here.create_run(store_here.create_experiment("flowshop")).info.run_id
    store_here.log_batch(run_id, params=[Param(*pair) for pair in tracked["parameters"].items()])
    store_here.log_metric(run_id, "value", read("plans", name, "result.json")["value"])
    store_here.set_terminated(run_id)
    status, _, err = flowshop("-m", *tracked["command"], "resume=true")
    assert (status, "1 skipped" in err) == (0, True), err


def carried_on(result_of, name):
    stored = read("checkpoints", name, "run.json")
    return stored, result_of(*stored["command"], f"checkpoint=checkpoints/{name}")


@pytest.mark.parametrize("name", ["genetic", "front", "plant_genetic"])
def test_a_population_carries_on_as_if_never_stopped(result_of, name):
    stored, after = carried_on(result_of, name)
    assert "Carrying on from the checkpoint" in after["said"]
    for field in (*VALUES, "sequence", "front", "iterations", "evaluations"):
        assert after[field] == stored["if_never_stopped"][field]


@pytest.mark.parametrize("name", ["auto", "plant", "hours_genetic", "noise"])
def test_other_checkpoints_lose_neither_their_best_nor_their_work(result_of, name):
    stored, after = carried_on(result_of, name)
    saved = stored["when_saved"]
    assert f"at iteration {saved['iterations'] - 1}," in after["said"]
    assert saved["lower_bound"] - 1e-6 <= after["lower_bound"] <= after["value"] <= saved["value"]
    assert after["iterations"] == stored["if_never_stopped"]["iterations"]


def test_a_finished_front_that_was_counted_in_other_ticks_gives_its_result(result_of):
    stored, after = carried_on(result_of, "hours_front")
    assert "its result, scored again" in after["said"] and len(after["front"]) > 1
    for field in (*VALUES, "front", "iterations", "evaluations", "stop_reason"):
        assert after[field] == stored["when_saved"][field]


def test_a_stored_false_proof_is_corrected(result_of):
    stored, after = carried_on(result_of, "false_proof")
    assert (stored["when_saved"]["value"], stored["when_saved"]["optimal"]) == (24.483333333, True)
    assert (after["value"], after["optimal"]) == (22, True)


def test_a_stored_run_that_gave_up_is_taken_further(result_of):
    stored, after = carried_on(result_of, "gave_up")
    assert (stored["when_saved"]["stop_reason"], after["stop_reason"]) == ("finished", "optimal")
    assert after["value"] < stored["when_saved"]["value"]


@pytest.mark.slow
def test_a_tuned_preset_gives_its_values_and_yields_to_another_budget(result_of):
    (held_out,) = (row for row in rows("tuning", "held-out.csv") if row["configuration"] == "tuned")
    line = (
        "--config-dir",
        "tuning",
        "algorithm=tuned",
        f"instance={held_out['instance']}",
        f"seed={held_out['seed']}",
    )
    assert (
        result_of(*line, "stop.preset=false")["value"] == result_of(*line)["value"] == int(held_out["loss"])
    )
    assert "ended by the preset's own rule" in result_of(*line, "stop.iterations=300")["said"]
    assert result_of(*line, "stop.iterations=300", "stop.preset=false")["iterations"] == 300


def test_a_tuning_carries_on(flowshop):
    before = rows("tuning", "trials.csv")
    status, _, err = flowshop(*Path("tuning/command.txt").read_text().split(), "trials=5")
    assert (status, "Carrying on after 4 trials" in err) == (0, True), err
    assert rows("tuning", "trials.csv")[:-1] == before


def test_every_target_is_found():
    for target in Path("targets.txt").read_text().split():
        assert find_target("group", "option", {"_target_": target}).__name__ == target.rpartition(".")[2]


def test_a_checkpoint_that_left_out_a_sheet_opens_by_the_advice(flowshop, result_of):
    command = (
        "instance=unused_sheet/orders.xlsx",
        "algorithm=ig",
        "stop.iterations=5",
        "checkpoint=unused_sheet",
    )
    status, _, err = flowshop(*command, *UNTRACKED)
    assert status == 2
    result = result_of(*command, err.split()[-1].rstrip("."))
    assert (result["value"], result["evaluations"]) == (435, 962) and "checkpoint" in result["said"]
