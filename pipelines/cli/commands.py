"""Pick the code that handles a command line. Each command imports only what it needs."""

import argparse
import os
import pkgutil
import re
import sys
from contextlib import redirect_stdout
from pathlib import Path

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.notices import Topic, warn
from flowshop.pipelines.cli.flags import make_parser, without_single_quotes
from flowshop.pipelines.configuration.groups import Folders, read_folders
from flowshop.pipelines.process.signals import raising_on_signals

COMMANDS = {
    "list": "cli.listing:list_options",
    "inspect": "cli.inspection:inspect",
    "compile": "cli.compiling:compile_kernels",
    "ui": "cli.ui:ui",
    "compare": "study.comparison.command:compare",
    "tune": "study.tuning.command:tune",
    "reproduce": "study.reproduction.command:reproduce",
}
_TAKE_CONFIG_DIR = ("list", "inspect", "compile", "tune")


def dispatch(arguments: list[str]) -> int:
    """Run the command, the single run or the sweep that the arguments ask for. Return the exit status."""
    flags = make_parser().parse_intermixed_args(without_single_quotes(arguments))
    if flags.version:
        from importlib.metadata import version

        print(f"flowshop {version('flowshop')}")
        return 0
    folders = read_folders(flags.config_dir, "--config-dir")
    overrides: list[str] = flags.overrides
    if overrides and "=" not in overrides[0] and not overrides[0].startswith("~"):
        name, *rest = overrides
        _check_command(name, flags)
        return _command(name, rest, folders)
    stored = _stored_config(flags.config_name, flags.config_path, folders)
    if flags.cfg or flags.info or flags.hydra_help or flags.shell_completion:
        from flowshop.pipelines.cli.hydra_flags import handle_hydra_flags

        return handle_hydra_flags(flags, folders, stored)
    if flags.resolve or flags.package:
        raise InputError("--resolve and --package go with --cfg.")
    return _run(overrides, folders, stored, multirun=flags.multirun)


def _check_command(name: str, flags: argparse.Namespace) -> None:
    """Raise InputError if there is no such command, or if it was given a flag that it does not take."""
    if name not in COMMANDS:
        looks_like_instance = re.fullmatch(r"ta\d+|random:.*|.*[./\\].*", name, re.IGNORECASE)
        hint = f"To solve it: instance={name}" if looks_like_instance else suggest(name, COMMANDS)
        raise InputError(f"Unknown command '{name}'. {hint}")
    allowed = ("overrides", "config_dir") if name in _TAKE_CONFIG_DIR else ("overrides",)
    for flag, value in vars(flags).items():
        if value and flag not in allowed:
            raise InputError(f"`flowshop {name}` takes no --{flag.replace('_', '-')}.")


def _stored_config(name: str | None, path: Path | None, folders: Folders) -> Path | None:
    """Return the file that `--config-name` and `--config-path` name, or None if neither is given."""
    if name is None and path is None:
        return None
    name = name or "config"
    places = [place / name for place in ([path] if path else [*folders, Path()])]
    for place in places:
        for file in (place, Path(f"{place}.yaml"), place / "config.yaml"):
            if file.suffix == ".yaml" and os.path.isfile(file):  # noqa: PTH113 (the name may be too long)
                return file.resolve()
    raise InputError(f"--config-name takes a .yaml file, such as a run's config.yaml; {places[-1]} is none.")


def _command(name: str, arguments: list[str], folders: Folders) -> int:
    """Import a command from `COMMANDS`, run it, and return its exit status."""
    command = pkgutil.resolve_name(f"flowshop.pipelines.{COMMANDS[name]}")
    with raising_on_signals():  # an exception lets the command clean up
        return int(command(arguments, folders) if name in _TAKE_CONFIG_DIR else command(arguments))


def _run(overrides: list[str], folders: Folders, stored: Path | None, *, multirun: bool) -> int:
    """Make one run, or a sweep if `-m` or the configuration asks for one. Return the exit status."""
    from flowshop.pipelines.configuration.config import Composer
    from flowshop.pipelines.configuration.overrides import single_valued

    composer = Composer(folders, stored)
    sweeper = None
    if not multirun and (folders or stored or any("hydra" in each for each in overrides)):
        settings = composer.whole(single_valued(overrides)).hydra
        multirun = str(settings.mode).endswith("MULTIRUN")
        sweeper = settings.sweeper
    if multirun:
        from flowshop.pipelines.study.sweep import sweep

        return sweep(overrides, composer)
    config = composer.config(overrides)  # before importing numba, so that a typo is reported quickly
    if sweeper and (sweeper.get("params") or not sweeper._target_.endswith(".BasicSweeper")):
        warn(Topic.NO_EFFECT, "hydra.sweeper has no effect on a single run.", remedy="Add -m to sweep.")

    from flowshop.pipelines.running.display import Terminal
    from flowshop.pipelines.running.plan import make_plan, refuse_sweep_settings
    from flowshop.pipelines.running.run import run

    refuse_sweep_settings(config, overrides)
    display = Terminal(sys.stdout, as_json=config["json"] is True)
    with redirect_stdout(sys.stderr):  # keep what a user's operator prints out of the result
        plan = make_plan(config)
        display.note(plan.problem.instance.report.summary)
        outcome = run(plan, display)
    return 128 + outcome.signal if outcome.signal else int(outcome.unsaved is not None)
