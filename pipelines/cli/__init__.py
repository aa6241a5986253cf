"""The `flowshop` process: signals, streams and exit status. It imports nothing slow before it has them."""

import gc
import io
import os
import signal
import sys
import warnings
from contextlib import suppress
from typing import NoReturn

from flowshop.pipelines.cli.usage import HELP


def main() -> NoReturn:
    # Until a command takes the signals over there is nothing to save, and an import may swallow an exception.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: _leave(128 + number))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    try:
        status = execute(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:  # as in `flowshop list | head`
        _leave(1)
    if status > 128:
        _leave(status)
    gc.freeze()  # spares the exit a sweep of every module
    sys.exit(status)


def execute(arguments: list[str]) -> int:
    """Run a command line, and return its exit status."""
    if {"-h", "--help"} & set(arguments) or arguments == ["help"]:
        print(HELP, end="")
        return 0

    from flowshop.evaluation.errors import InputError, InputWarning
    from flowshop.pipelines.cli.commands import dispatch

    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _tell(f"Warning: {message}")
        warnings.simplefilter("default", InputWarning)
        try:
            return dispatch(arguments)
        except InputError as error:
            _tell(f"Error: {error}")
            return 2
        except KeyboardInterrupt as interrupt:
            return 128 + int(getattr(interrupt, "number", signal.SIGINT))


def _tell(text: str) -> None:
    with suppress(OSError):
        print(text, file=sys.stderr)


def _leave(status: int) -> NoReturn:
    """Exit at once. An orderly exit is slow, and LLVM does not survive one while it is compiling."""
    with suppress(OSError, RuntimeError):
        sys.stdout.flush()
    os._exit(status)
