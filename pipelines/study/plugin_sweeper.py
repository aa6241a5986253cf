"""Run a sweep whose jobs a Hydra sweeper plugin chooses.

The jobs go through our `SweepRunner`, and so get our launchers, `resume` and the summary.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any
from unittest.mock import patch

from hydra.core.plugins import Plugins
from hydra.core.utils import JobReturn, JobStatus
from hydra.plugins.launcher import Launcher
from omegaconf import DictConfig

from flowshop.pipelines.configuration.config import Composer, escape_interpolations
from flowshop.pipelines.configuration.groups import GROUPS
from flowshop.pipelines.configuration.loader import as_input_error
from flowshop.pipelines.configuration.overrides import single_valued
from flowshop.pipelines.study.grid import Job, check_may_vary, in_hydras_grammar
from flowshop.pipelines.study.plugins.context import RunError, hydra_session
from flowshop.pipelines.study.runner import SweepRunner
from flowshop.pipelines.study.task import OnReport, Report


class PluginSweep(Launcher):
    """Runs the sweeper, and acts as the Hydra launcher to which that hands its jobs."""

    def __init__(self, typed: Sequence[str], composer: Composer) -> None:
        arguments = [in_hydras_grammar(each, composer.folders) for each in typed]
        self._composer = composer
        self._fixed = single_valued(arguments)
        for each in arguments:
            if each not in self._fixed:
                check_may_vary(each)
        self._hydra_overrides = [each for each in self._fixed if composer.read(each).is_hydra_override()]
        self._arguments = [each for each in arguments if each not in self._hydra_overrides]
        # An operator's parameter exists only in the jobs that choose the operator.
        shared = [each for each in self._fixed if each.lstrip("+~").partition(".")[0] not in GROUPS]
        self.runner = SweepRunner(composer, shared)

    def run(self, on_report: OnReport) -> None:
        """Let the sweeper run its whole sweep, and report each job as it ends."""
        self._on_report = on_report
        plugins = Plugins.instance()
        with (
            hydra_session(self._composer, self._fixed, self.runner.sweep_id) as arguments,
            patch.object(plugins, "instantiate_launcher", lambda *_, **__: self),
            suppress(RunError),  # most sweepers end with a job that fails, and the summary names it
            as_input_error("go on with the sweep"),
        ):
            config, callbacks = arguments["config"], arguments["hydra_context"].callbacks
            config.hydra.overrides.task = self._arguments
            callbacks.on_multirun_start(config=config, config_name=config.hydra.job.config_name)
            plugins.instantiate_sweeper(**arguments).sweep(arguments=list(self._arguments))
            callbacks.on_multirun_end(config=config, config_name=config.hydra.job.config_name)

    def setup(self, **_: Any) -> None:
        """There is nothing to set up."""

    def launch(self, job_overrides: Sequence[Sequence[str]], initial_job_idx: int) -> Sequence[JobReturn]:
        """Run a batch of the sweeper's jobs, and return each one's value or failure."""
        first = len(self.runner.jobs)
        keys = {each.partition("=")[0] for each in self._fixed}
        for overrides in job_overrides:
            swept = tuple(each for each in overrides if each.partition("=")[0] not in keys)
            self.runner.jobs.append(Job((*self._hydra_overrides, *overrides), swept))
        returns = [JobReturn(overrides=list(overrides), task_name="flowshop") for overrides in job_overrides]

        def take(report: Report) -> None:
            self._on_report(report)
            returned = returns[report.number - first]
            if report.failure or not report.result:
                returned.status, returned.return_value = JobStatus.FAILED, RunError(report)
            else:
                returned.status, returned.return_value = JobStatus.COMPLETED, float(report.result["value"])
                config = self._composer.config(self.runner.jobs[report.number].overrides)
                returned.cfg = DictConfig(escape_interpolations(config.values))

        self.runner.run(take, first)
        return returns
