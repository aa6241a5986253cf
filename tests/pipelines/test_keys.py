"""Each key of a single run, as a user types it."""

import json
from pathlib import Path

import pytest

LABELS = 'job,Saw,Paint\n007,3,4\n1e3,2,5\ntrue,1,1\n"a, b",4,2\nnull,2,2.35\n'
IG = ("instance=ta011", "algorithm=ig", "stop.seconds=null")
ODD_NAMES = ["a b", "é,ü [1]", "x=y", "${oc.env:HOME}", "it's", "[x]", "12", "(a)", "{a:b}", "~draft", "a#b"]


@pytest.mark.slow_except("a b", "x=y")
@pytest.mark.parametrize("name", ODD_NAMES)
def test_a_path_is_taken_as_typed_and_the_stored_config_runs_again(solved, flowshop, name):
    Path(f"{name}.csv").write_text(LABELS, encoding="utf-8")
    first = solved(f"instance={name}.csv", f"output={name}")
    assert first["instance"] == f"{name}.csv"
    assert json.loads(Path(name, "result.json").read_text()) == first
    again = json.loads(flowshop("--config-name", f"{name}/config.yaml", "output=null").out)
    assert again | {"seconds": 0} == first | {"seconds": 0}


def test_output_may_name_a_key(solved):
    solved("seed=7", "output=runs/${seed}")
    files = {"result.json", "config.yaml", "schedule.csv", "schedule.xlsx", "gantt.svg", "report.html"}
    assert {file.name for file in Path("runs/7").iterdir()} == files


def test_an_untracked_run_leaves_no_files(solved):
    assert solved()["run_id"] is None
    assert not list(Path().iterdir())


@pytest.mark.parametrize("start", ['[1e3,007,null,"a, b",true]', "[ '1e3', 007 , null, 'a, b', true ]"])
def test_labels_in_a_start_stay_text(solved, start):
    Path("jobs.csv").write_text(LABELS)
    result = solved("instance=jobs.csv", "algorithm=evaluate", f"start={start}")
    assert result["sequence"] == ["1e3", "007", "null", "a, b", "true"]
    assert (result["makespan"], result["flowtime"]) == (16.35, 63.05)


@pytest.mark.parametrize("saved", ["plan", "plan/result.json", "plan/schedule.csv", "plan/schedule.xlsx"])
def test_start_from_saved_files(solved, saved):
    best = solved("output=plan")["sequence"]
    assert solved("algorithm=evaluate", f"start={saved}")["sequence"] == best


def test_a_tracked_run_has_everything_and_can_be_a_start(solved, store_here):
    result = solved("tracking.enabled=true", "experiment=week 5, ${x}", "seed=3")
    run = store_here.get_run(result["run_id"])
    assert store_here.get_experiment(run.info.experiment_id).name == "week 5, ${x}"
    expected = {"instance": "ta001", "algorithm": "neh", "initialization": "neh", "seed": "3"}
    assert expected.items() <= run.data.params.items()
    assert (run.info.status, run.data.metrics["value"], run.data.metrics["best"]) == ("FINISHED", 1286, 1286)
    assert solved("algorithm=evaluate", f"start={result['run_id']}")["sequence"] == result["sequence"]


def test_evaluate_takes_the_order_of_the_file(solved):
    result = solved("algorithm=evaluate")
    assert result["sequence"] == [str(job) for job in range(1, 21)]
    assert (result["value"], result["best_known"], result["optimal"]) == (1448, 1278, False)
    assert result["gap_percent"] == pytest.approx(100 * 170 / 1278)


def test_rows_and_the_line_reach_the_problem(solved):
    Path("times.txt").write_text("1 1 5\n5 1 1\n")
    Path("setups.csv").write_text(",1,2,3\n1,0,10,10\n2,10,0,10\n3,10,10,0\n")
    plain = ("instance=times.txt", "algorithm=evaluate")
    assert solved(*plain, "rows=jobs")["jobs"] == 2
    assert solved(*plain, "rows=machines")["value"] == 8
    assert solved(*plain, "rows=machines", "objective=flowtime")["value"] == 6 + 7 + 8
    assert solved(*plain, "rows=machines", "line.blocking=true")["value"] == 12
    assert solved(*plain, "rows=machines", "line.max_wait=2")["value"] == 10
    assert solved(*plain, "rows=machines", "line.setups=setups.csv")["value"] == 28


@pytest.mark.parametrize(
    ("rule", "limit", "holds"),
    [
        ("iterations", 7, lambda result: result["iterations"] == 7),
        ("iterations", "n/2", lambda result: result["iterations"] == 10),
        ("evaluations", 5000, lambda result: 5000 <= result["evaluations"] < 6000),
        ("stall", 5, lambda result: result["iterations"] >= 5),
        ("target", 1600, lambda result: result["value"] <= 1600),
        ("seconds", 0.05, lambda result: result["seconds"] >= 0.05),
    ],
)
def test_each_stop_rule(solved, rule, limit, holds):
    result = solved(*IG, f"stop.{rule}={limit}")
    assert result["stop_reason"] == rule
    assert holds(result)


def test_the_seed_alone_decides_the_sequence(solved):
    runs = [solved(*IG, "instance=ta051", "stop.iterations=10", f"seed={seed}") for seed in (0, 1, 0, 2**70)]
    assert runs[0]["sequence"] == runs[2]["sequence"]
    assert len({tuple(run["sequence"]) for run in runs}) == 3


def test_a_run_ends_when_it_meets_its_lower_bound(solved):
    result = solved(*IG, "instance=random:9x1:0", "stop.iterations=1000")
    assert (result["optimal"], result["stop_reason"], result["best_known"]) == (True, "optimal", None)


def test_the_default_algorithm_beats_neh(flowshop):
    status, out, _ = flowshop("instance=ta011", "stop.target=1679", "tracking.enabled=false", "json=true")
    result = json.loads(out)
    assert (status, result["algorithm"]) == (0, "auto")
    assert 1582 <= result["value"] < 1680
