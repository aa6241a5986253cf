"""Hydra's plugins, and sweeps stored in files. Hydra looks for plugins once, so each has a process."""

import json
import os
import signal
from pathlib import Path

import pytest
import yaml

PLUGINS = os.pathsep.join(filter(None, [str(Path(__file__).with_name("plugins")), os.getenv("PYTHONPATH")]))
GRID = "-m instance=ta001..ta002 algorithm=neh,palmer json=true"
NEH, PALMER = 1286, 1384  # on ta001


@pytest.fixture
def start(launch):
    return lambda words, *more: launch(*words.split(), *more, env={"PYTHONPATH": PLUGINS})


def results(out):
    return [json.loads(line) for line in out.splitlines()]


def values(found):
    return sorted((each["instance"], each["algorithm"], each["value"]) for each in found)


@pytest.mark.slow
@pytest.mark.parametrize("where", ["here", "threads", "elsewhere"])
def test_a_launcher_runs_and_tracks_every_job(start, flowshop, client, runs_of, folder, where):
    launcher = f"hydra/launcher=tiny hydra.launcher.where={where} hydra.sweeper.max_batch_size=3"
    status, out, err = start(f"{GRID} {launcher}", "output=my plan, ${seed}").answer()
    assert status == 0, err
    assert values(results(out)) == values(flowshop(f"{GRID} tracking.enabled=false").results)
    assert "tiny launches 1 from 3" in err and "4 finished" in err
    tracked = {run.info.run_id: (run.info.status, run.data.params["threads"]) for run in runs_of()}
    assert tracked == {each["run_id"]: ("FINISHED", "1") for each in results(out)}
    assert len({run.data.tags["sweep_id"] for run in runs_of()}) == 1
    assert len(list(folder.glob("my plan, 0/*/result.json"))) == 4
    assert not (folder / "multirun").exists()


@pytest.mark.slow
def test_a_launcher_gets_the_failure_summary_and_resume(start, client, write_shop):
    write_shop("May, week [2].csv")
    words = "-m algorithm=neh json=true resume=true hydra/launcher=tiny hydra.launcher.where=elsewhere"
    command = f"{words} hydra.job.chdir=true", "instance=absent.csv,May, week [2].csv"
    status, out, err = start(command[0].replace("resume=true", ""), command[1]).answer()
    assert (status, values(results(out))) == (1, [("May, week [2].csv", "neh", 12)])
    assert "Failed: instance=absent.csv: There is no file" in err
    assert "1 skipped" in start(*command).answer().err


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
def test_a_signal_stops_a_launcher_and_keeps_the_run(start, client, runs_of):
    sweep = start("-m algorithm=ig stop.seconds=600 seed=0,1 json=true hydra/launcher=tiny")
    sweep.await_file("mlruns/**/checkpoint.json")
    sweep.send_signal(signal.SIGTERM)
    status, out, err = sweep.answer()
    assert (status, [each["stop_reason"] for each in results(out)]) == (143, ["interrupted"])
    assert "1 killed, 1 not done" in err
    assert [run.info.status for run in runs_of()] == ["KILLED"]


@pytest.mark.slow
@pytest.mark.parametrize("launcher", ["joblib", "tiny"])
def test_a_sweeper_gets_each_value_back_from_a_run_or_from_the_store(
    start, client, runs_of, folder, launcher
):
    space = "algorithm=palmer,neh line.max_wait=interval(1000,2000) instance=ta001"
    command = f"-m {space} hydra/sweeper=tiny hydra/launcher={launcher} json=true"
    status, out, err = start(f"{command} output=out").answer()
    assert status == 0, err
    assert json.loads(Path("seen.json").read_text()) == [PALMER, NEH, NEH, NEH]
    assert len(results(out)) == len(runs_of()) == len(list(folder.glob("out/*/result.json"))) == 4
    Path("seen.json").unlink()
    assert "4 skipped" in start(f"{command} resume=true").answer().err
    assert json.loads(Path("seen.json").read_text()) == [PALMER, NEH, NEH, NEH]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "expected", "message"),
    [
        ("instance=ta001,absent.csv", 1, "Failed: instance=absent.csv"),
        ("stop.secnds=1,2", 2, "Did you mean 'stop.seconds'?"),
        ("json=true,false", 2, "one value for the whole sweep"),
    ],
)
def test_a_sweepers_faults(start, arguments, expected, message):
    status, _, err = start(f"-m algorithm=neh tracking.enabled=false hydra/sweeper=tiny {arguments}").answer()
    assert (status, message in err, "Traceback" in err) == (expected, True, False), err


@pytest.mark.slow
def test_nevergrads_sweeper_ends_well_and_keeps_its_findings(start, client, runs_of, folder):
    pytest.importorskip("hydra_plugins.hydra_nevergrad_sweeper")
    space = "instance=ta001 algorithm=cga crossover.rate=interval(0.5,1) population=range(10,30) json=true"
    sweeper = "hydra/sweeper=nevergrad hydra.sweeper.optim.budget=4 hydra.sweeper.optim.num_workers=2"
    status, out, err = start(f"-m {space} {sweeper}").answer()
    assert status == 0, err
    (findings,) = folder.glob("multirun/*/*/optimization_results.yaml")
    best = min(each["value"] for each in results(out))
    assert yaml.safe_load(findings.read_text())["best_evaluated_result"] == best
    assert [run.info.status for run in runs_of()] == ["FINISHED"] * 4


STORED = """\
tracking: {enabled: false}
json: true
hydra:
  sweeper:
    params:
      instance: ta001..ta002
      algorithm: neh,palmer
      output: out/${instance}
"""


@pytest.mark.slow
def test_a_sweep_is_stored_in_a_file_and_the_command_line_wins(flowshop, folder):
    (folder / "study.yaml").write_text(f"defaults: [config, _self_]\n{STORED}")
    whole = flowshop("-m --config-name study json=true")
    assert values(whole.results) == values(flowshop(f"{GRID} tracking.enabled=false").results)
    assert len(list(folder.glob("out/ta002/*/result.json"))) == 2
    assert values(flowshop("-m --config-name study json=true instance=ta001 algorithm=neh").results) == [
        ("ta001", "neh", NEH)
    ]
    alone = flowshop("--config-name study json=true algorithm=neh")
    assert len(alone.results) == 1 and "Add -m" in alone.err


@pytest.mark.slow
def test_a_group_of_ones_own_may_hold_a_sweep_that_needs_no_flag(flowshop, folder):
    (folder / "mine/study").mkdir(parents=True)
    (folder / "mine/study/small.yaml").write_text(f"# @package _global_\n{STORED}  mode: MULTIRUN\n")
    assert len(flowshop("--config-dir mine +study=small json=true seed=0,1").results) == 8
