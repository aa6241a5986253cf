"""The wheel and the layering. `make install-check` also installs into clean environments."""

import runpy
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
FOLDERS = ("conf", "evaluation", "operators", "pipelines")


@pytest.mark.slow
def test_the_wheel_holds_every_file_and_nothing_else():
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    expected = {f"flowshop/{file.as_posix()}" for file in Path().rglob("*") if file.is_file()}
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(ROOT / name, name)
    build = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], check=True)
    with zipfile.ZipFile(next(Path("dist").iterdir())) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected


def test_every_requirement_has_a_bare_pin_that_meets_it():
    lines = [line for line in (ROOT / "pins.txt").read_text().splitlines() if not line.startswith("#")]
    pins = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for group in (project["dependencies"], *project["optional-dependencies"].values()):
        for needed in map(Requirement, group):
            assert needed.name == "flowshop" or pins[canonicalize_name(needed.name)] in needed.specifier


@pytest.mark.slow
def test_the_import_check_passes_here_and_finds_an_import_that_goes_back():
    faults = runpy.run_path(str(ROOT / ".ci/imports.py"))["faults"]
    assert not list(faults(ROOT))
    Path("evaluation").mkdir()
    Path("evaluation/late.py").write_text("import numpy\ndef late():\n    from flowshop import operators\n")
    assert [fault.partition(":")[2] for fault in faults(Path())] == [
        "3: evaluation may not import flowshop.operators"
    ]


def test_the_import_check_keeps_the_readers_behind_their_door():
    faults = runpy.run_path(str(ROOT / ".ci/imports.py"))["faults"]
    Path("pipelines").mkdir()
    door, past = (
        "from flowshop.evaluation.readers import is_file",
        "from flowshop.evaluation.readers.grid import Row",
    )
    Path("pipelines/late.py").write_text(f"{door}\n{past}\n")
    assert [fault.split(":")[1] for fault in faults(Path())] == ["2"]
