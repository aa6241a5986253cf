"""Hydra's flags, under Hydra's names. Its own parser cannot be built on Python 3.14."""

import argparse
from pathlib import Path
from typing import NoReturn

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
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `flowshop --help`.")


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("overrides", nargs="*", help="key=value, for each key that --help lists")
    parser.add_argument("--config-dir", "-cd", type=Path, help="A folder of your own presets and operators")
    parser.add_argument("--config-name", "-cn", help="A stored config.yaml, or a file on top of the defaults")
    parser.add_argument("--config-path", "-cp", type=Path, help="The folder in which to find that file")
    parser.add_argument("--package", "-p", help="With --cfg: show only this key")
    parser.add_argument("--resolve", action="store_true", help="With --cfg: fill in the interpolations")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--cfg", "-c", choices=["job", "hydra", "all"], help="Show job, hydra or all settings")
    mode.add_argument("--info", "-i", nargs="?", const="all", choices=_TOPICS, help=", ".join(_TOPICS))
    for names, meaning in _MODES.items():
        mode.add_argument(*names.split(), action="store_true", help=meaning)
    return parser
