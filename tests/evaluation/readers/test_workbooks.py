import datetime

import pytest
import xlsxwriter

from flowshop.evaluation import InputError, InputWarning, load_instance
from flowshop.evaluation.readers import read_line

ROWS = [["Job", "Cut", "Weld"], ["A", 3, 6], ["B", 5, 1], ["C", 2, 4]]
TIMES = [[3, 6], [5, 1], [2, 4]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Plan": [[], [None, "Week 51"], [], *([None, *row] for row in ROWS)]},
        {"Read me": [["Times in minutes"], ["Version", 3]], "Plan": ROWS},
        {"Plan": [*ROWS, ["Total", "=SUM(B2:B4)", "=SUM(C2:C4)"]]},
        {"Plan": [["Order", "Times", None], [None, "Cut", "Weld"], *ROWS[1:]]},
        {"Plan": [list(map(str, row)) for row in ROWS]},
    ],
)
def test_sheets_as_people_keep_them(read, sheets):
    instance = read(sheets)
    assert (instance.times.tolist(), instance.machine_names) == (TIMES, ("Cut", "Weld"))


def test_cells_are_read_as_they_show(write):
    def set_formats(book):
        book["Plan"]["A2"].number_format = "000"
        book["Plan"]["B2"].number_format = "h:mm"
        book["Plan"]["C2"].number_format = "[h]:mm"

    rows = [ROWS[0], [7, datetime.time(1, 30), datetime.timedelta(hours=26)]]
    instance = load_instance(write({"Plan": rows}, change=set_formats))
    assert (instance.job_names, instance.times.tolist(), instance.unit) == (("007",), [[90, 1560]], "minutes")


def test_stored_decimals_are_exact(read):
    assert read({"Plan": [ROWS[0], ["A", 0.1 + 0.2, 1.234]]}).times.tolist() == [[0.3, 1.234]]


def test_a_sheet_goes_by_name_or_number(write):
    path = write({"Mon": ROWS, "Tue": ROWS[:3]})
    assert [load_instance(f"{path}#{sheet}").jobs for sheet in ("Mon", "tue", "2")] == [3, 2, 2]
    with pytest.raises(InputError, match="holds 2 instances: #Mon, #Tue"):
        load_instance(path)


@pytest.mark.parametrize(
    ("sheet", "warning"), [("Changeovers", "line.setups=.*#Changeovers"), ("Due dates", "is not used")]
)
def test_a_sheet_that_is_not_used_is_warned_of(write, sheet, warning):
    other = (
        [[None, "A", "B"], ["A", 0, 1], ["B", 1, 0]] if sheet == "Changeovers" else [["Job", "Due"], ["A", 9]]
    )
    path, setups = write({"Plan": ROWS, sheet: other}), write("From,To,Time\n*,*,5\n")
    with pytest.warns(InputWarning, match=warning):
        read_line(load_instance(path), setups=setups)


def test_hidden_rows_are_read_and_warned_of(write):
    def hide(book):
        book["Plan"].row_dimensions[3].hidden = True

    with pytest.warns(InputWarning, match="hidden or filtered"):
        assert load_instance(write({"Plan": ROWS}, change=hide)).jobs == 3


@pytest.mark.parametrize(
    ("cell", "message"), [("=2*3", "no saved value"), ("#REF!", "#REF!"), (True, "TRUE")]
)
def test_a_cell_with_no_number_is_refused(read, cell, message):
    with pytest.raises(InputError, match=f"row 5, column B.*{message}"):
        read({"Plan": [*ROWS, ["D", cell, 1]]})


def test_a_damaged_workbook_is_refused(read):
    with pytest.raises(InputError, match="damaged workbook"):
        read(b"PK\x03\x04 and no more")


@pytest.mark.parametrize("inline", [False, True])
def test_escaped_text_is_read_as_a_spreadsheet_shows_it(inline):
    with xlsxwriter.Workbook("shop.xlsx", {"constant_memory": inline}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Job", "Saw\r", "Drill\r\npress"])
        sheet.write_row(1, 0, ["PANEL_x1200_800", 1, 2])
        sheet.write_row(2, 0, ["x005F_1", 3, 4])
    instance = load_instance("shop.xlsx")
    assert instance.machine_names == ("Saw", "Drill\npress")
    assert instance.job_names == ("PANEL_x1200_800", "x005F_1")
