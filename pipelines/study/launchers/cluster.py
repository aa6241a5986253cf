"""Run tasks through submitit: as Slurm job arrays, or as local processes."""

import _thread
import itertools
import logging
import pickle
import shutil
import signal
import subprocess
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

import submitit
from hydra_plugins.hydra_submitit_launcher.config import BaseQueueConf  # type: ignore[import-untyped]
from submitit.core.utils import FailedJobError, FailedSubmissionError, JobPaths, UncompletedJobError

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.process.signals import Stopped, catching_signals, raising_on_signals
from flowshop.pipelines.reports.folder import write_files
from flowshop.pipelines.study.task import OnReport, Report, Task, execute

_DEFAULT_FOLDER = "./.submitit/%j"
_POLL_SECONDS = 0.2
_SECONDS_TO_SAVE = 5
_SECONDS_TO_WARN = 60  # Slurm pre-empts with SIGTERM, and its warning follows within half of this

Pending = dict[int, submitit.Job[Report]]  # by the number of the job


class Cluster:
    """Launches tasks on the `kind` of cluster "slurm" or "local", at most `at_once` at a time.

    `settings` are those of Hydra's submitit launcher.
    """

    def __init__(self, kind: str, settings: dict[str, Any], at_once: int) -> None:
        if kind == "slurm" and not shutil.which("sbatch"):
            raise InputError(
                "There is no sbatch here. Run on a login node, or try hydra/launcher=submitit_local."
            )
        self._kind, self._at_once = kind, at_once
        self._settings = {key: value for key, value in settings.items() if key != "_target_"}
        self._folder = str(self._settings.pop("submitit_folder"))
        # Logs in a place that the user did not choose are kept only if they explain a failure.
        self._scratch = Path(f".submitit-{uuid.uuid4().hex[:8]}") if self._folder == _DEFAULT_FOLDER else None
        if self._scratch:
            self._folder = str(self._scratch / "%j")
        logging.getLogger("submitit").setLevel(logging.ERROR)

    def launch(self, tasks: Iterator[Task], on_report: OnReport) -> None:
        """Run the tasks, and report each as it ends. After a signal or an error, stop those under way."""
        pending: Pending = {}
        self._keep_logs = False
        try:
            executor = self._executor()
            while True:
                # Refilling by halves keeps the queue busy without an array for each task.
                if len(pending) <= self._at_once // 2:
                    self._submit(
                        executor, list(itertools.islice(tasks, self._at_once - len(pending))), pending
                    )
                if not pending:
                    break
                time.sleep(_POLL_SECONDS)
                self._collect(pending, on_report)
        finally:
            with catching_signals():
                self._stop(pending, on_report)
                if self._scratch and not self._keep_logs:
                    shutil.rmtree(self._scratch, ignore_errors=True)

    def _executor(self) -> submitit.AutoExecutor:
        """Return submitit's executor, with our settings under the names that it expects."""
        common = {each.name for each in fields(BaseQueueConf)}
        named = {
            key if key in common else f"{self._kind}_{key}": value for key, value in self._settings.items()
        }
        requeue_key = f"{self._kind}_max_num_timeout"
        requeues = {requeue_key: named.pop(requeue_key, 0)}
        executor = submitit.AutoExecutor(self._folder, self._kind, **requeues)
        executor.update_parameters(**{key: value for key, value in named.items() if value is not None})
        return executor

    def _submit(self, executor: submitit.AutoExecutor, tasks: list[Task], pending: Pending) -> None:
        """Queue the tasks as one job array, and add their jobs to `pending`."""
        if not tasks:
            return
        with catching_signals() as signals:  # a job must not be queued without our knowing it
            try:
                jobs = executor.map_array(_OnNode(), tasks)  # type: ignore[no-untyped-call]
            except (FailedJobError, FailedSubmissionError, OSError) as error:
                raise InputError(f"The jobs were not accepted: {' '.join(str(error).split())}") from None
            pending.update(zip((task.number for task in tasks), jobs, strict=True))
        if signals.number:
            raise Stopped(signals.number)

    def _collect(self, pending: Pending, on_report: OnReport) -> None:
        """Report the jobs that have ended, and remove them from `pending`."""
        for number, job in list(pending.items()):
            if job.done():
                try:
                    report = job.results()[0]
                except UncompletedJobError:
                    self._keep_logs = True
                    report = Report(number, failure=f"Job {job.job_id} was lost. See {job.paths.stderr}")
                    if (saved := _report_file(job.paths)).exists():
                        report = pickle.loads(saved.read_bytes())
                if report.signal:
                    kept = " Its best schedule is saved." if report.result else ""
                    report.failure = (
                        report.failure or f"Job {job.job_id} was cancelled, or ran out of time.{kept}"
                    )
                del pending[number]
                on_report(report)

    def _stop(self, pending: Pending, on_report: OnReport) -> None:
        """Let the runs under way save their best schedules, then cancel every job."""
        running = [job for job in pending.values() if job.paths.stdout.exists()]
        for job in running:
            _stop_file(job.paths).touch()
        self._cancel([job for job in pending.values() if job not in running])
        deadline = time.monotonic() + _SECONDS_TO_SAVE
        while time.monotonic() < deadline and not all(job.paths.result_pickle.exists() for job in running):
            time.sleep(0.05)
        saved = [job for job in running if job.paths.result_pickle.exists()]
        self._cancel([job for job in running if job not in saved])
        for job in saved:
            with suppress(UncompletedJobError):
                if (report := job.results()[0]).result:
                    on_report(report)

    def _cancel(self, jobs: list[submitit.Job[Report]]) -> None:
        if self._kind == "slurm" and jobs:
            subprocess.run(["scancel", *(job.job_id for job in jobs)], check=False)  # one call for all
        else:
            for job in jobs:
                job.cancel(check=False)


