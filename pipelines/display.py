"""What a person at the terminal sees of a run. All but the result goes to standard error."""

import sys
import time
from collections.abc import Callable


class Display:
    """Shows nothing: the Python API and the jobs of a sweep."""

    def note(self, text: str) -> None:
        """A line that stays."""

    def progress(self, describe: Callable[[], str]) -> None:
        """Called many times a second during the search."""

    def clear(self) -> None:
        """The search is over."""


class Terminal(Display):
    """One progress line that rewrites itself; in a log, a line every five seconds."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._due = time.monotonic() + (0 if self._live else 1)
        self._width = 0

    def note(self, text: str) -> None:
        self.clear()
        print(text, file=sys.stderr, flush=True)

    def progress(self, describe: Callable[[], str]) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + (0.1 if self._live else 5)
        line = describe()[:79]
        if self._live:
            print(f"\r{line:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(line)
        elif line:
            self.note(line)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0
