"""Tell where in a user's own code an exception arose."""

import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from flowshop.evaluation.errors import InputError

_LIBRARIES = (*(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")), "<frozen")


class _Origin(str):
    """The note that `error_context` adds to an exception. Its type tells it from other notes."""


@contextmanager
def error_context(label: str) -> Iterator[None]:
    """Add a note to an exception from the block: the operator's `label`, and the user's file and line."""
    try:
        try:
            yield
        except SystemExit as leaving:  # it would end a whole sweep
            raise RuntimeError(f"sys.exit({leaving.code!r}) was called").with_traceback(
                leaving.__traceback__
            ) from None
    except Exception as error:
        if not _notes(error) and (place(error) or not isinstance(error, InputError)):
            error.add_note(_Origin(f"Raised in {label}{place(error)}."))
        raise


def place(error: BaseException, *, libraries: bool = True) -> str:
    """Return ", at FILE, line N" for the last line that ran in the user's files, or "" if there is none.

    With `libraries`, the first line that ran in a library is the fallback.
    """
    frames = _frames(error)
    in_user_files = [frame for frame in frames if not frame.filename.startswith(_LIBRARIES)]
    if in_user_files:
        frame = in_user_files[-1]
    elif libraries and frames:
        frame = frames[0]
    else:
        return ""
    return f", at {frame.filename}, line {frame.lineno}"


def cause(error: BaseException) -> str:
    """Return an exception's message, followed by the note of where it arose."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return " ".join([f"{text.rstrip('.: ')}.", *_notes(error)]) if _notes(error) else text


def trace(error: BaseException) -> str:
    """Return the traceback of an exception from a user's code, without our frames.

    For any other, return "".
    """
    shown = _notes(error) and not isinstance(error, InputError)
    return "".join(["Traceback:\n", *traceback.format_list(_frames(error))]) if shown else ""


def _notes(error: BaseException) -> list[str]:
    return [note for note in getattr(error, "__notes__", ()) if isinstance(note, _Origin)]


def _frames(error: BaseException) -> list[traceback.FrameSummary]:
    """Return the frames of an exception's traceback that are not flowshop's or its wrappers'."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__))
    frames = zip(traceback.extract_tb(error.__traceback__), modules, strict=True)
    return [
        frame for frame, name in frames if not name.startswith(("flowshop.", "contextlib", "concurrent."))
    ]
