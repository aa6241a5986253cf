"""A workbook's sheets as grids. An xlsx is read here; an xls or an ods by `other_workbooks`."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.spelling import Stored
from flowshop.evaluation.readers.files.access import OLD_EXCEL
from flowshop.evaluation.readers.files.merged import Merge, with_merges
from flowshop.evaluation.readers.files.other_workbooks import other_sheets
from flowshop.evaluation.readers.grid import Grid, Guard, Row, fill

MAX_UNPACKED_BYTES = 256 * 2**20
MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
MARKS = {
    # Without a saved value. One that gave an empty text has the type "str", and is a true blank.
    "formula": re.compile(
        rb'<c (?![^>]{0,99}t="str")[^>]{0,99}>'
        rb"<f[^>]{0,99}(?:/>|>[^<]*</f>)(?:</c>|<v ?/>|<v><)"
    ),
    "hidden": re.compile(rb'<(?:row|col) [^>]{0,200}hidden="(?:1|true)"|:visibility="(?:collapse|filter)"'),
    "entity": re.compile(rb"<\0?!\0?E\0?N\0?T\0?I\0?T\0?Y"),  # these could unpack far past the limit
}


def read_sheets(data: bytes, origin: str, guard: Guard | None = None) -> list[Grid]:
    """Every sheet, with the values that formulas had when the workbook was saved."""
    try:
        if data.startswith(OLD_EXCEL):
            return _other_grids(data, origin, guard, set())
        with warnings.catch_warnings():
            # About styles and extensions, which we do not read.
            warnings.filterwarnings("ignore", module="openpyxl")
            marks = _inspect(data, origin)
            if "ods" in marks:
                return _other_grids(data, origin, guard, marks)
            grids = _grids(data, origin, guard, formulas=False)
            if "formula" in marks:
                grids = list(map(_with_formulas, grids, _grids(data, origin, guard, formulas=True)))
            return grids
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive or XML fails in many ways, none of them openpyxl's own
        reason = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(f"{origin} is a damaged workbook ({reason}). Save it again as .xlsx.") from None


def _inspect(data: bytes, origin: str) -> set[str]:
    """Check the archive before anything is parsed, and tell which of the MARKS it has."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than an entry declares.
        unpacked = sum(entry.file_size for entry in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise LimitError(
                f"{origin} unpacks to {unpacked // 2**20:,} MB, past the limit of "
                f"{MAX_UNPACKED_BYTES // 2**20} MB for a workbook. Save the sheet as CSV."
            )
        names = archive.namelist()
        ods = {"mimetype", "content.xml"} <= set(names) and b".spreadsheet" in archive.read("mimetype")
        if not ods and not (
            "[Content_Types].xml" in names and any(re.search(r"workbook\w*\.xml$", x) for x in names)
        ):
            raise InputError(
                f"{origin} is an archive but not an .xlsx workbook. Save it as .xlsx, .ods or CSV."
            )
        marks = {mark for name in names if name.endswith((".xml", ".rels")) for mark in _marks(archive, name)}
    if "entity" in marks:
        raise InputError(
            f"{origin} declares XML entities, which no spreadsheet does. Save it again as .xlsx."
        )
    if "hidden" in marks:
        warn(
            Topic.HIDDEN_CELLS,
            "its hidden or filtered rows and columns are read like all others.",
            place=origin,
            remedy="columns.ignore_rows and columns.ignore leave them out.",
        )
    return marks | {"ods"} if ods else marks


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """They overlap, so that no tag is only ever cut in two."""
    with archive.open(name) as entry:
        piece = b""
        while more := entry.read(2**20):
            yield (piece := piece[-1000:] + more)


def _marks(archive: zipfile.ZipFile, name: str) -> Iterator[str]:
    return (
        mark for piece in _pieces(archive, name) for mark, pattern in MARKS.items() if pattern.search(piece)
    )


def _grids(data: bytes, origin: str, guard: Guard | None, *, formulas: bool) -> list[Grid]:
    with closing(book := _open(data, formulas=formulas)):
        grids = []
        for sheet in book.worksheets:
            empty = _empty_grid(origin, unescape(sheet.title), len(book.worksheets))
            grids.append(
                _filled(
                    replace(empty, hidden=sheet.sheet_state != "visible"), _rows(sheet), _merges(sheet), guard
                )
            )
        return grids


def _other_grids(data: bytes, origin: str, guard: Guard | None, marks: set[str]) -> list[Grid]:
    sheets, grids = other_sheets(data, origin, ods="ods" in marks), []
    for sheet in sheets:
        empty = replace(
            _empty_grid(origin, sheet.name, len(sheets)),
            hidden=sheet.hidden,
            hides_formulas="ods" not in marks,
        )
        rows = (
            Row(number, tuple(_spelled(value, "yyyy") for value in values)) for number, values in sheet.rows
        )
        grids.append(_filled(empty, rows, sheet.merges, guard))
    return grids


def _empty_grid(origin: str, title: str, sheets: int) -> Grid:
    return Grid(origin if sheets == 1 else f"{origin}#{title}", [], sheet=title, row_word="row")


def _filled(grid: Grid, rows: Iterable[Row], merges: Sequence[Merge], guard: Guard | None) -> Grid:
    try:
        found = with_merges(fill(grid, rows, guard), merges).rows
    except LimitError as error:
        if guard is None:
            raise
        return replace(grid, rows=[], refusal=error.with_traceback(None))
    return replace(grid, length=found[-1].number if found else 0)


def _merges(sheet: Any) -> list[Merge]:
    """openpyxl reads them only if it loads the whole sheet."""
    from openpyxl.utils import range_boundaries

    pieces = _pieces(sheet.parent._archive, sheet._worksheet_path)
    bounds = map(range_boundaries, {found.decode() for piece in pieces for found in MERGE.findall(piece)})
    return sorted(Merge(top, left - 1, bottom, right - 1) for left, top, right, bottom in bounds)


def _open(data: bytes, *, formulas: bool) -> Any:
    from openpyxl.reader.excel import SHARED_STRINGS, ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)

    def read_strings() -> None:
        """Still escaped, as other text is. openpyxl's own drops every "x005F_", and leaves the rest."""
        if part := reader.package.find(SHARED_STRINGS):
            for _, node in ElementTree.iterparse(reader.archive.open(part.PartName[1:])):
                if node.tag.endswith("}si"):
                    runs = (
                        unescape(run.text or "") for run in node.findall("{*}t") + node.findall("{*}r/{*}t")
                    )
                    reader.shared_strings.append("".join(runs).replace("_x", "_x005F_x"))
                    node.clear()

    reader.read_strings = read_strings
    reader.read()
    return reader.wb


