"""The commands and flags, and what they print."""

import json
from pathlib import Path

import pytest
import yaml

from flowshop.pipelines.configuration.groups import GROUPS, options
from flowshop.pipelines.configuration.loader import defaults

QUICK = ("instance=ta001", "threads=1", "tracking.enabled=false")
OPERATORS = """\
import numpy as np

def backwards(search):
    print("an operator that talks")
    return np.arange(search.problem.jobs)[None, ::-1]

def boasting(search):
    order = np.arange(search.problem.jobs, dtype=search.best.dtype)
    search.record(order, 1300)
    return order[None]

def obstructing(search):
    open("plan", "w").close()
    return backwards(search)

def failing(search):
    return np.ones(2).reshape(3) if search.problem.jobs else None

def leaving(search):
    raise SystemExit(3)
"""


@pytest.fixture
def own_options():
    """A user's config folder, with a preset and the operators above."""
    folder = Path("my conf, é")
    for group in ("algorithm", "initialization"):
        (folder / group).mkdir(parents=True)
    Path("my_operators.py").write_text(OPERATORS)
    for name in ("backwards", "boasting", "obstructing", "failing", "leaving"):
        option = f"# Mine.\n{name}:\n  _target_: my_operators.{name}\n"
        (folder / "initialization" / f"{name}.yaml").write_text(option)
    preset = "# @package _global_\ndefaults:\n  - override /loop: construct\n"
    (folder / "algorithm/mine.yaml").write_text(f"{preset}  - override /initialization: backwards\n")
    return "--config-dir", str(folder)


def test_a_run_prints_its_value_gap_sequence_and_files(flowshop):
    status, out, err = flowshop(*QUICK, "algorithm=neh", "output=plan")
    lines = out.splitlines()
    assert status == 0 and "20 jobs" in err
    assert lines[0].startswith("makespan 1286 (") and "gap 0.63 % to the best known 1278" in lines[0]
    assert lines[2].startswith("sequence: 3, 17, 9, 8") and lines[3:] == ["files: plan"]


@pytest.mark.parametrize(("output", "shown"), [("null", 101), ("plan", 21)])
def test_a_long_sequence_is_cut_only_if_a_file_has_it(flowshop, output, shown):
    out = flowshop(*QUICK, "instance=random:101x2:0", "algorithm=neh", f"output={output}").out
    assert len(out.splitlines()[2].split(", ")) == shown


def test_help_names_every_key(flowshop):
    status, out, _ = flowshop("--help")
    assert status == 0
    assert [key for key in defaults() if key not in out] == []


def test_version(flowshop):
    assert flowshop("--version").out.split()[0] == "flowshop"


def test_list_has_a_described_line_for_every_option(flowshop):
    sections = [section.splitlines() for section in flowshop("list").out.split("\n\n")]
    listed = {group: [line.split()[0] for line in lines] for group, *lines in sections}
    assert listed == {group: list(options(group)) for group in GROUPS}
    assert "jobs=" in next(
        line for line in flowshop("list", "mutation").out.splitlines() if "rebuild" in line
    )


def test_cfg_prints_and_does_not_run(flowshop):
    status, out, _ = flowshop("--cfg", "job", "--resolve", "algorithm=ig", "instance=é, [1].csv", "seed=4")
    config = yaml.safe_load(out)
    assert (status, config["instance"], config["seed"]) == (0, "é, [1].csv", 4)
    assert list(config["mutation"]) == ["rebuild"]
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--info defaults", "algorithm/auto"),
        ("--hydra-help", "--multirun"),
        ("-sc install=bash", "complete -o"),
    ],
)
def test_hydras_own_flags(flowshop, flags, expected):
    status, out, _ = flowshop(*flags.split())
    assert status == 0 and expected in out


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("algorithm=ne", "algorithm=neh"),
        ("instance=é,[1].csv stop.sec", "stop.seconds="),
        ("algorithm=ig mutation.rebuild.j", "mutation.rebuild.jobs="),
    ],
)
def test_tab_completion(flowshop, monkeypatch, typed, offered):
    monkeypatch.setenv("COMP_LINE", f"flowshop {typed}")
    assert flowshop("-sc", "query=bash") == (0, f"{offered}\n", "")


def test_own_options_are_listed_shown_and_run(flowshop, own_options):
    assert "backwards" in flowshop("list", "initialization", *own_options).out
    assert "my_operators.backwards" in flowshop("--cfg", "job", "algorithm=mine", *own_options).out
    status, out, err = flowshop(*own_options, *QUICK, "algorithm=mine", "json=true")
    assert (status, json.loads(out)["sequence"][0]) == (0, "20")
    assert "an operator that talks" in err


