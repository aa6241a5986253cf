"""A file's bytes as text."""

import codecs
import re

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.files.code_pages import foreign_words, guess_code_page
from flowshop.evaluation.readers.messages import quote

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as "surrogateescape" keeps it
OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a rich text document",
    b"<?xml": "an XML document",
}


def decode(data: bytes, origin: str) -> str:
    """Return a file's text, with every kind of line end as a newline. A file that is no text is refused."""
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
    """Return UTF-16 or UTF-32 if a byte order mark or the zero halves of ASCII characters show it."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_binary(text: str, origin: str) -> None:
    """Refuse a text that holds control characters."""
    if found := re.search(r"[\x00-\x08\x0e-\x1a]", text.rstrip("\x1a\x00")):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{origin}, line {line}: found the byte {ord(found[0]):#04x}, so this is not text. "
            "Save it as .xlsx, CSV, plain text or JSON."
        )


def _decode_legacy(data: bytes, origin: str) -> str:
    """Return the text of a file that is not Unicode. Its code page is guessed, which affects only names."""
    mixed = data.decode("utf-8", "surrogateescape")
    # Other code pages form valid UTF-8 by chance, but seldom that of Latin letters.
    if len(STRAY_BYTE.findall(mixed[: 2**20])) < len(re.findall("[À-ž]", mixed[: 2**20])):
        line = mixed.count("\n", 0, found.start() if (found := STRAY_BYTE.search(mixed)) else 0) + 1
        warn(
            Topic.ENCODING,
            "a byte in this UTF-8 file is not UTF-8, and was read as cp1252.",
            place=f"{origin}, line {line}",
            remedy="If a name looks wrong, save the file again as UTF-8.",
        )
        return STRAY_BYTE.sub(_stray_as_cp1252, mixed)
    words = foreign_words(data)
    encoding = guess_code_page(words)
    warn(
        Topic.ENCODING,
        f"it is not UTF-8, so it was read as {encoding}, which gives names such as "
        f"{quote(words[0].decode(encoding, 'replace'))}.",
        place=origin,
        remedy="If they look wrong, save the file as UTF-8.",
    )
    return data.decode(encoding, "replace")


def _stray_as_cp1252(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")
