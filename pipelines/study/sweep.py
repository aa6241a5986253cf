"""`flowshop -m`: every combination of the values given, or the jobs that a plugin's sweeper asks for."""

import json
import sys
from collections.abc import Callable
from functools import partial
from typing import cast

from omegaconf import DictConfig, OmegaConf

from flowshop.evaluation.errors import for_shell
from flowshop.pipelines.configuration.config import Composer
from flowshop.pipelines.configuration.loader import as_input_error
from flowshop.pipelines.configuration.overrides import FOLDER_KEYS, single_valued
from flowshop.pipelines.process.signals import raising_on_signals
from flowshop.pipelines.study.grid import expand
from flowshop.pipelines.study.progress import SweepProgress, result_line
from flowshop.pipelines.study.runner import SweepRunner
from flowshop.pipelines.study.task import OnReport, Report
from flowshop.pipelines.study.unused import leave_out_unused

_BASIC = "hydra._internal.core_plugins.basic_sweeper.BasicSweeper"


def sweep(arguments: list[str], composer: Composer) -> int:
    """Run the sweep that the arguments describe, and return the exit status."""
    with raising_on_signals():
        sweeper = composer.whole(single_valued(arguments)).hydra.sweeper
        if sweeper._target_ == _BASIC:
            grid = expand([*_stored_arguments(sweeper), *arguments], composer.folders)
            jobs, notes = leave_out_unused(composer, grid)
            runner = SweepRunner.of(composer, jobs)
            for note in notes:
                print(note, file=sys.stderr)
            work: Callable[[OnReport], None] = runner.run
        else:
            from flowshop.pipelines.study.plugin_sweeper import PluginSweep

            plugin = PluginSweep(arguments, composer)
            runner, work = plugin.runner, plugin.run
        status = SweepProgress(runner, partial(_line, runner)).follow(work)
    if status == 0 and runner.jobs and runner.settings["tracking"]["enabled"]:
        place = [
            each for each in runner.jobs[0].overrides if each.startswith(("experiment=", "tracking.uri="))
        ]
        print("To look at the runs: flowshop ui", *map(for_shell, place), file=sys.stderr)
        print("For a table and tests: flowshop compare", *map(for_shell, place), file=sys.stderr)
    return status


def _stored_arguments(sweeper: DictConfig) -> list[str]:
    """Return `hydra.sweeper.params` as arguments. In a folder's name, ${seed} is left for each job."""
    if not (params := sweeper.params):
        return []
    with as_input_error("read hydra.sweeper.params"):
        typed = cast(dict[str, str], OmegaConf.to_container(params))
        return [f"{key}={text if key in FOLDER_KEYS else params[key]}" for key, text in typed.items()]


def _line(runner: SweepRunner, report: Report) -> str | None:
    """Return the line to print for a job's result, or None for a job that was skipped."""
    if report.skipped:
        return None
    as_json = runner.settings["json"]
    return json.dumps(report.result) if as_json else result_line(runner.jobs[report.number], report)
