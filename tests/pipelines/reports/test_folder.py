import errno
import os
from pathlib import Path

import pytest

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.reports.folder import FILE_NAMES, check_output, write_files


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_every_file_of_a_run_is_guarded(render, shop):
    assert set(render(shop, workbook=True)) == set(FILE_NAMES) - {"front.csv"}
    assert set(render(shop)) == set(FILE_NAMES) - {"front.csv", "schedule.xlsx"}


def test_checking_creates_nothing(tmp_path):
    check_output(tmp_path / "new" / "plan", [tmp_path / "absent.csv"])
    assert contents(tmp_path) == {}


def test_an_input_is_never_overwritten_under_any_name(tmp_path):
    (tmp_path / "schedule.csv").write_text("mine")
    os.link(tmp_path / "schedule.csv", tmp_path / "orders.csv")
    for name in ("schedule.csv", "orders.csv"):
        with pytest.raises(InputError, match="would overwrite the input"):
            check_output(tmp_path, [tmp_path / name])


@pytest.mark.parametrize("output", ["file", "file/below", "taken"])
def test_a_place_that_cannot_hold_the_files_is_refused(tmp_path, output):
    (tmp_path / "file").touch()
    (tmp_path / "taken" / "report.html").mkdir(parents=True)
    with pytest.raises(InputError, match=r"output=.*a folder"):
        check_output(tmp_path / output, [])


def test_a_full_disk_leaves_the_earlier_plan_whole(tmp_path, monkeypatch):
    earlier = {"a": b"old", "b": b"old"}
    write_files(tmp_path, earlier)
    room = [True]

    def fsync(_):
        if not room:
            raise OSError(errno.ENOSPC, "No space left on device")
        room.pop()

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OSError, match="No space"):
        write_files(tmp_path, {"a": b"new", "b": b"new"})
    assert contents(tmp_path) == earlier


def test_a_workbook_that_is_open_does_not_stop_the_other_files(tmp_path, monkeypatch):
    replace = Path.replace

    def refuse_workbooks(draft, target):
        if target.suffix == ".xlsx":
            raise PermissionError(errno.EACCES, "Permission denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refuse_workbooks)
    with pytest.raises(PermissionError, match=r"schedule\.xlsx"):
        write_files(tmp_path, {"schedule.xlsx": b"new", "report.html": b"new"})
    assert contents(tmp_path) == {"report.html": b"new"}
