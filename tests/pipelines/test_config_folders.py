"""Several `--config-dir` folders at once."""

from pathlib import Path

import pytest

from flowshop.evaluation import load_instance
from flowshop.pipelines import solve

BOTH = ("--config-dir", "presets", "--config-dir", "moves")
RUN = ("algorithm=mine", "stop.iterations=3")


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


@pytest.fixture(autouse=True)
def _folders():
    write(
        "presets/algorithm/mine.yaml",
        "# @package _global_\ndefaults:\n  - sa\n  - override /mutation: [turn]\n",
    )
    write("moves/mutation/turn.yaml", "turn:\n  _target_: turning.turn\n")
    write("moves/study.yaml", "defaults: [config, _self_]\n")
    write("moves/turning.py", "def turn(search, sequences):\n    return sequences[:, ::-1]\n")


def test_a_preset_from_one_uses_an_operator_from_the_other(solved, flowshop):
    assert solved(*BOTH, *RUN)["iterations"] == 3
    from_python = solve(
        load_instance("ta001"), *RUN, "tracking.enabled=false", config_dir=["moves", "presets"]
    )
    assert from_python.iterations == 3
    listed = flowshop("list", *BOTH).out
    assert "  mine " in listed and "  turn " in listed


@pytest.mark.parametrize("name", ["mutation/turn.yaml", "turning.py", "study.yaml"])
def test_a_copy_is_fine_but_another_file_of_the_same_name_is_refused(flowshop, solved, name):
    write(f"presets/{name}", Path("moves", name).read_text())
    assert solved(*BOTH, *RUN)["iterations"] == 3
    write(f"presets/{name}", "# Another one.\n")
    status, _, err = flowshop(*BOTH, *RUN)
    assert status == 2 and "differ, but have the same name" in err


def test_modules_of_one_name_above_the_folders_are_refused(flowshop):
    for project in ("first", "second"):
        write(f"{project}/conf/objective/{project}.yaml", f"{project}:\n  _target_: costs.cost\n")
        write(f"{project}/costs.py", f"def cost(start, end):\n    return {len(project)}\n")
        write(f"{project}/unused.py", f"# Of the {project}.\n")
    status, _, err = flowshop("--config-dir", "first/conf", "--config-dir", "second/conf", "objective=second")
    assert status == 2 and "costs.py differ" in err
    Path("first/costs.py").unlink()
    assert flowshop("list", "--config-dir", "first/conf", "--config-dir", "second/conf").status == 0


def test_a_second_stored_config_is_refused(flowshop):
    status, _, err = flowshop("--config-name", "one.yaml", "--config-name", "two.yaml")
    assert status == 2 and "given twice" in err
