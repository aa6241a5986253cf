"""The wheel and the layering. `make install-check` also installs into clean environments."""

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


def lint_imports(file=None, addition=""):
    """The broken contracts of a copy of the packages, in which one file has gained some lines."""
    for folder in FOLDERS[1:]:
        shutil.copytree(ROOT / folder, f"flowshop/{folder}", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", ".")
    if file:
        with Path("flowshop", file).open("a", encoding="utf-8") as source:
            source.write(addition)
    done = subprocess.run(
        [Path(sys.executable).with_name("lint-imports"), "--no-cache"], capture_output=True, text=True
    )
    broken = [line.removesuffix(" BROKEN") for line in done.stdout.splitlines() if line.endswith(" BROKEN")]
    assert bool(done.returncode) == bool(broken), done.stdout
    return broken


@pytest.mark.slow
def test_the_imports_keep_their_contracts():
    assert lint_imports() == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "module", "contract"),
    [
        ("evaluation/errors.py", "flowshop.operators.selection", "The three packages import one way"),
        ("evaluation/model/shop.py", "flowshop.evaluation.readers", "The floors of evaluation"),
        ("evaluation/plant/tied.py", "flowshop.evaluation.kernels.moves", "The floors of evaluation"),
        (
            "pipelines/tracking/store.py",
            "flowshop.pipelines.running.run",
            "No folders or modules import each other in a circle",
        ),
        ("operators/search/clock.py", "numba.core.event", "Only the compiler imports numba and LLVM"),
        (
            "pipelines/api.py",
            "flowshop.evaluation.readers.grid",
            "The readers are imported only through their package",
        ),
    ],
)
def test_even_a_local_import_breaks_a_contract(file, module, contract):
    assert contract in lint_imports(file, f"def late():\n    import {module}\n")
