"""What a person at the terminal sees of a run. All but the result goes to standard error."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TextIO

from flowshop.pipelines.result import Result

_LONGEST_SEQUENCE = 100  # of those printed whole even though a file holds them


class Display:
    """Shows next to nothing: the Python API and the jobs of a sweep."""

    def note(self, text: str) -> None:
        """A line that stays."""

    def checkpoint(self, text: str) -> None:
        """Say that the run carries on from one."""
        _write(f"{text}\n")

    def progress(self, describe: Callable[[], str]) -> None:
        """Called many times a second during the search."""

    def clear(self) -> None:
        """The search is over."""

    def result(self, result: Result, places: list[str]) -> None:
        """The run is over, and its files are in `places`."""


class Terminal(Display):
    """One progress line that rewrites itself; in a log, a line every five seconds."""

    def __init__(self, results: TextIO, *, as_json: bool) -> None:
        self._results, self._as_json = results, as_json
        self._live = sys.stderr.isatty()
        self._due = time.monotonic() + (0 if self._live else 1)
        self._shown = ""

    def note(self, text: str) -> None:
        self.clear()
        _write(f"{text}\n" if text else "")

    def progress(self, describe: Callable[[], str]) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + (0.1 if self._live else 5)
        line = describe()[:79]
        if line != self._shown:
            _write(f"\r{line:<{len(self._shown)}}" if self._live else f"{line}\n")
            self._shown = line

    def clear(self) -> None:
        if self._live and self._shown:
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
    with suppress(OSError):  # a reader that has left must not end the search
        print(text, end="", file=sys.stderr, flush=True)
