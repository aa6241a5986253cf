"""A list of jobs, checked together and run under one sweep id."""

import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.objectives import find_objective
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.running.plan import make_plan
from flowshop.pipelines.study import outputs
from flowshop.pipelines.study.composer import Composer
from flowshop.pipelines.study.grid import Job
from flowshop.pipelines.study.launchers.choice import check_launcher_name, choose_launcher
from flowshop.pipelines.study.ledger import Ledger, open_experiment
from flowshop.pipelines.study.task import Report, Task, cause
from flowshop.pipelines.tracking.store import StoreError


class Batch:
    """Raises InputError for an unknown name in any job, and for a fault that no job escapes."""

    def __init__(self, jobs: Sequence[Job], folder: Path | None, stored: Path | None = None) -> None:
        check_launcher_name(jobs[0].overrides)
        self.jobs = jobs
        self.sweep_id = uuid.uuid4().hex[:12]
        self._composer = Composer(folder, stored)
        self._outputs: list[str] = []
        self.settings = self._config(0)  # for json, resume and tracking, which all jobs share
        self._experiments = self._check_names()
        self._launch = choose_launcher(self._composer.hydra(jobs[0].overrides), self.settings)
        if self.settings["output"] is not None:
            wanted = [str(self._config(number)["output"]) for number in range(len(jobs))]
            self._outputs = outputs.separate(jobs, wanted)
        self._check_that_one_can_run()
        if self.settings["resume"] and not self.settings["tracking"]["enabled"]:
            raise InputError("resume=true looks for finished runs in MLflow: drop tracking.enabled=false.")

    def run(self, on_report: Callable[[Report], None]) -> None:
        """Report each job as it ends. A signal raises Stopped, after the reports of the runs cut short."""
        if self.settings["tracking"]["enabled"]:
            for config in self._experiments:
                open_experiment(config)
        self._launch(self._tasks(on_report), on_report)

    def _tasks(self, on_report: Callable[[Report], None]) -> Iterator[Task]:
        """Made one at a time, so that memory does not grow with the sweep."""
        ledger = Ledger(self.settings["tracking"]["uri"])
        for number in range(len(self.jobs)):
            try:
                config = self._config(number)
                finished = ledger.finished(make_plan(config)) if config["resume"] else None
            except StoreError:
                raise
            except Exception as error:
                on_report(Report(number, failure=cause(error)))
                continue
            if finished:
                on_report(Report(number, finished, skipped=True))
            else:
                yield Task(number, config, self.sweep_id)

    def _config(self, number: int) -> Config:
        config = self._composer.config(self.jobs[number].overrides)
        if config["threads"] is None:
            config.values["threads"] = 1
        if self._outputs:
            config.values["output"] = self._outputs[number]
        return config

    def _check_names(self) -> list[Config]:
        """Compose one job for each choice of options. Returns a configuration for each experiment."""
        kinds = {}
        for number, job in enumerate(self.jobs):
            names = tuple(each for each in job.overrides if each.startswith(("objective=", "experiment=")))
            kinds[self._composer.shape(job.overrides), names] = number
        experiments = {}
        for config in map(self._config, kinds.values()):
            find_objective(str(config["objective"]))
            experiments[str(config["experiment"])] = config
        return list(experiments.values())

    def _check_that_one_can_run(self) -> None:
        faults: dict[str, None] = {}
        for number in range(len(self.jobs)):
            try:
                with warnings.catch_warnings(action="ignore"):  # the job will warn for itself
                    make_plan(self._config(number))
            except InputError as error:
                faults[str(error)] = None
            else:
                return
        others = f" No run of the sweep can start; {len(faults) - 1} more faults follow this one."
        raise InputError(next(iter(faults)) + others * (len(faults) > 1))
