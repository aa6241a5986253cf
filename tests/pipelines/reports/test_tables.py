"""schedule.csv and schedule.xlsx."""

import csv
import io
from datetime import datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from flowshop.evaluation import Instance
from flowshop.evaluation.model.limits import MAX_JOBS
from flowshop.evaluation.readers.start import read_saved
from flowshop.pipelines.reports import tables, workbook
from flowshop.pipelines.reports.tables import numbers


def csv_rows(files):
    return list(csv.DictReader(io.StringIO(files["schedule.csv"].decode("utf-8-sig"), newline="")))


def book(files, **options):
    return openpyxl.load_workbook(io.BytesIO(files["schedule.xlsx"]), **options)


def sheet_rows(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_a_row_for_each_operation_in_sequence_order(render, shop):
    lines = render(shop, order=[2, 0, 1, 3])["schedule.csv"].decode().splitlines()
    assert lines[:5] == [
        "position,job,machine,start,end,due,lateness",
        "1,C,Saw,0,2,20,-8",
        "1,C,Drill,2,6,20,-8",
        "1,C,Paint,6,12,20,-8",
        "2,A,Saw,2,5,-5,19",
    ]
    assert len(lines) == 13


def test_changeovers_and_blocking_have_columns(render, shop, strict_line):
    row = csv_rows(render(shop, strict_line))[3]
    assert [row[key] for key in ("job", "start", "end", "setup", "blocked")] == ["B", "6", "11", "3", "1"]


def test_decimals_stay_exact(render):
    rows = csv_rows(render(Instance([[0.1, 0.2, 8.35]])))
    assert [row["end"] for row in rows] == ["0.1", "0.3", "8.65"]


@given(st.integers(-(2**62), 2**62), st.integers(0, 18))
def test_any_ticks_are_written_exactly(ticks, decimals):
    assert Decimal(numbers(np.array([ticks]), Fraction(10**decimals)).cells()[0]) == Decimal(ticks).scaleb(
        -decimals
    )


def test_no_label_is_a_formula_in_the_csv(render):
    marked = ["=1+2", "+a", "-1+2", "@x", "\tx", "\rx", "'=1", "''", "-"]
    kept = ["-7", "+1.5", "007", "'tis", "a=b", 'a,"b"\nc', "Öl"]
    rows = csv_rows(render(Instance([[1]] * 16, job_names=marked + kept, machine_names=["=M"])))
    assert [row["job"] for row in rows] == [f"'{label}" for label in marked] + kept
    assert rows[0]["machine"] == "'=M"


def test_the_workbook_holds_the_csv_the_jobs_and_each_machines_list(render, shop):
    files = render(shop, order=[2, 0, 1, 3], workbook=True)
    sheets = book(files, read_only=True)
    assert sheets.sheetnames == ["Schedule", "Jobs", "Saw", "Drill", "Paint"]
    operations = sheet_rows(sheets["Schedule"])
    assert [{key: str(cell) for key, cell in row.items()} for row in operations] == csv_rows(files)
    assert sheet_rows(sheets["Drill"]) == [row for row in operations if row["machine"] == "Drill"]
    jobs = [(row["job"], row["start"], row["end"], row["lateness"]) for row in sheet_rows(sheets["Jobs"])]
    assert jobs == [("C", 0, 12, -8), ("A", 2, 14, 19), ("B", 5, 18, 3), ("D", 10, 20, 2)]


def test_labels_are_text_cells_in_the_workbook(render, awkward):
    cells = book(render(awkward, workbook=True))["Jobs"]["B"][1:]
    assert [cell.value for cell in cells] == list(awkward.job_names)
    assert {cell.data_type for cell in cells} == {"s"}


def test_any_machine_gets_a_sheet_that_excel_allows(render):
    names = ["jobs", "History", "a/b", "a?b", "x" * 40, "x" * 41, "", "bell\x07"]
    sheets = book(render(Instance([[1] * 8], machine_names=names), workbook=True))
    expected = ["jobs (2)", "History (2)", "a_b", "a_b (2)", "x" * 31, "x" * 27 + " (2)", "Machine", "bell_"]
    assert sheets.sheetnames[2:] == expected


ESCAPES = ["PANEL_x1200_800", "A_x1200_x0800_2", "_x005F_", "x005F_1", "<r>a</r>", "a\rb\x07c", "😀 & <b>"]


def test_another_reader_and_ours_get_each_name_as_typed(render, tmp_path):
    (file := tmp_path / "plan.xlsx").write_bytes(
        render(Instance([[1]] * 7, job_names=ESCAPES, machine_names=ESCAPES[:1]), workbook=True)[
            "schedule.xlsx"
        ]
    )
    other = CalamineWorkbook.from_path(str(file))
    assert other.sheet_names == ["Schedule", "Jobs", "PANEL-x1200_800"]
    assert [row[1] for row in other.get_sheet_by_name("Jobs").to_python()[1:]] == ESCAPES
    assert read_saved(file).labels == ESCAPES


def test_lengths_count_in_utf_16_units(render):
    shop = Instance([[1, 1]], job_names=["😀" * 20_000], machine_names=["😀" * 20, "😀" * 21])
    sheets = book(render(shop, workbook=True))
    assert sheets.sheetnames[2:] == ["😀" * 15, "😀" * 13 + " (2)"]
    assert sheets["Jobs"]["B2"].value == "😀" * 16_383


def test_a_huge_schedule_is_only_in_the_machines_lists(render, shop, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 10)
    rows = {sheet.title: len(sheet_rows(sheet)) for sheet in book(render(shop, workbook=True))}
    assert rows == {"Jobs": 4, "Saw": 4, "Drill": 4, "Paint": 4}
    assert MAX_JOBS < 2**20  # so no list can pass Excel's last row


def test_batches_of_rows_leave_no_seam(render, monkeypatch):
    def contents():  # only the last time needs seconds
        files = render(Instance([[1], [2], [3], [0.5]]), clock=("2026-12-21", "minutes"), workbook=True)
        return files["schedule.csv"], [list(sheet.values) for sheet in book(files)]

    whole = contents()
    monkeypatch.setattr(tables, "BATCH", 3)
    assert contents() == whole
    assert b"2026-12-21 00:01:00" in whole[0]


@pytest.mark.parametrize("name", ["result.json", "schedule.csv", "schedule.xlsx"])
def test_each_file_gives_its_order_back_as_a_start(render, awkward, tmp_path, name):
    (tmp_path / name).write_bytes(render(awkward, order=[3, 1, 4, 0, 2], workbook=True)[name])
    assert read_saved(tmp_path / name).labels == [awkward.job_names[job] for job in (3, 1, 4, 0, 2)]


@pytest.mark.parametrize(
    ("start", "text", "cell"),
    [
        ("2026-12-21 06:00", "2026-12-22 04:00", datetime(2026, 12, 22, 4)),
        ("06:00", "04:00 +1d", "04:00 +1d"),
    ],
)
def test_clock_times(render, shop, start, text, cell):
    files = render(shop, clock=(start, "hours"), workbook=True)
    assert csv_rows(files)[-1]["end_clock"] == text
    assert csv_rows(files)[0]["due_clock"].endswith("01:00")
    assert sheet_rows(book(files)["Schedule"])[-1]["end_clock"] == cell


def test_times_past_any_calendar_lose_only_their_clock(render):
    [row] = csv_rows(render(Instance([[10**15]]), clock=("2026-12-21", "days"), workbook=True))
    assert row == {"position": "1", "job": "1", "machine": "M1", "start": "0", "end": str(10**15)}
