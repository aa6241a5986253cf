"""The sheets of an xlsx or xlsm workbook, which openpyxl reads."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any
from xml.etree import ElementTree

from flowshop.evaluation.readers.cells.spelling import Stored
from flowshop.evaluation.readers.files.archive import pieces_of
from flowshop.evaluation.readers.files.cell_text import (
    EPOCH_1900,
    date_text,
    duration_text,
    format_codes,
    is_duration,
)
from flowshop.evaluation.readers.files.sheet import Merge, Sheet
from flowshop.evaluation.readers.grid import Row

MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')


@contextmanager
def xlsx_sheets(data: bytes, *, formulas: bool) -> Iterator[list[Sheet]]:
    """Open a workbook and yield its sheets, whose rows can be read until the block ends.

    A cell with a formula gives the formula itself if `formulas` is set, and else its saved value.
    """
    book = _open(data, formulas=formulas)
    try:
        yield [
            Sheet(unescape(sheet.title), sheet.sheet_state != "visible", _rows(sheet), _merges(sheet))
            for sheet in book.worksheets
        ]
    finally:
        book.close()


def _open(data: bytes, *, formulas: bool) -> Any:
    from openpyxl.reader.excel import SHARED_STRINGS, ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)

    def read_strings() -> None:
        """Read the shared texts and leave them escaped, as other text is. openpyxl would undo only a part."""
        if part := reader.package.find(SHARED_STRINGS):
            for _, node in ElementTree.iterparse(reader.archive.open(part.PartName[1:])):
                if node.tag.endswith("}si"):
                    runs = node.findall("{*}t") + node.findall("{*}r/{*}t")
                    text = "".join(unescape(run.text or "") for run in runs)
                    reader.shared_strings.append(text.replace("_x", "_x005F_x"))
                    node.clear()

    reader.read_strings = read_strings
    reader.read()
    return reader.wb


def unescape(text: str) -> str:
    """Return a text with its escapes undone. A workbook writes what XML cannot hold as _xHHHH_.

    >>> unescape("A_x005F_x1200_8_x0009__xD83D__xDE00_")
    'A_x1200_8\\t😀'
    """
    if "_x" not in text:
        return text
    units = re.sub("_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _merges(sheet: Any) -> list[Merge]:
    """Return a sheet's merged cells from its XML, since openpyxl gives them only if it loads every cell."""
    from openpyxl.utils import range_boundaries

    pieces = pieces_of(sheet.parent._archive, sheet._worksheet_path)
    ranges = {found.decode() for piece in pieces for found in MERGE.findall(piece)}
    bounds = map(range_boundaries, ranges)
    return sorted(Merge(top, left - 1, bottom, right - 1) for left, top, right, bottom in bounds)


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong, either way
    for number, cells in enumerate(sheet.iter_rows(), 1):
        yield Row(number, tuple(map(_text, cells)))


def _text(cell: Any) -> str:
    """Return a cell's value as the text that a CSV file would hold."""
    value = cell.value
    if value is None:
        return "#N/A" if cell.data_type == "e" else ""
    if isinstance(value, str):
        return unescape(value).replace("\r\n", "\n").strip()
    if isinstance(value, float):
        return Stored(f"{value:.15g}")  # a spreadsheet's own precision, in which 0.1 + 0.2 is 0.3
    if isinstance(value, bool):
        return str(value).upper()
    number_format = cell.number_format if cell.has_style else ""
    if isinstance(value, int):
        has_leading_zeros = re.fullmatch("0{2,20}", number_format)
        return str(value).zfill(len(number_format) if has_leading_zeros else 0)
    return _time_text(value, number_format, cell.parent.parent.epoch)


def _time_text(value: object, number_format: str, epoch: datetime) -> str:
    """Return the text of a date or a duration. openpyxl gives 26:00 under the format h:mm as a date."""
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    elif isinstance(value, datetime):
        since_epoch = value - epoch
        if epoch == EPOCH_1900 and epoch < value < datetime(1900, 3, 1):
            since_epoch -= timedelta(days=1)  # openpyxl adds a day, since Excel counts a 29 February 1900
        if not is_duration(since_epoch, number_format):
            return date_text(value)
        value = since_epoch
    if isinstance(value, timedelta):
        return duration_text(value, with_seconds="s" in format_codes(number_format))
    return str(value)
