import json

import pytest

QUICK = "-m algorithm=ig stop.iterations=3 json=true"
UNTRACKED = f"{QUICK} tracking.enabled=false"


def test_every_combination_runs_as_it_would_alone(flowshop, folder):
    sweep = flowshop(f"{UNTRACKED} instance=ta001..ta002 seed=0,1")
    assert sweep.status == 0
    assert [(each["instance"], each["seed"]) for each in sweep.results] == [
        ("ta001", 0),
        ("ta001", 1),
        ("ta002", 0),
        ("ta002", 1),
    ]
    assert "4 finished" in sweep.err
    (alone,) = flowshop(f"{UNTRACKED.removeprefix('-m')} instance=ta002 seed=1 threads=1").results
    assert alone["sequence"] == sweep.results[-1]["sequence"]
    assert not list(folder.iterdir())


def test_a_budget_scales_with_the_instance(flowshop):
    sweep = flowshop(f"{UNTRACKED} instance=ta011,ta021 stop.iterations=n*m/100")
    assert [each["iterations"] for each in sweep.results] == [2, 4]


def test_each_failure_is_listed_and_the_rest_run(flowshop, folder):
    (folder / "bad.csv").write_text("job,cut,sew\nA,1,x\nB,2,3\n")
    sweep = flowshop(f"{UNTRACKED} instance=absent.csv,ta001,bad.csv")
    assert sweep.status == 1
    assert [each["instance"] for each in sweep.results] == ["ta001"]
    assert "1 finished, 2 failed" in sweep.err
    assert "Failed: instance=absent.csv: " in sweep.err
    assert "Failed: instance=bad.csv: " in sweep.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("algorithm=ig,nehh", "neh"),
        ("objective=makespan,flowtim", "flowtime"),
        ("seed=0,1 stop.secnds=1", "stop.seconds"),
        ("seed=-1,-2", "seed must be"),
        ("instance=*.csv", "No file matches"),
        ("hydra/launcher=jolib", "joblib"),
        ("hydra/launcher=joblib hydra.launcher.n_jobs=0", "n_jobs"),
        ("resume=true", "tracking.enabled"),
    ],
)
def test_bad_input_stops_the_sweep_before_any_run(flowshop, arguments, message):
    sweep = flowshop(f"{UNTRACKED} {arguments}")
    assert (sweep.status, sweep.results) == (2, [])
    assert message in sweep.err


def test_runs_do_not_overwrite_each_others_output(flowshop, folder):
    flowshop(f"{UNTRACKED} instance=ta001 seed=0,1 output=out")
    seeds = {
        each.parent.name: json.loads(each.read_text())["seed"] for each in folder.glob("out/*/result.json")
    }
    assert seeds == {"seed=0": 0, "seed=1": 1}


def test_the_runs_of_a_sweep_share_its_id(flowshop, client, runs_of):
    first, second = (flowshop(f"{QUICK} instance=ta001 seed=0,1") for _ in range(2))
    ids = {run.info.run_id: run.data.tags["sweep_id"] for run in runs_of()}
    for sweep in (first, second):
        (sweep_id,) = {ids[each["run_id"]] for each in sweep.results}
        assert f"Sweep {sweep_id} " in sweep.err
    assert len(set(ids.values())) == 2


@pytest.mark.slow
def test_resume_does_only_what_is_missing(flowshop, client, write_shop):
    write_shop("shop.csv")
    command = f"{QUICK} instance=shop.csv,ta001 resume=true"
    name = 'it\'s "100 %" <b> OR 1=1'

    def done(more=""):
        return flowshop(f"{command} {more}", f"experiment={name}").results

    _, taillard = done()
    assert done() == []
    client.set_terminated(taillard["run_id"], "KILLED")
    assert [each["instance"] for each in done()] == ["ta001"]
    write_shop("shop.csv", first=9)
    assert [each["instance"] for each in done()] == ["shop.csv"]
    assert [each["seed"] for each in done("seed=0,1")] == [1, 1]
    assert len(done("stop.iterations=4")) == 2


@pytest.mark.slow
def test_a_run_from_before_a_key_existed_is_finished_and_compared_as_one(flowshop, client, runs_of):
    from mlflow.entities import Metric, Param  # once the store has turned its telemetry off

    flowshop(f"{QUICK} instance=ta001 experiment=now")
    (run,) = runs_of("now")
    older = client.create_run(client.create_experiment("flowshop")).info.run_id
    newer_keys = {"stop.stall", "line.blocking", "mutation.rebuild.partial_search", "guide"}
    client.log_batch(
        older,
        metrics=[Metric(key, value, 0, 0) for key, value in run.data.metrics.items()],
        params=[Param(key, value) for key, value in run.data.params.items() if key not in newer_keys],
    )
    client.set_terminated(older)
    command = f"{QUICK} instance=ta001 resume=true"
    assert [each["seed"] for each in flowshop(f"{command} seed=0,1").results] == [1]
    assert "2 runs of 1 configuration" in flowshop("compare").out
    assert len(flowshop(f"{command} mutation.rebuild.partial_search=false").results) == 1