def unescape(text: str) -> str:
    """A workbook writes a UTF-16 unit that XML cannot hold as _xHHHH_.

    >>> unescape("A_x005F_x1200_8_x0009__xD83D__xDE00_")
    'A_x1200_8\\t😀'
    """
    if "_x" not in text:
        return text
    units = re.sub("_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong, either way
    for number, cells in enumerate(sheet.iter_rows(), 1):
        yield Row(number, tuple(map(_text, cells)))


def _text(cell: Any) -> str:
    plain = cell.value is None or isinstance(cell.value, str | float) or not cell.has_style
    text = _spelled(cell.value, "" if plain else cell.number_format)
    return unescape(text).replace("\r\n", "\n").strip() if isinstance(cell.value, str) else text


def _spelled(value: object, number_format: str) -> str:
    """A cell's value as the text that a CSV file would hold."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return str(value).zfill(len(number_format) if re.fullmatch("0{2,20}", number_format) else 0)
    if isinstance(value, float):
        return Stored(f"{value:.15g}")  # a spreadsheet's own precision: 0.1 + 0.2 is 0.3
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    elif isinstance(value, datetime.datetime) and not re.search("(?i)[dy]", number_format):
        # A day or more under the format h:mm. Excel counts a 29 February 1900.
        value -= datetime.datetime(1899, 12, 31 if value < datetime.datetime(1900, 3, 1) else 30)
    if isinstance(value, datetime.timedelta):
        return _clock(value, with_seconds="s" in number_format.lower())
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return str(value)


def _clock(duration: datetime.timedelta, *, with_seconds: bool) -> str:
    sign = "-" if duration < datetime.timedelta() else ""
    minutes, milliseconds = divmod(round(abs(duration.total_seconds()) * 1000), 60_000)
    seconds = f":{milliseconds / 1000:06.3f}".removesuffix(".000") if milliseconds or with_seconds else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02}{seconds}"


def _with_formulas(values: Grid, formulas: Grid) -> Grid:
    """Show a formula whose value was never saved, which would otherwise pass for a blank."""
    saved = {row.number: row for row in values.rows}
    values.rows[:] = [
        Row(number, [saved.get(number, Row(0, ())).cell(at) or cell for at, cell in enumerate(cells)])
        for number, cells in formulas.rows
    ]
    return values
