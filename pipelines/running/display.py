"""Show a run's progress and result. Everything but the result goes to standard error."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TextIO

from flowshop.pipelines.result import Result

_LONGEST_SEQUENCE = 100  # a longer sequence is shortened if a file holds it


class Display:
    """The quiet display of the Python API and of a sweep's jobs.

    It shows only the note about a checkpoint.
    """

    def note(self, text: str) -> None:
        """Show a line that stays on the screen."""

    def checkpoint(self, text: str) -> None:
        """Say that the run carries on from a checkpoint."""
        _write(f"{text}\n")

    def progress(self, describe: Callable[[], str]) -> None:
        """Show the progress line that `describe` returns. This is called many times a second."""

    def clear(self) -> None:
        """Remove the progress line."""

    def result(self, result: Result, places: list[str]) -> None:
        """Show the result, and the `places` where the run's files are."""


class Terminal(Display):
    """The display of a single run.

    Its progress line rewrites itself, or in a log comes every five seconds.
    """

    def __init__(self, results: TextIO, *, as_json: bool) -> None:
        self._results = results
        self._as_json = as_json
        self._is_terminal = sys.stderr.isatty()
        self._due = time.monotonic() + (0 if self._is_terminal else 1)
        self._shown = ""

    def note(self, text: str) -> None:
        self.clear()
        _write(f"{text}\n" if text else "")

    def progress(self, describe: Callable[[], str]) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + (0.1 if self._is_terminal else 5)
        line = describe()[:79]
        if line != self._shown:
            _write(f"\r{line:<{len(self._shown)}}" if self._is_terminal else f"{line}\n")
            self._shown = line

    def clear(self) -> None:
        if self._is_terminal and self._shown:
            _write(f"\r{' ' * len(self._shown)}\r")
            self._shown = ""

    def result(self, result: Result, places: list[str]) -> None:
        labels = [
            label if label.isprintable() and "," not in label else repr(label) for label in result.sequence
        ]
        if len(labels) > _LONGEST_SEQUENCE and places and result.stop_reason != "interrupted":
            labels[20:] = ["..."]
        lines = [str(result), f"sequence: {', '.join(labels)}", *(f"files: {place}" for place in places)]
        print(result.to_json() if self._as_json else "\n".join(lines), file=self._results, flush=True)


def _write(text: str) -> None:
    with suppress(OSError):  # a closed pipe must not end the search
        print(text, end="", file=sys.stderr, flush=True)
