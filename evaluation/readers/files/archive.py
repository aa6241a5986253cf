"""What the zip archive of an xlsx or ods workbook shows before any of it is parsed."""

import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from flowshop.evaluation.errors import InputError, LimitError

MAX_UNPACKED_BYTES = 256 * 2**20
# A formula that gave an empty text has the type "str", and is a true blank.
UNSAVED_FORMULA = re.compile(
    rb'<c (?![^>]{0,99}t="str")[^>]{0,99}>'
    rb"<f[^>]{0,99}(?:/>|>[^<]*</f>)(?:</c>|<v ?/>|<v><)"
)
HIDDEN_CELLS = re.compile(rb'<(?:row|col) [^>]{0,200}hidden="(?:1|true)"|:visibility="(?:collapse|filter)"')
XML_ENTITY = re.compile(rb"<\0?!\0?E\0?N\0?T\0?I\0?T\0?Y")  # entities could unpack far past the limit


class Contents(NamedTuple):
    """What a search through a workbook's XML found."""

    is_ods: bool
    has_unsaved_formulas: bool  # told only for xlsx
    hides_cells: bool


def inspect_archive(archive: zipfile.ZipFile, origin: str) -> Contents:
    """Refuse an archive that is too large, unsafe to parse or no workbook, and return what it holds."""
    unpacked = sum(entry.file_size for entry in archive.infolist())  # zipfile never unpacks more than this
    if unpacked > MAX_UNPACKED_BYTES:
        raise LimitError(
            f"{origin} unpacks to {unpacked // 2**20:,} MB, past the limit of "
            f"{MAX_UNPACKED_BYTES // 2**20} MB for a workbook. Save the sheet as CSV."
        )
    names = archive.namelist()
    is_ods = {"mimetype", "content.xml"} <= set(names) and b".spreadsheet" in archive.read("mimetype")
    if not is_ods and not _is_xlsx(names):
        kind = "a binary .xlsb workbook" if "xl/workbook.bin" in names else "an archive"
        raise InputError(f"{origin} is {kind} but not an .xlsx workbook. Save it as .xlsx, .ods or CSV.")
    found = _search(archive, [UNSAVED_FORMULA, HIDDEN_CELLS, XML_ENTITY])
    if XML_ENTITY in found:
        raise InputError(
            f"{origin} declares XML entities, which no spreadsheet does. Save it again as .xlsx."
        )
    return Contents(is_ods, UNSAVED_FORMULA in found, HIDDEN_CELLS in found)


def _is_xlsx(names: list[str]) -> bool:
    return "[Content_Types].xml" in names and any(re.search(r"workbook\w*\.xml$", name) for name in names)


def _search(archive: zipfile.ZipFile, patterns: list[re.Pattern[bytes]]) -> set[re.Pattern[bytes]]:
    """Return those of the patterns that occur in any of the archive's XML."""
    found: set[re.Pattern[bytes]] = set()
    for name in archive.namelist():
        if name.endswith((".xml", ".rels")):
            for piece in pieces_of(archive, name):
                found.update(pattern for pattern in patterns if pattern.search(piece))
    return found


def pieces_of(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Yield an entry's bytes in pieces that overlap, so that each tag is whole in at least one of them."""
    with archive.open(name) as entry:
        piece = b""
        while more := entry.read(2**20):
            piece = piece[-1000:] + more
            yield piece
