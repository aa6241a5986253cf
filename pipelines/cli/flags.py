"""Parse the command line's flags, which are Hydra's. Hydra's own parser cannot be built on Python 3.14."""

import argparse
import re
from pathlib import Path
from typing import Any, NoReturn

from flowshop.evaluation.errors import InputError

_TOPICS = ["all", "config", "defaults", "defaults-tree", "plugins", "searchpath"]
_MODES = {
    "--multirun -m": "Sweep, with the configured sweeper and launcher",
    "--run -r": "Make one run, which is the default",
    "--shell-completion -sc": "Tab completion, with install=SHELL or uninstall=SHELL: bash, zsh or fish",
    "--hydra-help": "Show this page",
    "--version": "Show flowshop's version",
}


class _Parser(argparse.ArgumentParser):
    """A parser that raises InputError instead of exiting."""

    def error(self, message: str) -> NoReturn:
        """Raise InputError with argparse's message."""
        raise InputError(f"{message}. See `flowshop --help`.")


class _Once(argparse.Action):
    """Stores a flag's value, and refuses a second, different one. argparse would keep the last in silence."""

    def __call__(
        self, parser: argparse.ArgumentParser, flags: Any, value: Any, flag: str | None = None
    ) -> None:
        if getattr(flags, self.dest) not in (None, value):
            parser.error(f"{flag} takes one value, but is given twice")
        setattr(flags, self.dest, value)


def without_single_quotes(arguments: list[str]) -> list[str]:
    """Join and unquote the overrides that were typed in single quotes, which cmd.exe passes on as text.

    >>> without_single_quotes(["'clock.start=2026-03-02", "06:00'", "'start=[B,A]'", "instance='a'"])
    ['clock.start=2026-03-02 06:00', 'start=[B,A]', "instance='a'"]
    """
    words, rest = [], list(arguments)
    while rest:
        ends = (count for count, word in enumerate(rest, 1) if word.endswith("'"))
        if re.match(r"'[\w./+~]+=", rest[0]) and (count := next(ends, 0)):
            words.append(" ".join(rest[:count])[1:-1])
            del rest[:count]
        else:
            words.append(rest.pop(0))
    return words


def make_parser() -> argparse.ArgumentParser:
    """Return the parser for the flags. The command and the overrides both end up in `overrides`."""
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("overrides", nargs="*", help="key=value, for each key that --help lists")
    parser.add_argument(
        "--config-dir", "-cd", action="append", default=[], help="A folder of your own presets and operators"
    )
    parser.add_argument(
        "--config-name", "-cn", action=_Once, help="A stored config.yaml, or a file on top of the defaults"
    )
    parser.add_argument(
        "--config-path", "-cp", action=_Once, type=Path, help="The folder in which to find that file"
    )
    parser.add_argument("--package", "-p", action=_Once, help="With --cfg: show only this key")
    parser.add_argument("--resolve", action="store_true", help="With --cfg: fill in the interpolations")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--cfg", "-c", choices=["job", "hydra", "all"], help="Show job, hydra or all settings")
    mode.add_argument("--info", "-i", nargs="?", const="all", choices=_TOPICS, help=", ".join(_TOPICS))
    for names, meaning in _MODES.items():
        mode.add_argument(*names.split(), action="store_true", help=meaning)
    return parser