class _OnNode(submitit.helpers.Checkpointable):
    """The callable that submitit runs on a node.

    It is `Checkpointable`, since submitit requeues only such jobs at their time limit, and at most
    `max_num_timeout` times.
    """

    def __call__(self, task: Task) -> Report:
        return _run_on_node(task)


def _run_on_node(task: Task) -> Report:
    """Run a task on a node, and return its report.

    Cancelling a job could kill it before it has saved, so the sweep asks it to stop by creating a file.
    """
    node = submitit.JobEnvironment()
    over = threading.Event()
    stop_file = _stop_file(node.paths)
    report = Report(task.number)
    if task.config["checkpoint"] is None and node.cluster == "slurm":  # a requeued job has the same paths
        task.config.values["checkpoint"] = str(node.paths.submitted_pickle.with_suffix(".checkpoint"))

    def watch() -> None:
        while not over.wait(0.1):
            if stop_file.exists():
                return _thread.interrupt_main(signal.SIGTERM)

    try:
        with raising_on_signals():
            threading.Thread(target=watch, daemon=True).start()
            report = execute(task)
    except Stopped as stopped:
        report.signal = stopped.number
    finally:
        over.set()
    if report.signal and not stop_file.exists():
        saved = _report_file(node.paths)
        write_files(saved.parent, {saved.name: pickle.dumps(report)})
        # submitit's handler requeues a pre-empted job and exits, or raises for one whose time is up.
        with suppress(UncompletedJobError):
            if report.signal == node._usr_sig():
                signal.raise_signal(report.signal)
            elif node.cluster == "slurm":
                time.sleep(_SECONDS_TO_WARN)
    return report


def _report_file(paths: JobPaths) -> Path:
    """Return the file in which a stopped job leaves its report, in case it is killed before it returns."""
    return paths.submitted_pickle.with_suffix(".report")


def _stop_file(paths: JobPaths) -> Path:
    """Return the file whose existence asks a job to stop."""
    return paths.submitted_pickle.with_suffix(".stop")
