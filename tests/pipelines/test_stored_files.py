"""What releases wrote still opens and gives the same values. tests/release/fixtures.py wrote the files."""

import json
import shutil
from pathlib import Path

import pytest

from flowshop.pipelines.wiring.targets import find_target

FORMATS = sorted((Path(__file__).parents[1] / "fixtures").glob("format-*"))
RUNS = [file.parent for folder in FORMATS for file in sorted(folder.glob("*/result.json"))]
VALUES = ("instance", "jobs", "machines", "objective", "value", "best_known", "gap_percent")


@pytest.fixture(params=RUNS, ids=lambda folder: f"{folder.parent.name}/{folder.name}")
def stored(request):
    """A stored run's folder, beside the files that it read."""
    shutil.copytree(request.param.parent, ".", dirs_exist_ok=True)
    return Path(request.param.name)


def read(file):
    return json.loads(file.read_text())


@pytest.mark.slow_except("*/gah", "*/own")
def test_its_config_runs_again_to_the_same_result(flowshop, stored):
    arguments = ("--config-name", f"{stored}/config.yaml", "--config-dir", "mine", "tracking.enabled=false")
    status, _, err = flowshop(*arguments)
    assert status == 0, err
    before, after = read(stored / "result.json"), read(Path("plan/result.json"))
    assert before.keys() <= after.keys()
    # What `auto` runs may change, but not the optimum that it proves.
    fields = (*VALUES, "optimal") if before["algorithm"] == "auto" else before.keys() - {"seconds", "run_id"}
    assert {field: after[field] for field in fields} == {field: before[field] for field in fields}


@pytest.mark.slow_except("*/shop-*")
@pytest.mark.parametrize("file", ["result.json", "schedule.csv"])
def test_it_is_a_start_and_gives_the_same_schedule(solved, stored, file):
    before, words = read(stored / "result.json"), read(stored / "tracked.json")["command"].split()
    problem = [word for word in words if word.startswith(("instance=", "line.", "clock."))]
    problem.append(f"objective={before['objective']}")
    after = solved(*problem, "algorithm=evaluate", f"start={stored / file}", "output=plan")
    for field in (*VALUES, "sequence", "makespan", "flowtime"):
        assert after[field] == before[field]
    assert Path("plan/schedule.csv").read_bytes() == (stored / "schedule.csv").read_bytes()


@pytest.mark.slow_except("*/shop")
def test_a_sweep_takes_it_as_finished(flowshop, store_here, stored):
    tracked = read(stored / "tracked.json")
    run_id = store_here.create_run(store_here.create_experiment("flowshop")).info.run_id
    for key, value in tracked["parameters"].items():
        store_here.log_param(run_id, key, value)
    store_here.log_metric(run_id, "value", read(stored / "result.json")["value"])
    store_here.set_terminated(run_id)
    status, _, err = flowshop("-m", *tracked["command"].split(), "resume=true")
    assert (status, "1 skipped" in err) == (0, True), err


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_every_target_is_found(folder):
    for target in (folder / "targets.txt").read_text().split():
        assert find_target("group", "option", {"_target_": target}).__name__ == target.rpartition(".")[2]
