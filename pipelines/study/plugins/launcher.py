"""Run tasks through a launcher that is a Hydra plugin."""

import itertools
import os
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import cast

from hydra.core.plugins import Plugins
from hydra.core.utils import JobReturn, JobStatus

from flowshop.pipelines.configuration.config import Composer
from flowshop.pipelines.configuration.loader import as_input_error
from flowshop.pipelines.configuration.overrides import quote_text_value
from flowshop.pipelines.study.plugins.context import LISTENERS, hydra_session
from flowshop.pipelines.study.task import Launch, OnReport, Report, Task
from flowshop.pipelines.wiring.error_context import cause


class PluginLauncher:
    """Hands tasks to the plugin, at most `at_once` at a time, and turns its results into reports."""

    def __init__(self, composer: Composer, shared: Sequence[str], sweep_id: str, at_once: int | None) -> None:
        self._varied: list[str] = []
        self._session = hydra_session(composer, shared, sweep_id, self._varied)
        self._at_once = at_once
        self._key = (os.getpid(), sweep_id)
        self._lock = threading.Lock()
        self._launched = 0

    @contextmanager
    def opened(self) -> Iterator[Launch]:
        """Set the plugin up, and yield the function that launches tasks."""
        with self._session as arguments:
            with as_input_error("set up the launcher"):
                self._plugin = Plugins.instance().instantiate_launcher(**arguments)
            try:
                yield self._launch
            finally:
                LISTENERS.pop(self._key, None)

    def _launch(self, tasks: Iterator[Task], on_report: OnReport) -> None:
        while True:
            jobs = {}
            for task in itertools.islice(tasks, self._at_once):
                jobs[task.number] = _arguments(task)
                self._varied[:] = task.varied
            if not jobs:
                return
            self._launch_together(jobs, on_report)

    def _launch_together(self, jobs: dict[int, tuple[str, ...]], on_report: OnReport) -> None:
        """Launch one batch. Jobs in this process are reported as they end, and the others after it."""
        waiting = defaultdict(list)
        for number, overrides in jobs.items():
            waiting[overrides].append(number)

        def take(overrides: tuple[str, ...], report: Report) -> None:
            with self._lock:
                if waiting[overrides]:
                    on_report(replace(report, number=waiting[overrides].pop(0)))

        LISTENERS[self._key] = take
        returns = self._plugin.launch(list(map(list, jobs.values())), initial_job_idx=self._launched)
        self._launched += len(jobs)
        for (number, overrides), returned in zip(jobs.items(), returns or (), strict=False):
            if number in waiting[overrides] and (report := _report(returned)):
                waiting[overrides].remove(number)
                on_report(replace(report, number=number))


def _arguments(task: Task) -> tuple[str, ...]:
    """Return a task's overrides for the plugin, without Hydra's own, which Hydra adds itself."""
    return tuple(
        quote_text_value(each) for each in task.overrides if not each.lstrip("+~").startswith("hydra")
    )


def _report(returned: JobReturn) -> Report | None:
    """Return the report for what a job returned, or None if the job was only queued."""
    outcome = returned._return_value  # the public one prints and raises
    if report := getattr(outcome, "report", None):
        return cast(Report, report)
    if returned.status == JobStatus.FAILED:
        return Report(0, failure=cause(outcome))
    return Report(0, {"value": outcome}) if isinstance(outcome, int | float) else None
