"""Errors, durations and dates, in small workbooks of each format that are built here."""

import io
import struct
from datetime import datetime, timedelta
from typing import NamedTuple

import pytest
import xlsxwriter
from fuzz.target import ods_workbook

from flowshop.evaluation import InputError, load_instance
from flowshop.evaluation.readers.files.workbook import read_sheets

ERROR_CODES = {"#DIV/0!": 0x07, "#VALUE!": 0x0F, "#REF!": 0x17, "#N/A": 0x2A}


class Days(NamedTuple):
    """A date or a duration as a workbook stores it."""

    days: float
    number_format: str


def xlsx(rows, from_1904=False):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"date_1904": from_1904, "in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, Days):
                    sheet.write(row, column, cell.days, book.add_format({"num_format": cell.number_format}))
                elif cell in ERROR_CODES:
                    sheet.write_formula(row, column, "=NA()", None, cell)
                else:
                    sheet.write(row, column, cell)
    return data.getvalue()


def record(kind, layout="", *values):
    body = struct.pack(f"<{layout}", *values)
    return struct.pack("<HH", kind, len(body)) + body


def xls(rows, from_1904=False):
    formats = ["General", *{cell.number_format for row in rows for cell in row if isinstance(cell, Days)}]
    head = record(0x809, "HH12x", 0x600, 5) + record(0x22, "H", from_1904)
    for key, text in enumerate(formats, 164):
        head += record(0x41E, f"HHx{len(text)}s", key, len(text), text.encode())
    head += b"".join(record(0xE0, "HH16x", 0, 164 + style) for style in range(len(formats)))
    head += record(0x85, "IxxBx1s", len(head) + 17, 1, b"S") + record(0x0A)
    body = record(0x809, "HH12x", 0x600, 16)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, Days):
                body += record(0x203, "HHHd", row, column, formats.index(cell.number_format), cell.days)
            elif cell in ERROR_CODES:  # the saved value of a formula
                body += record(0x06, "HHHBxB3xH8x", row, column, 0, 2, ERROR_CODES[cell], 0xFFFF)
            elif isinstance(cell, str):
                body += record(0x204, f"HHHHx{len(cell)}s", row, column, 0, len(cell), cell.encode())
            else:
                body += record(0x203, "HHHd", row, column, 0, cell)
    return compound_file(head + body + record(0x0A))


def compound_file(stream):
    """The container of an xls: a header, a table of sectors, a directory, and eight sectors of content."""
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10x8i109i", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, -2, 0, -2, 0, 0, *[-1] * 108
    )
    sectors = struct.pack("<128i", -3, -2, *range(3, 10), -2, *[-1] * 118)
    directory = b"".join(
        struct.pack("<64sHBx3i36x2i4x", name.encode("utf-16-le"), 2 * len(name) + 2, kind, -1, -1, *links)
        for name, kind, links in (("Root Entry", 5, (1, -2, 0)), ("Workbook", 2, (-1, 2, 4096)))
    )
    return header + sectors + directory.ljust(512, b"\0") + stream.ljust(4096, b"\0")


def ods(rows, from_1904=False):
    def element(cell):
        if isinstance(cell, Days) and "y" in cell.number_format:
            moment = (datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)) + timedelta(cell.days)
            return f'<t:table-cell o:value-type="date" o:date-value="{moment.isoformat()}"/>'
        if isinstance(cell, Days):
            return f'<t:table-cell o:value-type="time" o:time-value="PT{round(cell.days * 24)}H00M00S"/>'
        if cell in ERROR_CODES:
            kind = 'o:value-type="string" o:string-value="" c:value-type="error"'
            return f"<t:table-cell {kind}><p>{cell}</p></t:table-cell>"
        if isinstance(cell, str):
            return f'<t:table-cell o:value-type="string"><p>{cell}</p></t:table-cell>'
        return f'<t:table-cell o:value-type="float" o:value="{cell}"/>'

    return ods_around("".join(f"<t:table-row>{''.join(map(element, row))}</t:table-row>" for row in rows))


def ods_around(rows):
    return ods_workbook(rows.encode())


def cells_of(data):
    return [list(row.cells) for row in read_sheets(data, "book")[0].rows]


@pytest.mark.parametrize("build", [xlsx, xls, ods])
def test_errors_are_read_as_they_show(build):
    assert cells_of(build([list(ERROR_CODES)])) == [list(ERROR_CODES)]


@pytest.mark.parametrize("build", [xlsx, xls, ods])
def test_an_error_among_the_times_is_refused(write, build):
    path = write(build([["Job", "Cut", "Weld"], ["A", 3, 6], ["B", 5, "#N/A"]]))
    with pytest.raises(InputError, match=r"row 3, column C \('Weld'\): found '#N/A', a spreadsheet's error"):
        load_instance(path)


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("build", [xlsx, xls, ods])
def test_durations_and_dates_in_either_epoch(build, from_1904):
    hours = [2, 24, 26, 2000]
    formats = ["h:mm", "[h]:mm", "[Red]h:mm", "d hh:mm", "[h]"]
    day = 46378 - 1462 * from_1904
    rows = [[Days(count / 24, number_format) for count in hours] for number_format in formats]
    rows.append([Days(day, "yyyy-mm-dd"), Days(day + 0.25, "dd/mm/yy hh:mm")])
    durations = [[f"{count}:00" for count in hours]] * len(formats)
    assert cells_of(build(rows, from_1904)) == [*durations, ["2026-12-22", "2026-12-22 06:00:00"]]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('t:formula="of:=1/0" o:value-type="float" o:value="0"><p>Err:502</p>', "Err:502"),
        ('t:formula="of:=2*3">', "=2*3"),
        ('o:value-type="time" o:time-value="P1DT2H30M">', "26:30"),
        ('o:value-type="date" o:date-value="1899-12-31T02:00:00">', "26:00"),
        (
            'o:value-type="string"><o:annotation><p>Ask</p></o:annotation><p>Big<s/><span>saw</span></p>',
            "Big saw",
        ),
    ],
)
def test_other_cells_of_an_ods(cell, text):
    assert cells_of(ods_around(f"<t:table-row><t:table-cell {cell}</t:table-cell></t:table-row>")) == [[text]]


def test_repeats_in_an_ods_are_written_out_within_the_limits():
    def repeated(rows, columns):
        return ods_around(
            f'<t:table-row t:number-rows-repeated="{rows}">'
            f'<t:table-cell o:value="7" t:number-columns-repeated="{columns}"/>'
            '<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'
            '<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row>'
        )

    assert cells_of(repeated(2, 3)) == [["7"] * 3] * 2
    with pytest.raises(InputError, match="past the limit"):
        cells_of(repeated(1, 10**12))
