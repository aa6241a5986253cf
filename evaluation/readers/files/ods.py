"""The sheets of an ods workbook, the format of LibreOffice.

Its XML is read here, since python-calamine gives an error cell as a blank, and a duration of 24 hours or more
as raw text.
"""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from flowshop.evaluation.readers.cells.spelling import is_error
from flowshop.evaluation.readers.files.cell_text import (
    EPOCH_1900,
    date_text,
    duration_text,
    is_duration,
    number_text,
)
from flowshop.evaluation.readers.files.sheet import Merge, Sheet
from flowshop.evaluation.readers.grid import MAX_COLUMNS, Row

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
LIBREOFFICE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"

SPACING = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}
MOST_SPACES = 100  # of one run, whose length a file only states
ISO_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?T?(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?")


class _StoredRow(NamedTuple):
    """A row as the file stores it: equal rows, and equal cells side by side, are written once."""

    number: int
    repeats: int
    texts: list[str]
    widths: list[int]  # how many cells each of the texts fills


@dataclass
class _SheetDraft:
    """The rows of the sheet that is being parsed."""

    epoch: datetime = EPOCH_1900
    next_number: int = 1
    rows: list[_StoredRow] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)

    def add(self, node: Element) -> None:
        """Take in a row's element."""
        row = _StoredRow(self.next_number, _count(node, "number-rows-repeated"), [], [])
        self.next_number += row.repeats
        column = 0
        for cell in node:
            height = _count(cell, "number-rows-spanned")
            width = _count(cell, "number-columns-spanned")
            if height > 1 or width > 1:
                self.merges.append(Merge(row.number, column, row.number + height - 1, column + width - 1))
            row.texts.append(_cell_text(cell, self.epoch))
            row.widths.append(_count(cell, "number-columns-repeated"))
            column += row.widths[-1]
        while row.texts and not row.texts[-1]:
            row.texts.pop()
            row.widths.pop()
        if row.texts:
            self.rows.append(row)


def ods_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    """Return the sheets of an open workbook."""
    sheets = []
    hidden_styles = set()
    draft = _SheetDraft()
    row_tag = f"{TABLE}table-row"
    wanted = {row_tag, f"{TABLE}table", f"{TABLE}null-date", f"{STYLE}style"}
    with archive.open("content.xml") as content:
        for _, node in iterparse(content):
            if node.tag not in wanted:
                continue
            if node.tag == row_tag:
                draft.add(node)
            elif node.tag == f"{TABLE}null-date":
                draft.epoch = datetime.fromisoformat(node.get(f"{TABLE}date-value", str(EPOCH_1900)))
            elif node.tag == f"{TABLE}table":
                hidden = node.get(f"{TABLE}style-name") in hidden_styles
                sheets.append(Sheet(node.get(f"{TABLE}name", ""), hidden, _rows(draft.rows), draft.merges))
                draft = _SheetDraft(draft.epoch)
            elif any(part.get(f"{TABLE}display") == "false" for part in node):
                hidden_styles.add(node.get(f"{STYLE}name"))
            node.clear()
    return sheets


def _count(node: Element, attribute: str) -> int:
    stated = node.get(TABLE + attribute)
    return 1 if stated is None else max(int(stated), 1)


def _rows(stored: list[_StoredRow]) -> Iterator[Row]:
    """Yield the rows with their repeats written out, one at a time, so that the limits can stop them."""
    for row in stored:
        cells: list[str] = []
        for text, width in zip(row.texts, row.widths, strict=True):
            cells += [text] * min(width, MAX_COLUMNS + 1 - len(cells))
        for number in range(row.number, row.number + row.repeats):
            yield Row(number, tuple(cells))


def _cell_text(cell: Element, epoch: datetime) -> str:
    """Return a cell's value as text. An error, and a formula with no saved value, never give a blank."""
    kind = cell.get(f"{OFFICE}value-type")
    formula = cell.get(f"{TABLE}formula")
    if cell.get(f"{LIBREOFFICE}value-type") == "error" or kind == "error":
        return _shown_text(cell) or "#N/A"
    if formula and is_error(shown := _shown_text(cell)):  # older programs store the value 0 beside it
        return shown
    if formula and kind is None and not len(cell):
        return "=" + formula.partition("=")[2]
    return _value_text(cell, kind, epoch)


def _value_text(cell: Element, kind: str | None, epoch: datetime) -> str:
    """Return the value that a cell stores, which is more exact than the text that it shows."""
    if number := cell.get(f"{OFFICE}value"):
        return _shown_text(cell) if kind == "string" else number_text(float(number))
    if duration := cell.get(f"{OFFICE}time-value"):
        return _iso_duration_text(duration)
    if date := cell.get(f"{OFFICE}date-value"):
        return _iso_date_text(date, epoch)
    if truth := cell.get(f"{OFFICE}boolean-value"):
        return truth.upper()
    return cell.get(f"{OFFICE}string-value", "").strip() or _shown_text(cell)


def _iso_duration_text(stored: str) -> str:
    """Return a duration of ISO 8601 as h:mm.

    >>> _iso_duration_text("PT26H00M00S"), _iso_duration_text("P1DT2H30M")
    ('26:00', '26:30')
    """
    found = ISO_DURATION.fullmatch(stored)
    if not found:
        return stored
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    duration = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return duration_text(-duration if found[1] else duration)


def _iso_date_text(stored: str, epoch: datetime) -> str:
    """Return a stored date, or the duration that was stored as one because its format shows days."""
    try:
        moment = datetime.fromisoformat(stored)
    except ValueError:
        return stored
    since_epoch = moment.replace(tzinfo=None) - epoch
    if is_duration(since_epoch, "d h:mm" if "T" in stored else "d"):
        return duration_text(since_epoch)
    return date_text(moment)


def _shown_text(cell: Element) -> str:
    """Return the paragraphs of a cell, without those of a comment on it."""
    return "\n".join(_paragraph_text(part) for part in cell if part.tag == f"{TEXT}p").strip()


def _paragraph_text(node: Element) -> str:
    if node.tag in SPACING:
        return SPACING[node.tag] * min(int(node.get(f"{TEXT}c", 1)), MOST_SPACES)
    return (node.text or "") + "".join(_paragraph_text(part) + (part.tail or "") for part in node)
