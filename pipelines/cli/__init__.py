"""The `flowshop` process: signals, streams and exit status. It imports nothing slow before it has them."""

import gc
import io
import signal
import sys
import warnings
from contextlib import suppress
from typing import NoReturn

from flowshop.pipelines.cli.usage import HELP
from flowshop.pipelines.process.signals import leave, leave_on_signals


def main() -> NoReturn:
    leave_on_signals()  # until a command takes them over
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    try:
        status = execute(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:  # as in `flowshop list | head`
        leave(1)
    if status > 128:
        leave(status)
    gc.freeze()  # spares the exit a sweep of every module
    sys.exit(status)


def execute(arguments: list[str]) -> int:
    """Run a command line, and return its exit status."""
    if {"-h", "--help"} & set(arguments) or arguments == ["help"]:
        print(HELP, end="")
        return 0

    from flowshop.evaluation.errors import InputError, InputWarning
    from flowshop.pipelines.cli.commands import dispatch
    from flowshop.pipelines.wiring import error_context as blame

    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _tell(f"Warning: {message}")
        warnings.simplefilter("default", InputWarning)
        try:
            return dispatch(arguments)
        except Exception as error:
            if not isinstance(error, InputError) and not blame.trace(error):
                raise
            _tell(f"{blame.trace(error)}Error: {blame.cause(error)}")
            return 2 if isinstance(error, InputError) else 1
        except KeyboardInterrupt as interrupt:
            return 128 + int(getattr(interrupt, "number", signal.SIGINT))


def _tell(text: str) -> None:
    with suppress(OSError):
        print(text, file=sys.stderr)
