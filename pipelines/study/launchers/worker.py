"""The program of a worker process: tasks arrive on standard input, and reports leave on standard output."""

import _thread
import gc
import os
import pickle
import queue
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from flowshop.pipelines.process.signals import Stopped, exit_on_signals, raising_on_signals
from flowshop.pipelines.study.launchers.workers import STARTED
from flowshop.pipelines.study.task import Task, execute
from flowshop.pipelines.tracking.store import StoreError, open_store


def serve() -> None:
    """Run the pickled tasks that arrive, until standard input closes or a stop signal comes."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # nothing else may write among the answers
    # On Windows, a library that looks at standard input while it loads would wait for our endless read.
    requests = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    tasks = queue.SimpleQueue[Task]()

    def answer(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    def listen() -> None:
        """Queue the tasks that arrive. When the input closes, make the main thread stop."""
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                tasks.put(pickle.load(requests))
        while True:  # repeat, since a run under way catches the first signal
            _thread.interrupt_main(signal.SIGTERM)
            time.sleep(0.5)

    with suppress(Stopped, BrokenPipeError), raising_on_signals():
        threading.Thread(target=listen, daemon=True).start()
        opened = False
        while True:
            with suppress(queue.Empty):
                task = tasks.get(timeout=0.1)
                if task.config["tracking"]["enabled"] and not opened:
                    opened = True
                    with suppress(StoreError):  # the run will warn of it
                        # Open it now: that is slow, and a run cannot be stopped during it.
                        open_store(task.config["tracking"]["uri"])
                answer(STARTED)
                answer(execute(task))


if __name__ == "__main__":
    exit_on_signals()
    gc.set_threshold(50_000)  # or a full collection, of half a second, delays a stopped run's saving
    serve()
    os._exit(0)  # LLVM does not survive an orderly exit while a stopped run is still compiling
