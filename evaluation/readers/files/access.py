"""Finding a file, and reading its bytes within the limit."""

import difflib
import os
import re
from pathlib import Path

from flowshop.evaluation.errors import InputError, LimitError

MAX_FILE_BYTES = 64 * 2**20
OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # an xlsx with a password starts so too


def is_file(path: str) -> bool:
    """Return whether there is something to read at a path. A name that the system refuses gives False."""
    return os.path.exists(path) and not is_folder(path)  # noqa: PTH110


def is_folder(path: str | os.PathLike[str]) -> bool:
    """Return whether a path is a folder's. Unlike `Path.is_dir`, it does not raise for too long a name."""
    return os.path.isdir(path)  # noqa: PTH112


def locate(source: str) -> tuple[Path, str | None]:
    """Return the file and the name after its `#`. Either may itself hold a `#`: the longest path wins."""
    source = source if is_file(source) else os.path.expanduser(source)  # noqa: PTH111
    if is_file(source):
        return Path(source), None
    for mark in reversed(list(re.finditer("#", source))):
        if is_file(source[: mark.start()]):
            return Path(source[: mark.start()]), source[mark.end() :] or None
    if is_folder(source):
        raise InputError(f"{source} is a folder; name a file in it.")
    raise MissingFileError(f"There is no file '{source}'.{_nearest_file(Path(source.partition('#')[0]))}")


class MissingFileError(InputError):
    """No file has that path. The caller knows what else would work."""


def _nearest_file(path: Path) -> str:
    """Return a sentence that suggests a file with a like name, or ""."""
    try:
        names = [entry.name for entry in path.parent.iterdir()]
    except (OSError, ValueError):
        return ""
    nearest = difflib.get_close_matches(path.name, names, n=1, cutoff=0.75)
    return f" Did you mean '{path.parent / nearest[0]}'?" if nearest else ""


def read_bytes(path: Path) -> bytes:
    """Return a file's content, or refuse one that is too large."""
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            data = b"" if size > MAX_FILE_BYTES else file.read(size or MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if max(size, len(data)) > MAX_FILE_BYTES:
        raise LimitError(f"{path.name} is past the limit of {MAX_FILE_BYTES // 2**20} MB for a file.")
    return data


def is_workbook(data: bytes) -> bool:
    """Return whether a file starts as an xlsx, ods or xls workbook does."""
    return data.startswith((b"PK\x03\x04", OLD_EXCEL))
