"""The `flowshop` command. This module sets up signals and streams before anything slow is imported.

- `commands` picks the code that handles a command line, whose flags `flags` parses.
- `compiling`, `inspection`, `listing` and `ui` are the commands `compile`, `inspect`, `list` and `ui`. The
  other commands are in `pipelines.study`.
- `hydra_flags` handles `--cfg`, `--info` and tab completion.
- `usage` holds the text of `--help`.
"""

import gc
import io
import signal
import sys
import warnings
from contextlib import suppress
from typing import NoReturn

from flowshop.pipelines.cli.usage import HELP
from flowshop.pipelines.process.signals import exit_now, exit_on_signals


def main() -> NoReturn:
    """Run the command line in `sys.argv`, and exit with its status."""
    exit_on_signals()  # until a command installs its own handlers
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for characters that the terminal cannot show
    gc.set_threshold(50_000)  # collect less often: imports make many objects and no garbage
    try:
        status = execute(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:  # as in `flowshop list | head`
        exit_now(1)
    if status > 128:
        exit_now(status)
    gc.freeze()  # skip the garbage collection of every module at exit
    sys.exit(status)


def execute(arguments: list[str]) -> int:
    """Run a command line, and return its exit status."""
    if {"-h", "--help"} & set(arguments) or arguments == ["help"]:
        print(HELP, end="")
        return 0

    from flowshop.evaluation.errors import InputError, InputWarning
    from flowshop.pipelines.cli.commands import dispatch
    from flowshop.pipelines.wiring import error_context

    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _print_error(f"Warning: {message}")
        warnings.simplefilter("default", InputWarning)
        try:
            return dispatch(arguments)
        except Exception as error:
            if not isinstance(error, InputError) and not error_context.trace(error):
                raise
            _print_error(f"{error_context.trace(error)}Error: {error_context.cause(error)}")
            return 2 if isinstance(error, InputError) else 1
        except KeyboardInterrupt as interrupt:
            return 128 + int(getattr(interrupt, "number", signal.SIGINT))


def _print_error(text: str) -> None:
    with suppress(OSError):
        print(text, file=sys.stderr)
