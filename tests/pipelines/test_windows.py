"""What Windows needs, as far as it shows on any system. `make windows-check` has the rest."""

import nturl2path
import shlex
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

from flowshop.evaluation import errors
from flowshop.pipelines.tracking import location


@pytest.mark.parametrize("folder", [r"\\server\share\week 2\mlruns", r"C:\plans\50% more\mlruns"])
def test_a_stores_folder_comes_back_from_its_uri(monkeypatch, folder):
    for name, value in {
        "_WINDOWS": True,
        "Path": PureWindowsPath,
        "url2pathname": nturl2path.url2pathname,
    }.items():
        monkeypatch.setattr(location, name, value)
    assert location.local_folder(location.artifact_uri(PureWindowsPath(folder))) == PureWindowsPath(folder)


@pytest.mark.parametrize(
    ("argument", "in_cmd"),
    [
        ("columns.due=Due (h)", '"columns.due=Due (h)"'),
        ("experiment=Ann's & Bo's", "\"experiment=Ann's & Bo's\""),
        ('columns.ignore=["a, b"]', '"columns.ignore=[""a, b""]"'),
        ("tracking.uri=C:\\my $runs\\", '"tracking.uri=C:\\my $runs\\\\"'),
    ],
)
def test_advice_can_be_pasted_into_each_systems_shell(monkeypatch, argument, in_cmd):
    assert shlex.split(errors.for_shell(argument)) == [argument]
    monkeypatch.setattr(errors, "os", SimpleNamespace(name="nt"))
    assert errors.for_shell(argument) == in_cmd


def test_single_quotes_that_cmd_passes_on_are_understood(solved):
    shifts = "'line.shifts=Mon-Fri 06:00-14:00' 'clock.start=2026-03-02 06:00' clock.unit=minutes"
    assert solved(*shifts.split())["value"] == solved(*shlex.split(shifts))["value"] > 1440


@pytest.mark.slow
def test_a_worker_leaves_standard_input_to_the_libraries(flowshop):
    """On Windows, a library that loads would wait for as long as a thread reads from it."""
    Path("probe.py").write_text(
        "import os\ndef cost(start, end):\n    return os.path.samestat(os.fstat(0), os.stat(os.devnull))\n"
    )
    line = "-m instance=random:3x2:0 algorithm=evaluate objective._target_=probe.cost hydra/launcher=joblib"
    status, out, err = flowshop(*line.split(), "tracking.enabled=false", "json=true")
    assert (status, '"value": 1,' in out) == (0, True), err
