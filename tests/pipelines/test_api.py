import json
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import hydra
import numpy as np
import pandas
import pytest
from hydra.core.config_store import ConfigStore
from hydra.core.hydra_config import HydraConfig

from flowshop.evaluation import InputError, Instance, load_instance
from flowshop.operators.search.progress import Counters
from flowshop.pipelines import Interrupted, solve

TIMES = [[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]
NEH = ("algorithm=neh", "tracking.enabled=false", "threads=1")
IG = (*NEH, "algorithm=ig", "stop.seconds=null", "stop.iterations=20")


@pytest.mark.parametrize("kind", [list, np.array, pandas.DataFrame])
def test_lists_arrays_and_frames(kind, capsys):
    result = solve(Instance(kind(TIMES)), *NEH)
    assert (result.value, sorted(result.sequence)) == (20, ["1", "2", "3", "4"])
    assert len(result.schedule) == 12 and result.schedule[-1].end == 20
    assert capsys.readouterr() == ("", "")


def test_a_frame_keeps_its_labels_and_decimals():
    frame = pandas.DataFrame({"Saw": [8.35, 0.1], "Paint": [0.2, 9]}, index=["007", "B"])
    result = solve(Instance(frame), *NEH)
    assert (result.sequence, result.value) == (["B", "007"], 9.3)
    assert result.schedule.to_frame().iloc[2].tolist() == ["007", "Saw", 0.1, 8.45]


def test_json_and_output_work_as_on_the_command_line(capsys):
    result = solve(Instance(TIMES), *NEH, "json=true", "output=plan")
    assert json.loads(capsys.readouterr().out) == result.to_dict()
    assert json.loads(Path("plan/result.json").read_text()) == result.to_dict()


def test_runs_in_turn_and_in_threads_do_not_affect_each_other():
    def sequence(seed):
        return solve(load_instance("ta051"), *IG, f"seed={seed}").sequence

    handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    in_turn = [sequence(seed) for seed in range(3)]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(sequence, range(3))) == in_turn
    assert [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)] == handlers


def test_each_tracked_run_lands_in_the_current_folder(store_here):
    runs = [solve(Instance(TIMES), *NEH, "tracking.enabled=true").run_id for _ in range(2)]
    assert [store_here.get_run(run).data.metrics["value"] for run in set(runs)] == [20, 20]


def test_inside_a_hydra_app_with_a_schema_named_like_our_config(monkeypatch):
    @dataclass
    class Settings:
        shop: str = "ta001"

    store, seen = ConfigStore.instance(), []
    monkeypatch.setattr(store, "repo", dict(store.repo))
    monkeypatch.setattr(HydraConfig.instance(), "cfg", None)
    monkeypatch.setattr(sys, "argv", ["app", "hydra/job_logging=none", "hydra/hydra_logging=none"])
    store.store(name="config", node=Settings)

    @hydra.main(config_path=str(Path.cwd()), config_name="config", version_base="1.2")
    def app(settings):
        seen.append(solve(load_instance(settings.shop), *NEH).value)
        seen.append(hydra.compose("config", ["shop=ta002"]).shop)
        seen.append(str(hydra.version.getbase()))

    app()
    assert seen == [1286, "ta002", "1.2"]


def test_ctrl_c_raises_with_the_best_so_far(monkeypatch):
    count, sent = Counters.count, threading.Lock()

    def interrupt_once(counters, *arguments):
        if sent.acquire(blocking=False):
            signal.raise_signal(signal.SIGINT)
        count(counters, *arguments)

    monkeypatch.setattr(Counters, "count", interrupt_once)
    with pytest.raises(Interrupted) as caught:
        solve(load_instance("ta051"), *IG, "stop.iterations=null", "stop.seconds=300")
    assert caught.value.result.stop_reason == "interrupted" and caught.value.result.value <= 4082


@pytest.mark.parametrize(
    ("instance", "override", "expected"),
    [
        (TIMES, "seed=0", "Instance\\(times\\)"),
        (Instance(TIMES), ["seed=0"], "a string of its own"),
        (Instance(TIMES), "instance=ta001", "would be ignored"),
        (Instance(TIMES), "sed=0", "Did you mean 'seed'"),
    ],
)
def test_bad_input_raises_our_error(instance, override, expected):
    with pytest.raises(InputError, match=expected):
        solve(instance, *NEH, override)
