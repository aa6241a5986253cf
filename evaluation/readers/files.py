"""A file's bytes and text, within the limits."""

import codecs
import difflib
import os
import re
from pathlib import Path

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.code_pages import foreign_words, guess_code_page
from flowshop.evaluation.readers.messages import quote, warn

MAX_FILE_BYTES = 64 * 2**20

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a rich text document",
    b"<?xml": "an XML document",
}


def is_file(path: str) -> bool:
    """Whether there is something to read, also for a name that the system refuses."""
    return os.path.exists(path) and not os.path.isdir(path)  # noqa: PTH110, PTH112


def locate(source: str) -> tuple[Path, str | None]:
    """The file and the name after its `#`. Either may itself hold a `#`: the longest path wins."""
    source = source if is_file(source) else os.path.expanduser(source)  # noqa: PTH111
    if is_file(source):
        return Path(source), None
    for mark in reversed(list(re.finditer("#", source))):
        if is_file(source[: mark.start()]):
            return Path(source[: mark.start()]), source[mark.end() :] or None
    if os.path.isdir(source):  # noqa: PTH112
        raise InputError(f"{source} is a folder; name a file in it.")
    raise MissingFileError(f"There is no file '{source}'.{_nearest_file(Path(source.partition('#')[0]))}")


class MissingFileError(InputError):
    """No file has that path. The caller knows what else would work."""


def _nearest_file(path: Path) -> str:
    try:
        names = [entry.name for entry in path.parent.iterdir()]
    except (OSError, ValueError):
        return ""
    nearest = difflib.get_close_matches(path.name, names, n=1, cutoff=0.75)
    return f" Did you mean '{path.parent / nearest[0]}'?" if nearest else ""


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path.name} is past the limit of {MAX_FILE_BYTES // 2**20} MB for a file.")
    return data


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def decode(data: bytes, origin: str) -> str:
    """The text, with every kind of line end as a newline."""
    for signature, kind in OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"{origin} is {kind}. Save it as .xlsx, CSV, plain text or JSON.")
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or data.startswith(codecs.BOM_UTF8):
            line = data[: error.start].count(b"\n") + 1
            raise InputError(
                f"{origin}, line {line}: the text is cut short or is not {error.encoding} throughout. "
                "Save it again as UTF-8."
            ) from None
        _refuse_binary(data.decode("latin-1"), origin)
        text = _decode_legacy(data, origin)
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    _refuse_binary(text, origin)
    if not text.strip():
        raise InputError(f"{origin} is empty.")
    return re.sub(r"\r\r?\n|\r", "\n", text) if "\r" in text else text


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by the mark or else by the zero halves of the digits."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_binary(text: str, origin: str) -> None:
    if found := re.search(r"[\x00-\x08\x0e-\x1a]", text.rstrip("\x1a\x00")):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{origin}, line {line}: found the byte {ord(found[0]):#04x}, so this is not text. "
            "Save it as .xlsx, CSV, plain text or JSON."
        )


def _decode_legacy(data: bytes, origin: str) -> str:
    """Decode a code page. It can only be guessed, and the guess shows in the names alone."""
    words = foreign_words(data)
    encoding = guess_code_page(words)
    warn(
        f"{origin} is not UTF-8, so it was read as {encoding}, which gives names such as "
        f"{quote(words[0].decode(encoding, 'replace'))}. If they look wrong, save the file as UTF-8."
    )
    return data.decode(encoding, "replace")
