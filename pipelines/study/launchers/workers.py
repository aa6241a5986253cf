"""Tasks side by side, in worker processes that last for the whole sweep."""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial

from flowshop.pipelines.process.signals import Stopped, catching_signals
from flowshop.pipelines.study.task import Launch, OnReport, Report, Task

STARTED = "started"  # a worker's first answer to a task; the second is the report
_SECONDS_TO_SAVE = 10  # for a stopped run whose store is slow; it takes a fraction of a second otherwise
_POLL_SECONDS = 0.05
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

Answers = queue.SimpleQueue[tuple["Worker", Report | None]]


class Worker:
    """A process that runs the tasks sent to it. It stops when its input closes, as when its parent dies."""

    def __init__(self, answers: Answers) -> None:
        self.task: Task | None = None
        self.has_started = False  # whether it began its task, and so may have something to save
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "flowshop.pipelines.study.launchers.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_ONE_THREAD | dict(os.environ),
            # In a group of its own, Ctrl-C reaches it only through us. Windows has a flag for that instead.
            process_group=0,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        threading.Thread(target=self._listen, args=(answers,), daemon=True).start()

    def give(self, task: Task) -> None:
        """Send the worker a task."""
        self.task = task
        self.has_started = False
        with suppress(OSError):  # if the worker has died, `_listen` reports that
            pickle.dump(task, self._input)
            self._input.flush()

    def ask_to_stop(self) -> None:
        """Close the worker's input, so that it saves its run and exits."""
        with suppress(OSError):
            self._input.close()

    def end(self) -> int:
        """Kill the process, and return its exit status."""
        self.ask_to_stop()
        self._process.kill()
        return self._process.wait()

    def _listen(self, answers: Answers) -> None:
        """Put each of the worker's reports in the queue, and None when its process has ended."""
        with self._output, suppress(EOFError, pickle.UnpicklingError):
            while True:
                answer = pickle.load(self._output)
                self.has_started = answer == STARTED
                if answer != STARTED:
                    answers.put((self, answer))
        self._process.wait()
        answers.put((self, None))


@contextmanager
def pool(count: int) -> Iterator[Launch]:
    """Yield a function that launches tasks on up to `count` workers.

    The workers are kept between launches, for a sweeper that asks for a few jobs at a time.
    """
    answers, idle = Answers(), list[Worker]()
    try:
        yield partial(_launch, count=count, answers=answers, idle=idle)
    finally:
        for worker in idle:
            worker.end()


def _launch(
    tasks: Iterator[Task], on_report: OnReport, *, count: int, answers: Answers, idle: list[Worker]
) -> None:
    """Keep `count` workers busy until the tasks are done.

    If a worker dies, its task is reported as failed.
    """
    busy: set[Worker] = set()

    def assign_next_task(worker: Worker | None) -> None:
        """Give the next task to this worker, or to an idle or new one. With no task left, it becomes idle."""
        if worker:
            worker.task = None
        task = next(tasks, None)
        with catching_signals() as signals:  # a process must not start without our knowing it
            if task:
                worker = worker or (idle.pop() if idle else Worker(answers))
                busy.add(worker)
                worker.give(task)
            elif worker:
                idle.append(worker)
                busy.discard(worker)
        if signals.number:
            raise Stopped(signals.number)

    try:
        for _ in range(count):
            assign_next_task(None)
        while busy:
            with suppress(queue.Empty):
                # On Windows, Ctrl-C cannot end an endless wait.
                worker, report = answers.get(timeout=_POLL_SECONDS)
                if report:
                    on_report(report)
                    assign_next_task(worker)
                elif worker in busy and worker.task:
                    busy.remove(worker)
                    on_report(Report(worker.task.number, failure=_describe_exit(worker.end())))
                    assign_next_task(None)
                elif worker in idle:
                    idle.remove(worker)
    finally:
        with catching_signals():
            _stop(busy, answers, on_report)


def _stop(workers: set[Worker], answers: Answers, on_report: OnReport) -> None:
    """Let the runs under way save their best schedules, then end every worker."""
    for worker in workers:
        worker.ask_to_stop()
    saving = {worker for worker in workers if worker.has_started}
    for worker in workers - saving:
        worker.end()
    deadline = time.monotonic() + _SECONDS_TO_SAVE
    try:
        with suppress(queue.Empty):
            while saving or not answers.empty():
                worker, report = answers.get(timeout=max(deadline - time.monotonic(), 0))
                saving.discard(worker)
                if report:
                    on_report(report)
    finally:
        for worker in workers:
            worker.end()


def _describe_exit(status: int) -> str:
    if status < 0:
        return f"Its worker was ended by signal {-status}. Signal 9 often means that memory ran out."
    return f"Its worker exited with status {status}."
