import json
import pickle
import shutil
import signal
import time
from pathlib import Path

import numpy as np
import pytest

from flowshop.operators.search.clock import Clock
from flowshop.pipelines.running import archive, checkpoint

QUICK = ("instance=ta021", "stop.seconds=null", "checkpoint=saved", "tracking.enabled=false", "json=true")
FILE = Path("saved/checkpoint.npz")
EXACT = [
    "algorithm=gah_cds stop.iterations=30",
    "algorithm=hga population=6 start=[3,1,2]",
    "algorithm=hcga stop.evaluations=30000",
    "algorithm=dga population=6",
    "algorithm=dga_gai population=6 loop=island threads=2 loop.island.trade_every=2",
    "algorithm=cga loop=island stop.evaluations=9000 stop.stall=null threads=2",
    "algorithm=pso_ls stop.iterations=12",
    "algorithm=sa stop.iterations=60",
    "algorithm=ig stop.evaluations=30000000",
    "algorithm=ich2",
    "algorithm=nsga2 population=12 stop.iterations=12",
    "algorithm=nsga2 population=8 stop.iterations=20 loop=island",
    "algorithm=cga objective=[makespan,flowtime]",
    "algorithm=chain stages=[neh,cga,ich2]",
    "--config-dir examples/own_operators algorithm=my_ga stop.iterations=9",
]


@pytest.fixture
def cut(monkeypatch):
    """Makes the next run stop, as by a signal, in the step after its `steps`-th. Returns the steps made."""

    def after(steps):
        made = []

        def after_step(self):
            made.append(1)
            if len(made) == steps + 1:
                self._search.clock.interrupt()
            self._capture()

        monkeypatch.setattr(checkpoint.Checkpoint, "after_step", after_step)
        return made

    return after


def lasting(result):
    return {key: value for key, value in result.items() if key != "seconds"}


@pytest.mark.slow_except("algorithm=gah_cds *", "algorithm=sa *")
@pytest.mark.parametrize("line", EXACT)
def test_a_run_ends_the_same_wherever_it_was_cut(solved, cut, line):
    shutil.copytree(Path(__file__).parents[2] / "examples", "examples")
    arguments, made = (*QUICK, *line.split()), cut(10**9)
    whole = solved(*arguments)
    assert lasting(solved(*arguments, "checkpoint=null")) == lasting(whole) == lasting(solved(*arguments))
    steps = len(made)
    assert steps > 2
    for stops in ([1], [steps // 2, 1], [steps - 1]):
        FILE.unlink()
        for each in stops:
            cut(each)
            solved(*arguments)
        rest = cut(10**9)
        assert lasting(solved(*arguments)) == lasting(whole)
        assert len(rest) == steps - sum(stops)


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_process_carries_on(launch, solved, number):
    arguments = (*QUICK, "algorithm=sa", "stop.iterations=50000")
    whole = solved(*arguments, "checkpoint=null")
    process = launch(*arguments)
    process.await_file(str(FILE))
    time.sleep(0.3)
    process.send_signal(number)
    assert process.answer().status in (-number, 128 + number)
    status, out, err = launch(*arguments).answer()
    assert (status, "Carrying on from the checkpoint" in err) == (0, True), err
    assert lasting(json.loads(out)) == lasting(whole)


def test_a_tree_search_restarts_from_its_best_and_bound_and_says_so(flowshop, solved, cut):
    arguments = (*QUICK, "algorithm=exact", "stop.iterations=14")
    cut(10)
    first = solved(*arguments)
    cut(10**9)
    status, out, err = flowshop(*arguments)
    second = json.loads(out)
    assert (status, "Restarting from the best sequence and the lower bound" in err) == (0, True)
    assert second["value"] <= first["value"] and second["lower_bound"] >= first["lower_bound"]
    assert first["lower_bound"] > solved("instance=ta021")["lower_bound"] and second["iterations"] == 14


def test_a_run_that_is_stopped_before_its_first_sequence_leaves_none(solved, monkeypatch):
    """The next would restart from the order of the file, or from half a construction."""
    arguments, before_steps = (
        (*QUICK, "algorithm=exact", "stop.iterations=1"),
        checkpoint.Checkpoint.before_steps,
    )

    def stop(self):
        before_steps(self)
        time.sleep(0.05)  # long enough for a save
        self._search.clock.interrupt()

    monkeypatch.setattr(checkpoint.Checkpoint, "before_steps", stop)
    assert solved(*arguments)["stop_reason"] == "interrupted" and not FILE.exists()


def test_the_seconds_before_count(solved, cut, monkeypatch):
    arguments = (*QUICK, "algorithm=sa", "stop.iterations=null", "stop.seconds=500")
    with monkeypatch.context() as patch:
        patch.setattr(Clock, "seconds", lambda _: 499.99)
        cut(3)
        solved(*arguments)
    result = solved(*arguments)
    assert (result["stop_reason"], 500 <= result["seconds"] < 560) == ("seconds", True)


@pytest.mark.slow_except("seed=1-*")
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("seed=1", "seed was 0"),
        ("instance=ta022", "the instance's numbers changed"),
        ("line.blocking=true", "the line's rules changed"),
        ("crossover.rate=0.1", "crossover.two_point.rate was 0.8"),
        ("algorithm=hga", "algorithm was cga"),
        ("start=[2,1]", "the start changed"),
    ],
)
def test_another_runs_is_refused_and_kept(flowshop, solved, change, words):
    solved(*QUICK, "algorithm=cga")
    before = FILE.read_bytes()
    status, _, err = flowshop(*QUICK, "algorithm=cga", change)
    assert (status, words in err, FILE.read_bytes()) == (2, True, before), err
    assert flowshop(*QUICK, "algorithm=cga", "threads=3", "output=plan", "experiment=other").status == 0


class Trap:
    def __reduce__(self):
        return Path("ran").touch, ()


def test_a_damaged_one_is_refused_and_runs_no_code(flowshop, solved):
    solved(*QUICK, "algorithm=cga")
    good, content = FILE.read_bytes(), archive.unpack(FILE)
    content["state"]["population"][0][0, 0] = 3000
    np.savez("objects.npz", content=np.array([Trap()]))
    flipped = good.replace(b'"format": 1', b'"format": 3')
    for bad in (
        b"",
        good[:-30],
        flipped,
        archive.pack(content),
        pickle.dumps(Trap()),
        Path("objects.npz").read_bytes(),
    ):
        FILE.write_bytes(bad)
        status, _, err = flowshop(*QUICK, "algorithm=cga")
        assert (status, "is damaged" in err, Path("ran").exists()) == (2, True, False), err


def test_each_job_of_a_sweep_has_its_own(flowshop):
    first, second = (flowshop("-m", *QUICK, "algorithm=cga", "seed=0,1") for _ in range(2))
    assert sorted(each.name for each in Path("saved").iterdir()) == ["seed=0", "seed=1"]
    assert first.out == second.out and second.err.count("of a run that finished") == 2


def test_a_stored_checkpoint_carries_on(solved, flowshop):
    stored = Path(__file__).parents[1] / "fixtures" / "checkpoint-1"
    shutil.copytree(stored, "saved")
    status, out, err = flowshop(*QUICK, *(stored / "command.txt").read_text().split())
    assert (status, json.loads(out)["iterations"]) == (0, 30)
    assert "at iteration 10," in err
