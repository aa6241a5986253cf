"""Tell where in a user's own code an exception arose."""

import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from flowshop.evaluation.errors import InputError

_NOTE = "Raised in "
_LIBRARIES = (*(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")), "<frozen")


@contextmanager
def error_context(label: str) -> Iterator[None]:
    """An exception passes as it is, with a note of the operator, the file and the line."""
    try:
        try:
            yield
        except SystemExit as leaving:  # it would end a whole sweep
            raise RuntimeError(f"sys.exit({leaving.code!r}) was called").with_traceback(
                leaving.__traceback__
            ) from None
    except Exception as error:
        if not _notes(error) and (place(error) or not isinstance(error, InputError)):
            error.add_note(f"{_NOTE}{label}{place(error)}.")
        raise


def place(error: BaseException, *, libraries: bool = True) -> str:
    """The last line that ran in the user's files, or else the first in the `libraries` that we called."""
    frames = _frames(error)
    own = [frame for frame in frames if not frame.filename.startswith(_LIBRARIES)]
    return "".join(f", at {frame.filename}, line {frame.lineno}" for frame in own[-1:] or frames[:libraries])


def cause(error: BaseException) -> str:
    """In one line."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return " ".join([f"{text.rstrip('.: ')}.", *_notes(error)]) if _notes(error) else text


def trace(error: BaseException) -> str:
    """The traceback of an operator's exception, without our frames. Empty for any other."""
    shown = _notes(error) and not isinstance(error, InputError)
    return "".join(["Traceback:\n", *traceback.format_list(_frames(error))]) if shown else ""


def _notes(error: BaseException) -> list[str]:
    return [note for note in getattr(error, "__notes__", ()) if note.startswith(_NOTE)]


def _frames(error: BaseException) -> list[traceback.FrameSummary]:
    modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__))
    frames = zip(traceback.extract_tb(error.__traceback__), modules, strict=True)
    return [
        frame for frame, name in frames if not name.startswith(("flowshop.", "contextlib", "concurrent."))
    ]
