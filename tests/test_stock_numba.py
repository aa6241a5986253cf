"""The kernels' tests once more, compiled by numba's own pipeline. It is the way out if ours ever breaks."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

TESTS = Path(__file__).parent
KERNEL_TESTS = (
    "evaluation/test_kernels.py",
    "evaluation/test_splicing.py",
    "evaluation/test_plants.py",
    "operators/test_against_models.py",
    "operators/test_tree.py",
    "pipelines/loops/test_tour.py",
    "pipelines/objectives/test_own.py",
)


def with_stock_numba(*arguments):
    settings = {"FLOWSHOP_STOCK_NUMBA": "1", "NUMBA_CACHE_DIR": str(Path("cache").absolute())}
    return subprocess.run(
        [sys.executable, *arguments], env=os.environ | settings, capture_output=True, text=True
    )


@pytest.mark.parametrize("file", KERNEL_TESTS)
def test_the_kernels_give_the_same(file):
    done = with_stock_numba("-m", "pytest", "-q", "-m", "not slow", TESTS / file)
    assert done.returncode == 0, done.stdout[-5000:]
    assert not Path("cache").exists()


def test_a_run_needs_nothing_of_the_lean_pipeline():
    program = """
import sys
from flowshop.evaluation import load_instance
from flowshop.pipelines import solve
print(solve(load_instance("ta001"), "algorithm=neh", "tracking.enabled=false").value)
print(*(name.rpartition(".")[2] for name in sys.modules if name.startswith("flowshop.evaluation.compiler.")))
"""
    value, *modules = with_stock_numba("-c", program).stdout.split()
    assert value == "1286" and "lanes" in modules
    assert not {"lean", "frontend", "linking", "cache", "digest"} & set(modules)


def test_compiling_ahead_is_refused():
    done = with_stock_numba("-c", "from flowshop.pipelines.cli import main; main()", "compile")
    assert done.returncode == 2 and "FLOWSHOP_STOCK_NUMBA" in done.stderr
