"""The `flowshop` command. Heavy modules are imported by the command that needs them."""

import argparse
import os
import signal
import sys
import threading
import warnings
from pathlib import Path
from typing import NoReturn

from flowshop.evaluation.errors import InputError, InputWarning, suggest

HELP = """\
flowshop: permutation flow shop scheduling, composed by configuration.

  flowshop [key=value ...]          one run
  flowshop -m [key=a,b ...]         a sweep over every combination
  flowshop list                     every preset and operator, with its parameters
  flowshop ui [port=5000]           the MLflow UI on this folder's runs
  flowshop compare [experiment=X]   a table, significance tests and plots from tracked runs
  flowshop reproduce PAPER          a paper's experiments: pga, hga, hcga, gah or dga

Examples
  flowshop instance=ta051
  flowshop instance=orders.xlsx objective=tardiness stop.seconds=30 output=plan
  flowshop instance=ta031 algorithm=hga crossover=[two_block,wsmgs_sjox] mutation=regeneration
  flowshop -m instance=ta001..ta010 algorithm=pga_single,dga_gais seed=0,1,2 experiment=study

Keys
  instance        ta001 to ta120, a file, FILE#NAME, FILE#3, or random:JOBSxMACHINES:SEED
  rows            jobs or machines, for a file that does not show which
  columns.*       job, machines, release, due, weight, family, ignore, machine, time: name a file's columns
  objective       makespan, flowtime or tardiness
  line.max_wait   longest wait between machines: a number (0 is no-wait), a table file, or random:SEED
  line.blocking   true if there are no buffers
  line.setups     a table of changeover times
  algorithm       a preset; auto by default
  initialization, selection, crossover, mutation, local_search, replacement, acceptance, restart, guide
                  operators; crossover, mutation, local_search and restart also take lists
  population      population size
  stages          for algorithm=chain: presets to run in turn, as in stages=[beam,hga]
  start           a warm start: [3,1,2], a saved schedule or result, or a run id
  stop.*          seconds, iterations, evaluations, stall, target: the first one met ends the run
  seed, threads   0, and all cores
  output          also write the run's files to this folder
  clock.*         start and unit, for clock times in the schedule
  json            true prints one JSON object for each run, and nothing else
  experiment      the MLflow experiment
  tracking.*      uri, enabled
  resume          in a sweep, skip the runs that already finished

Flags
  --config-dir DIR     add your own presets and operators
  --config-name FILE   run a stored config.yaml again
  --cfg job            print the configuration instead of running it
  --version, --help, and --hydra-help for Hydra's other flags
"""
# Flags that Hydra answers without running anything.
_HYDRA_FLAGS = ("--cfg", "-c", "--info", "-i", "--hydra-help", "--shell-completion", "-sc")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `flowshop --help`.")


def main() -> None:
    warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}", file=sys.stderr)
    warnings.simplefilter("default", InputWarning)
    try:
        status = _dispatch(sys.argv[1:])
        sys.stdout.flush()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        status = 2
    except KeyboardInterrupt as interrupt:
        status = 128 + getattr(interrupt, "number", signal.SIGINT)  # a sweep's says which signal it was
    except BrokenPipeError:  # as in `flowshop list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 1
    if status > 128 or any(thread.name == "flowshop search" for thread in threading.enumerate()):
        os._exit(status)  # an orderly exit is slow, and LLVM does not survive one while it is compiling
    sys.exit(status)


def _dispatch(arguments: list[str]) -> int:
    if {"-h", "--help"} & set(arguments):
        print(HELP, end="")
        return 0
    if "--version" in arguments:
        from importlib.metadata import version

        print(f"flowshop {version('flowshop')}")
        return 0
    if any(each.partition("=")[0] in _HYDRA_FLAGS for each in arguments):
        from flowshop.pipelines.hydra_flags import answer

        return answer(arguments)
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("overrides", nargs="*")
    parser.add_argument("--multirun", "-m", action="store_true")
    parser.add_argument("--run", "-r", action="store_true")
    parser.add_argument("--config-dir", "-cd", type=Path)
    parser.add_argument("--config-path", "-cp", type=Path, default=Path())
    parser.add_argument("--config-name", "-cn")
    flags = parser.parse_intermixed_args(arguments)
    folder = flags.config_dir and flags.config_dir.resolve()
    if folder and not folder.is_dir():
        raise InputError(f"--config-dir {flags.config_dir} is not a folder.")
    overrides: list[str] = flags.overrides
    if overrides and "=" not in overrides[0] and not overrides[0].startswith("~"):
        return _command(overrides[0], overrides[1:], folder)
    stored = _stored_config(flags.config_name, folder or flags.config_path) if flags.config_name else None
    if flags.multirun:
        from flowshop.pipelines.study.sweep import sweep

        return sweep(overrides, folder, stored)
    return _run_once(overrides, folder, stored)


def _command(name: str, arguments: list[str], folder: Path | None) -> int:
    if name == "list":
        from flowshop.pipelines.listing import listing

        print(listing(folder, arguments))
        return 0
    if name == "ui":
        return _ui(arguments)
    if name == "compare":
        from flowshop.pipelines.study.comparison.command import compare

        return compare(arguments)
    hint = f"To solve it: instance={name}" if Path(name).exists() or name[2:].isdigit() else None
    raise InputError(
        f"Unknown command '{name}'. {hint or suggest(name, ['list', 'ui', 'compare', 'reproduce'])}"
    )


def _stored_config(name: str, folder: Path) -> Path:
    for file in (folder / name, folder / f"{name}.yaml"):
        if file.is_file():
            return file.resolve()
    raise InputError(f"--config-name: there is no file {folder / name}.")


def _ui(arguments: list[str]) -> int:
    from flowshop.pipelines.tracking.ui import serve_ui

    settings = {"port": "5000", "experiment": "flowshop", "tracking.uri": ""}
    for key, _, value in (each.partition("=") for each in arguments):
        if key not in settings:
            raise InputError(f"Unknown key '{key}' for ui. {suggest(key, settings)}")
        settings[key] = value
    if not settings["port"].isdecimal() or not 0 < int(settings["port"]) < 65536:
        raise InputError(f"port must be a whole number from 1 to 65535; found {settings['port']!r}.")
    return serve_ui(settings["tracking.uri"] or None, int(settings["port"]), settings["experiment"])


def _run_once(overrides: list[str], folder: Path | None, stored: Path | None) -> int:
    from flowshop.pipelines.config import compose

    config = compose(overrides, folder, stored)
    if config["resume"] or any(each.startswith("hydra/launcher") for each in overrides):
        raise InputError("resume and hydra/launcher are for sweeps: add -m.")

    from flowshop.pipelines.display import Terminal
    from flowshop.pipelines.plan import make_plan
    from flowshop.pipelines.run import run

    plan, display = make_plan(config), Terminal()
    instance = plan.problem.instance
    display.note(instance.reading or f"{instance.name}: {instance.jobs} jobs, {instance.machines} machines.")
    result, places, stopped_by, unsaved = run(plan, display)
    if config["json"]:
        print(result.to_json())
    else:
        whole = len(result.sequence) <= 100 or not places or stopped_by or unsaved
        print(
            result,
            f"sequence: {', '.join(result.sequence if whole else [*result.sequence[:20], '...'])}",
            sep="\n",
        )
        for place in places:
            print(f"files: {place}")
    return 128 + stopped_by if stopped_by else int(unsaved is not None)
