import gc
import os
import sys
import tempfile
from fnmatch import fnmatchcase
from pathlib import Path

import pytest
from hypothesis import configuration, settings

ROOT = Path(__file__).parents[1]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
_hypothesis_home = tempfile.TemporaryDirectory(prefix="hypothesis-")
configuration.set_hypothesis_home_dir(_hypothesis_home.name)
os.environ.pop("MLFLOW_TRACKING_URI", None)
gc.set_threshold(50_000)  # as the command does: compiling and importing make many objects and no garbage


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        quick = item.get_closest_marker("slow_except")
        if quick and not any(fnmatchcase(item.callspec.id, pattern) for pattern in quick.args):
            item.add_marker(pytest.mark.slow)


def pytest_unconfigure():
    _hypothesis_home.cleanup()


@pytest.fixture(scope="session", autouse=True)
def _scratch(tmp_path_factory):
    """Runs write to the current folder, so no fixture works in the checkout."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder := tmp_path_factory.mktemp("current"))
        yield folder


@pytest.fixture(autouse=True)
def _own_folder(_scratch, monkeypatch):
    """Every test starts in an empty folder, and takes its users' modules with it: several share a name."""
    monkeypatch.chdir(tempfile.mkdtemp(dir=_scratch))
    monkeypatch.setattr(sys, "path", sys.path[:])
    before, homes = set(sys.modules), (str(_scratch.parent), str(ROOT / "examples"))
    yield
    for name in sys.modules.keys() - before:
        if str(vars(sys.modules[name]).get("__file__")).startswith(homes):
            del sys.modules[name]


@pytest.fixture
def hourly_ticks(monkeypatch):
    """Lets an operation end an hour after a break at the soonest, not a second, as plants.py does."""
    monkeypatch.setattr("flowshop.evaluation.model.ticks.TICK_AFTER_A_BREAK", 3_600_000)


@pytest.fixture(scope="session")
def shared_data():
    """The public benchmark files, which belong to their authors and are not in the repository."""
    folder = Path(os.environ.get("FLOWSHOP_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the public benchmark files are absent; set FLOWSHOP_DATA to their folder")
    return folder
