"""`SweepRunner`, which runs the jobs of a sweep, a tuning or a reproduction under one sweep id."""

import itertools
import operator
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.configuration.config import Composer
from flowshop.pipelines.configuration.overrides import FOLDER_KEYS, key_of, literal, quote
from flowshop.pipelines.running.plan import make_plan
from flowshop.pipelines.study import outputs
from flowshop.pipelines.study.finished_runs import FinishedRuns, open_experiment
from flowshop.pipelines.study.grid import Job
from flowshop.pipelines.study.launchers.choice import choose_launcher
from flowshop.pipelines.study.task import OnReport, Report, Task
from flowshop.pipelines.tracking.store import StoreError
from flowshop.pipelines.wiring.error_context import cause


class SweepRunner:
    """Turns jobs into tasks, skips those that finished before, and hands the others to a launcher.

    `shared` are the overrides that set what all jobs share: the launcher, `json`, `resume` and tracking.
    """

    def __init__(self, composer: Composer, shared: Sequence[str]) -> None:
        self.jobs: list[Job] = []
        self.sweep_id = uuid.uuid4().hex[:12]
        self.settings = composer.config(shared)
        self._composer = composer
        self._experiments = [self.settings]  # a config for each experiment
        self._folders: dict[str, list[str]] = {}  # each job's folder, for `output` and for `checkpoint`
        self._varied: dict[str, None] = {}
        self._launcher = choose_launcher(composer, shared, self.settings, self.sweep_id)
        self._finished_runs = FinishedRuns(self.settings["tracking"]["uri"])
        if self.settings["resume"] and not self.settings["tracking"]["enabled"]:
            raise InputError("resume=true looks for finished runs in MLflow: drop tracking.enabled=false.")

    @classmethod
    def of(cls, composer: Composer, jobs: Sequence[Job]) -> "SweepRunner":
        """Return a runner for jobs that are all known in advance.

        Raises InputError if any job has an unknown name, or if no job at all can start.
        """
        runner = cls(composer, jobs[0].overrides)
        runner.jobs += jobs
        runner._check_names()
        for key in (key for key in FOLDER_KEYS if runner.settings[key] is not None):
            wanted = [str(composer.config(job.overrides)[key]) for job in jobs]
            runner._folders[key] = outputs.separate(jobs, wanted)
        runner._check_that_one_can_run()
        return runner

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Create the experiments and start the launcher. Jobs can be run within the block."""
        if self.settings["tracking"]["enabled"]:
            for config in self._experiments:
                open_experiment(config)
        with self._launcher as self._launch:
            yield

    def run(self, on_report: OnReport, first: int = 0) -> None:
        """Run the jobs from number `first` on, and report each as it ends.

        A signal raises Stopped, after the reports of the runs that it cut short.
        """
        self._varied |= {key_of(each): None for job in self.jobs[first:] for each in job.swept if "=" in each}
        self._launch(self._tasks(on_report, first), on_report)

    def serve(self, supply: Callable[[], Job | None], on_report: OnReport) -> None:
        """Run jobs from `supply`, which is asked whenever there is room, until it has none and all ended."""

        def task() -> Task:
            while job := supply():
                self.jobs.append(job)
                for made in self._tasks(on_report, len(self.jobs) - 1):
                    return made
            raise StopIteration

        # A generator would be exhausted once `supply` had nothing. A map can be asked again.
        self._launch(map(operator.call, itertools.repeat(task)), on_report)

    def _tasks(self, on_report: OnReport, first: int) -> Iterator[Task]:
        """Yield the jobs' tasks one at a time, to save memory. Faulty and finished jobs are only reported."""
        for number in range(first, len(self.jobs)):
            try:
                task = self._task(number)
                finished = (
                    self._finished_runs.finished(make_plan(task.config)) if task.config["resume"] else None
                )
            except StoreError:
                raise
            except Exception as error:
                on_report(Report(number, failure=cause(error)))
                continue
            if finished:
                on_report(Report(number, finished, skipped=True))
            else:
                yield task

    def _task(self, number: int) -> Task:
        """Return a job's task, with its own folders, and one thread unless the user chose a number."""
        job = self.jobs[number]
        config, overrides = self._composer.config(job.overrides), job.overrides
        if config["threads"] is None:
            config.values["threads"] = 1
            overrides = (*overrides, "threads=1")
        for key in (key for key in FOLDER_KEYS if config[key] is not None):
            known = self._folders.get(key)
            folder = known[number] if known else outputs.numbered(str(config[key]), job, number)
            config.values[key] = folder
            overrides = (*overrides, f"{key}={quote(literal(folder))}")
        return Task(number, config, self.sweep_id, overrides, tuple(self._varied))

    def _check_names(self) -> None:
        """Find unknown names early, by composing one job for each choice of options. Note the experiments."""
        kinds = {}
        for job in self.jobs:
            names = tuple(each for each in job.overrides if each.startswith(("objective=", "experiment=")))
            kinds[self._composer.choices(job.overrides), names] = job.overrides
        experiments = {}
        for config in map(self._composer.config, kinds.values()):
            experiments[str(config["experiment"])] = config
        self._experiments = list(experiments.values())

    def _check_that_one_can_run(self) -> None:
        """Raise the first job's InputError if every job has one."""
        faults: dict[str, None] = {}
        for number in range(len(self.jobs)):
            try:
                with warnings.catch_warnings(action="ignore"):  # the job will warn for itself
                    make_plan(self._task(number).config)
            except InputError as error:
                faults[str(error)] = None
            else:
                return
        message = next(iter(faults))
        if len(faults) > 1:
            message += f" No run of the sweep can start; {len(faults) - 1} more faults follow this one."
        raise InputError(message)
