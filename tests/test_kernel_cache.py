"""The disk cache, in real processes, on a kernel of two files that is small enough to compile many times."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow


CALLEE = """\
from flowshop.evaluation.compiler.decorators import inline

@inline
def step(value):
    return value + {}
"""
CALLER = """\
from flowshop.evaluation.compiler.decorators import kernel
from flowshop.callee import step

@kernel
def twice(value):
    return step(step(value))
"""
# Makes the current folder part of the package, as if the two files were among its kernels.
PROGRAM = """\
import pathlib, flowshop
flowshop.__path__ = [*flowshop.__path__, str(pathlib.Path.cwd())]
from flowshop.caller import twice
print(twice(1), "loaded" if twice.stats.cache_hits else "compiled")
"""


@pytest.fixture(autouse=True)
def _kernel():
    Path("callee.py").write_text(CALLEE.format(10))
    Path("caller.py").write_text(CALLER)


def run(processes=1, cache="cache", prelude=""):
    command, env = [sys.executable, "-B", "-c", prelude + PROGRAM], os.environ | {"NUMBA_CACHE_DIR": cache}
    started = [
        subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) for _ in range(processes)
    ]
    return [process.communicate()[0].strip() for process in started]


def test_a_cache_filled_at_once_then_truncated_then_outdated():
    assert [answer.split()[0] for answer in run(3)] == ["21"] * 3
    (file,) = Path("cache/flowshop").glob("*-*")
    assert run() == ["21 loaded"]

    file.write_bytes(file.read_bytes()[:-100])
    assert run() == ["21 compiled"]
    assert run() == ["21 loaded"]

    assert run(prelude="import numba; numba.__version__ += '.post1'\n") == ["21 compiled"]
    Path("callee.py").write_text(CALLEE.format(20))
    assert run() == ["41 compiled"]


def test_a_shared_kernel_is_found_whichever_file_is_lost():
    Path("callee.py").write_text(CALLEE.format(10).replace("inline", "shared"))
    assert run() == ["21 compiled"]
    for lost, caller in (("step", "loaded"), ("twice", "compiled")):
        (file,) = Path("cache/flowshop").glob(f"{lost}-*")
        file.unlink()
        assert run() + run() == [f"21 {caller}", "21 loaded"]


def test_a_cache_that_cannot_be_written():
    Path("cache").touch()  # root ignores permissions, but cannot make a folder within a file either
    assert run() == ["21 compiled"]
