import shutil
from pathlib import Path

import pytest

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.tracking.location import locate
from flowshop.pipelines.tracking.store import open_store, stored_start


@pytest.mark.parametrize(
    ("uri", "database"),
    [(None, "mlflow.db"), ("sqlite:///a/b.db", "a/b.db"), ("b.db", "b.db"), ("study", "study/mlflow.db")],
)
def test_a_local_store_has_an_absolute_path(folder, uri, database):
    assert locate(uri).database == folder / database
    assert locate(locate(uri).uri) == locate(uri)


def test_the_environment_names_the_store_unless_the_user_does(folder, monkeypatch):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "http://ann:secret@127.0.0.1:5000")
    assert str(locate(None)) == "http://ann:***@127.0.0.1:5000"
    assert locate("mine.db").database == folder / "mine.db"


@pytest.mark.slow
def test_mlflow_is_loaded_late_and_quietly_and_eight_processes_share_a_new_store(spawn, folder):
    process = spawn("""
        import multiprocessing, os, sys
        from flowshop.pipelines.cli import ui
        from flowshop.pipelines.tracking import store
        assert "mlflow" not in sys.modules
        store.open_store("sqlite:///:memory:")  # import once, so that the eight really start together
        assert os.environ["MLFLOW_DISABLE_TELEMETRY"] == "true" and not os.environ["MLFLOW_MODEL_CATALOG_URI"]
        fork = multiprocessing.get_context("fork")
        workers = [fork.Process(target=lambda: end(begin())) for _ in range(8)]
        [worker.start() for worker in workers]
        [worker.join() for worker in workers]
    """)
    assert process.communicate() == ("", "")
    assert [run.info.status for run in open_store(None).search_runs(["1"])] == ["FINISHED"] * 8
    assert len(list(folder.glob("mlruns/1/*/artifacts/result.json"))) == 8


@pytest.mark.parametrize("carry", [shutil.move, shutil.copytree])
def test_runs_follow_their_folder(client, small, folder, monkeypatch, carry):
    old = small.begin()
    small.end(old)
    new_folder = folder.with_name("Büro #2, 100%25")
    carry(folder, new_folder)
    monkeypatch.chdir(new_folder)
    assert Path(small.end(small.begin())).is_relative_to(new_folder)
    assert len(list(folder.glob("mlruns/1/*"))) == (carry is shutil.copytree)
    shutil.rmtree(folder, ignore_errors=True)
    assert {file.path for file in open_store(None).list_artifacts(old.run_id)} == set(small.FILES)
    assert stored_start(None, old.run_id).labels == ["B", "A"]


def test_files_lie_beside_a_store_in_another_folder(client, small, folder, blank_store, tmp_path):
    small.end(small.begin())
    other = shutil.copy(blank_store, tmp_path / "other.db")
    assert Path(small.end(small.begin(str(other)))).is_relative_to(tmp_path.resolve() / "mlruns")


def test_files_that_were_put_elsewhere_on_purpose_stay_there(client, small, tmp_path):
    chosen = tmp_path / "big disk" / "mlruns" / "1"
    chosen.mkdir(parents=True)
    client.create_experiment("study", str(chosen))
    assert Path(small.end(small.begin())).is_relative_to(chosen)


@pytest.mark.slow
def test_a_store_that_was_deleted_is_made_again(client, small, folder):
    small.end(small.begin())
    (folder / "mlflow.db").unlink()
    run = small.begin()
    assert [each.info.run_id for each in open_store(None).search_runs(["1"])] == [run.run_id]


def test_looking_for_a_run_creates_no_store(folder):
    with pytest.raises(InputError, match="There is no run"):
        stored_start(None, "0" * 32)
    assert list(folder.iterdir()) == []


def test_an_unknown_run_and_one_with_no_sequence_are_told_apart(client, small):
    with pytest.raises(InputError, match="There is no run"):
        stored_start(None, "0" * 32)
    with pytest.raises(InputError, match="before its first checkpoint"):
        stored_start(None, small.begin().run_id)
