import signal
import threading
from dataclasses import replace
from importlib import metadata
from pathlib import Path

import numpy as np
import pytest

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.result import Improvement
from flowshop.pipelines.tracking.store import stored_start

pytestmark = pytest.mark.filterwarnings("error::flowshop.pipelines.tracking.guard.TrackingWarning")


def history(client, run):
    points = sorted(client.get_metric_history(run.run_id, "best"), key=lambda point: point.timestamp)
    return [(point.step, point.value) for point in points]


def test_a_finished_run_holds_settings_figures_curve_and_files(client, small, folder):
    run = small.begin(algorithm="ig", seed=0)
    assert client.get_run(run.run_id).info.status == "RUNNING"
    place = Path(small.end(run))
    stored = client.get_run(run.run_id)
    assert (stored.info.status, stored.info.run_name) == ("FINISHED", "ig shop")
    assert stored.data.params == {"algorithm": "ig", "seed": "0"}
    assert stored.data.metrics == {
        **{"value": 10, "best": 10, "makespan": 10, "flowtime": 18, "lower_bound": 9, "optimal": 0},
        **{"seconds": 1, "iterations": 9, "evaluations": 100, "jobs": 2, "machines": 2},
    }
    tags = {"version": metadata.version("flowshop"), "data_hash": "abc", "stop_reason": "seconds"}
    assert tags.items() <= stored.data.tags.items()
    assert history(client, run) == [(0, 12), (3, 12), (4, 10), (9, 10)]
    assert place == folder / "mlruns" / stored.info.experiment_id / run.run_id / "artifacts"
    assert {file.path for file in client.list_artifacts(run.run_id)} == set(small.FILES)
    assert stored_start(None, run.run_id).labels == ["B", "A"]


def test_killed_and_failed_runs_say_so(client, small):
    killed, failed = small.begin(), small.begin()
    small.end(killed, killed=True)
    killed.fail()
    failed.fail()
    assert [client.get_run(run.run_id).info.status for run in (killed, failed)] == ["KILLED", "FAILED"]


def test_checkpoints_log_each_point_once_and_leave_no_file(client, small, settle):
    run = small.begin()
    for known, sequence in ((1, ["A", "B"]), (2, ["B", "A"]), (2, ["B", "A"])):
        run.checkpoint(small.CURVE[:known], sequence)
        settle()
        assert stored_start(None, run.run_id).labels == sequence
    place = Path(small.end(run))
    assert history(client, run) == [(0, 12), (3, 12), (4, 10), (9, 10)]
    assert {file.name for file in place.iterdir()} == set(small.FILES)


def test_a_checkpoint_does_not_wait_for_the_store(client, small, settle, monkeypatch):
    run, returned, log_batch = small.begin(), threading.Event(), client.log_batch
    monkeypatch.setattr(client, "log_batch", lambda *a, **k: returned.wait() and log_batch(*a, **k))
    run.checkpoint(small.CURVE, ["B", "A"])
    returned.set()
    settle()
    assert history(client, run)[-1] == (4, 10)


def test_a_long_curve_is_thinned_but_keeps_its_ends(client, small):
    curve = [Improvement(at / 1e6, np.int64(3 * at), 50_009 - at) for at in range(50_000)]
    run = small.begin()
    small.end(run, replace(small.RESULT, curve=curve, iterations=200_000))
    points = history(client, run)
    assert len(points) <= 200
    assert (points[0], points[-1]) == ((0, 50_009), (200_000, 10))
    assert points == sorted(points, key=lambda point: (point[0], -point[1]))


def test_an_improvement_within_a_logged_iteration_becomes_the_latest(client, small, settle):
    curve, run = [Improvement(0, 0, 12), Improvement(0, 0, 10)], small.begin()
    run.checkpoint(curve[:1], ["A", "B"])
    settle()
    small.end(run, replace(small.RESULT, curve=curve, iterations=0, seconds=0))
    assert client.get_run(run.run_id).data.metrics["best"] == 10


def test_awkward_names_and_long_values_are_stored(client, small):
    name = 'it\'s <b>"${oc.env:HOME}" 100%'
    params = {"instance": name, "a[0]": 1, "long": "x" * 7000, "longer": "x" * 7001}
    run = small.begin(experiment=name, **params, **{f"p{at}": at for at in range(150)})
    stored = client.get_run(run.run_id)
    assert client.get_experiment(stored.info.experiment_id).name == stored.data.params["instance"] == name
    assert len(stored.data.params) == 154
    assert stored.data.params["long"] != stored.data.params["longer"]


def test_the_stores_password_is_not_among_its_files(client, small, monkeypatch):
    monkeypatch.setattr("flowshop.pipelines.tracking.guard.open_store", lambda _: client)
    uri = "postgresql://ann:secret@127.0.0.1/runs"
    place = small.begin(uri).finish(small.RESULT, {"config.yaml": f"uri: {uri}".encode()}, killed=False)
    assert Path(place, "config.yaml").read_text() == "uri: postgresql://ann:***@127.0.0.1/runs"


def test_a_deleted_experiment_gets_a_way_forward(client, small):
    number = client.get_run(small.begin().run_id).info.experiment_id
    client.delete_experiment(number)
    with pytest.raises(InputError, match=f"experiment=NAME.*restore --experiment-id {number}"):
        small.begin()
    client.restore_experiment(number)
    assert small.begin().run_id


@pytest.mark.slow
def test_a_run_killed_outright_can_be_carried_on(client, spawn):
    process = spawn("""
        import threading
        run = begin()
        run.checkpoint(CURVE, [f"job {number}" for number in range(5000)])
        [thread.join() for thread in threading.enumerate() if thread.name == "checkpoint"]
        print(run.run_id)
        input()
    """)
    run_id = process.stdout.readline().strip()
    process.send_signal(signal.SIGKILL)
    process.wait()
    assert stored_start(None, run_id).labels == [f"job {number}" for number in range(5000)]
    assert client.get_run(run_id).data.metrics["best"] == 10
