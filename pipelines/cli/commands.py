"""From a command line to the code that answers it. Each command imports only what it needs."""

import argparse
import re
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import NoReturn

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.running.signals import stopping_at_once

COMMANDS = ("list", "ui", "compare", "reproduce")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `flowshop --help`.")


def dispatch(arguments: list[str]) -> int:
    flags = _flags(arguments)
    if flags.version:
        from importlib.metadata import version

        print(f"flowshop {version('flowshop')}")
        return 0
    folder = flags.config_dir and flags.config_dir.resolve()
    if folder and not folder.is_dir():
        raise InputError(f"--config-dir {flags.config_dir} is not a folder.")
    overrides: list[str] = flags.overrides
    if overrides and "=" not in overrides[0] and not overrides[0].startswith("~"):
        name, *rest = overrides
        if name not in COMMANDS:
            solvable = re.fullmatch(r"ta\d+|random:.*|.*[./\\].*", name, re.IGNORECASE)
            hint = f"To solve it: instance={name}" if solvable else suggest(name, COMMANDS)
            raise InputError(f"Unknown command '{name}'. {hint}")
        for flag, value in vars(flags).items():
            if value and flag != "overrides" and (name, flag) != ("list", "config_dir"):
                raise InputError(f"`flowshop {name}` takes no --{flag.replace('_', '-')}.")
        return _list(folder, rest) if name == "list" else _long_command(name, rest)
    stored = _stored_config(flags.config_name, flags.config_path, folder)
    if flags.cfg or flags.info or flags.hydra_help or flags.shell_completion:
        from flowshop.pipelines.cli.hydra_flags import answer

        return answer(flags, folder, stored)
    if flags.resolve or flags.package:
        raise InputError("--resolve and --package go with --cfg.")
    if flags.multirun:
        from flowshop.pipelines.study.sweep import sweep

        return sweep(overrides, folder, stored)
    return _run_once(overrides, folder, stored)


def _flags(arguments: list[str]) -> argparse.Namespace:
    """Hydra's flags, under Hydra's names."""
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("overrides", nargs="*")
    parser.add_argument("--config-dir", "-cd", type=Path)
    parser.add_argument("--config-path", "-cp", type=Path)
    parser.add_argument("--config-name", "-cn")
    parser.add_argument("--package", "-p")
    parser.add_argument("--resolve", action="store_true")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--cfg", "-c", choices=["job", "hydra", "all"])
    topics = ["all", "config", "defaults", "defaults-tree", "plugins", "searchpath"]
    mode.add_argument("--info", "-i", nargs="?", const="all", choices=topics)
    for names in ("--multirun -m", "--run -r", "--shell-completion -sc", "--hydra-help", "--version"):
        mode.add_argument(*names.split(), action="store_true")
    return parser.parse_intermixed_args(arguments)


def _stored_config(name: str | None, path: Path | None, folder: Path | None) -> Path | None:
    if name is None and path is None:
        return None
    name = name or "config"
    places = [place / name for place in ([path] if path else [folder, Path()]) if place]
    for place in places:
        for file in (place, Path(f"{place}.yaml"), place / "config.yaml"):
            if file.suffix == ".yaml" and file.is_file():
                return file.resolve()
    raise InputError(f"--config-name takes a .yaml file, such as a run's config.yaml; {places[-1]} is none.")


def _list(folder: Path | None, groups: list[str]) -> int:
    from flowshop.pipelines.cli.listing import listing

    print(listing(folder, groups))
    return 0


def _long_command(name: str, arguments: list[str]) -> int:
    command: Callable[[list[str]], int] = _ui
    if name == "compare":
        from flowshop.pipelines.study.comparison.command import compare

        command = compare
    if name == "reproduce":
        from flowshop.pipelines.study.reproduction.command import reproduce

        command = reproduce
    with stopping_at_once():  # so that it can clean up
        return command(arguments)


def _ui(arguments: list[str]) -> int:
    from flowshop.pipelines.study.options import read_count, read_options
    from flowshop.pipelines.tracking.ui import serve_ui

    options = read_options("ui", arguments, ["port", "experiment", "tracking.uri"])
    port = read_count(options, "port", 65535) or 5000
    return serve_ui(options.get("tracking.uri"), port, options.get("experiment", "flowshop"))


def _run_once(overrides: list[str], folder: Path | None, stored: Path | None) -> int:
    from flowshop.pipelines.configuration.config import compose

    config = compose(overrides, folder, stored)  # before numba is imported, so that a slip is told quickly

    from flowshop.pipelines.running.display import Terminal
    from flowshop.pipelines.running.plan import make_plan, refuse_sweep_settings
    from flowshop.pipelines.running.run import run

    refuse_sweep_settings(config, overrides)
    display = Terminal(sys.stdout, as_json=config["json"] is True)
    with redirect_stdout(sys.stderr):  # standard output is the result's, whatever a user's operator prints
        plan = make_plan(config)
        display.note(plan.problem.instance.reading)
        outcome = run(plan, display)
    return 128 + outcome.signal if outcome.signal else int(outcome.unsaved is not None)