def test_an_own_option_cannot_hide_behind_a_built_in_one(flowshop, own_options):
    Path(own_options[1], "algorithm/mine.yaml").rename(Path(own_options[1], "algorithm/neh.yaml"))
    status, _, err = flowshop(*own_options, *QUICK, "algorithm=neh")
    assert status == 2 and "rename it" in err


def test_a_value_that_the_schedule_does_not_give_is_an_error(flowshop, own_options):
    with pytest.raises(RuntimeError, match=r"claims 1300 .* gives 1448"):
        flowshop(*own_options, *QUICK, "algorithm=mine", "initialization=boasting")


@pytest.mark.parametrize("mode", ["--run", "-m"])
@pytest.mark.parametrize(
    ("name", "fault", "line"), [("failing", "ValueError", 17), ("leaving", "exit(3)", 20)]
)
def test_an_operators_exception_names_it_its_file_and_its_line(
    flowshop, own_options, mode, name, fault, line
):
    status, _, err = flowshop(mode, *own_options, *QUICK, "algorithm=mine", f"initialization={name}")
    where = (
        f"initialization '{name}' (my_operators.{name}), at {Path('my_operators.py').resolve()}, line {line}."
    )
    assert (status, fault in err, where in err, "pipelines" in err) == (1, True, True, False), err


def test_a_module_that_fails_to_load_names_its_line(flowshop, own_options):
    Path("my_operators.py").write_text("\nundefined\n")
    status, _, err = flowshop(*own_options, *QUICK, "algorithm=mine")
    assert status == 2 and "NameError" in err and "my_operators.py, line 2" in err


@pytest.mark.slow
def test_numbas_switch_for_the_interpreter_is_refused_plainly(launch):
    status, _, err = launch(*QUICK, env={"NUMBA_DISABLE_JIT": "1"}).answer()
    assert (status, err.count("\n")) == (2, 1) and "Unset it" in err


@pytest.mark.slow
def test_a_file_store_is_answered_with_what_would_work(flowshop):
    uri = f"tracking.uri={Path('runs').resolve().as_uri()}"
    status, _, err = flowshop("instance=ta001", "algorithm=neh", uri)
    advice = f"tracking.uri={Path('runs').resolve()}"
    assert status == 0 and f"Set {advice}, for" in err and "MLFLOW_" not in err
    assert json.loads(flowshop("instance=ta001", "algorithm=neh", advice, "json=true").out)["run_id"]


def test_the_result_is_printed_when_output_fails_late(flowshop, own_options):
    arguments = ("algorithm=mine", "initialization=obstructing", "output=plan")
    status, out, err = flowshop(*own_options, *QUICK, *arguments)
    assert status == 1 and "sequence: 20, 19" in out and "Warning: Cannot write the files to plan" in err


def test_an_own_primary_config_builds_on_the_defaults(flowshop):
    Path("week.yaml").write_text("defaults: [config, _self_]\nseed: 5\njson: true\n")
    result = json.loads(flowshop("--config-name", "week", *QUICK, "algorithm=neh").out)
    assert (result["seed"], result["value"]) == (5, 1286)


def test_a_stored_config_takes_new_values_but_no_new_options(flowshop, solved):
    solved("output=plan")
    assert json.loads(flowshop("--config-name", "plan", "instance=ta002").out)["value"] == 1365
    assert "instance: ta002" in flowshop("--cfg", "job", "--config-path", "plan").out
    assert "cannot change a stored config" in flowshop("--config-name", "plan", "algorithm=ig").err


def test_a_plain_sweep_prints_a_line_of_json_for_each_run(flowshop):
    status, out, _ = flowshop("-m", *QUICK[1:], "instance=ta001..ta002", "algorithm=neh", "json=true")
    assert status == 0
    assert sorted(json.loads(line)["value"] for line in out.splitlines()) == [1286, 1365]


@pytest.mark.parametrize("used", [False, True])
def test_a_sheet_of_changeovers_is_pointed_out_unless_it_is_used(flowshop, used):
    book = Path(__file__).parents[2] / "examples/orders.xlsx"
    Path("other.csv").write_text("From,To,Time\n*,*,5\n")
    setups = f"line.setups={book}#Changeovers" if used else "line.setups=other.csv"
    status, _, err = flowshop(*QUICK, f"instance={book}", "algorithm=evaluate", setups)
    assert status == 0 and ("is not used" in err) != used
