"""From a command line to the code that answers it. Each command imports only what it needs."""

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
from flowshop.pipelines.process.signals import stopping_at_once

COMMANDS = {
    "list": "cli.listing:list_options",
    "inspect": "cli.inspection:inspect",
    "compile": "cli.compiling:compile_kernels",
    "ui": "cli.ui:ui",
    "compare": "study.comparison.command:compare",
    "tune": "study.tuning.command:tune",
    "reproduce": "study.reproduction.command:reproduce",
}
_WITH_OWN_OPTIONS = ("list", "inspect", "compile", "tune")


def dispatch(arguments: list[str]) -> int:
    flags = make_parser().parse_intermixed_args(without_single_quotes(arguments))
    if flags.version:
        from importlib.metadata import version

        print(f"flowshop {version('flowshop')}")
        return 0
    folders = read_folders(flags.config_dir, "--config-dir")
    overrides: list[str] = flags.overrides
    if overrides and "=" not in overrides[0] and not overrides[0].startswith("~"):
        name, *rest = overrides
        if name not in COMMANDS:
            solvable = re.fullmatch(r"ta\d+|random:.*|.*[./\\].*", name, re.IGNORECASE)
            hint = f"To solve it: instance={name}" if solvable else suggest(name, COMMANDS)
            raise InputError(f"Unknown command '{name}'. {hint}")
        for flag, value in vars(flags).items():
            if value and flag != "overrides" and not (name in _WITH_OWN_OPTIONS and flag == "config_dir"):
                raise InputError(f"`flowshop {name}` takes no --{flag.replace('_', '-')}.")
        return _command(name, rest, folders)
    stored = _stored_config(flags.config_name, flags.config_path, folders)
    if flags.cfg or flags.info or flags.hydra_help or flags.shell_completion:
        from flowshop.pipelines.cli.hydra_flags import answer

        return answer(flags, folders, stored)
    if flags.resolve or flags.package:
        raise InputError("--resolve and --package go with --cfg.")
    return _run(overrides, folders, stored, multirun=flags.multirun)


def _stored_config(name: str | None, path: Path | None, folders: Folders) -> Path | None:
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
    command = pkgutil.resolve_name(f"flowshop.pipelines.{COMMANDS[name]}")
    with stopping_at_once():  # so that it can clean up
        return int(command(arguments, folders) if name in _WITH_OWN_OPTIONS else command(arguments))


def _run(overrides: list[str], folders: Folders, stored: Path | None, *, multirun: bool) -> int:
    from flowshop.pipelines.configuration.config import Composer
    from flowshop.pipelines.configuration.overrides import fixed

    composer, sweeper = Composer(folders, stored), None
    if not multirun and (folders or stored or any("hydra" in each for each in overrides)):
        settings = composer.whole(fixed(overrides)).hydra
        multirun, sweeper = str(settings.mode).endswith("MULTIRUN"), settings.sweeper
    if multirun:
        from flowshop.pipelines.study.sweep import sweep

        return sweep(overrides, composer)
    config = composer.config(overrides)  # before numba is imported, so that a slip is told quickly
    if sweeper and (sweeper.get("params") or not sweeper._target_.endswith(".BasicSweeper")):
        warn(Topic.NO_EFFECT, "hydra.sweeper has no effect on a single run.", remedy="Add -m to sweep.")

    from flowshop.pipelines.running.display import Terminal
    from flowshop.pipelines.running.plan import make_plan, refuse_sweep_settings
    from flowshop.pipelines.running.run import run

    refuse_sweep_settings(config, overrides)
    display = Terminal(sys.stdout, as_json=config["json"] is True)
    with redirect_stdout(sys.stderr):  # standard output is the result's, whatever a user's operator prints
        plan = make_plan(config)
        display.note(plan.problem.instance.report.summary)
        outcome = run(plan, display)
    return 128 + outcome.signal if outcome.signal else int(outcome.unsaved is not None)
