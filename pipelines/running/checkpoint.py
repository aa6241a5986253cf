"""`checkpoint=DIR`: save a run's whole state now and then, so that the same command can carry on from it."""

import copy
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.solution import JOB, Sequences, Solution
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search import Search
from flowshop.operators.search.state import Saved, capture, restore
from flowshop.pipelines.reports.folder import write_files
from flowshop.pipelines.running import archive
from flowshop.pipelines.running.plan import Plan
from flowshop.pipelines.running.rescoring import has_outdated_values, rescore
from flowshop.pipelines.tracking.entries import texts
from flowshop.pipelines.tracking.parameters import with_defaults

FILE = "checkpoint.npz"
FORMAT = 1
_CAPTURE_SECONDS = 0.05  # the shortest time between two captures of the state
_WRITE_SECONDS = 1  # the shortest time between two writes of the file
_SHARE = 0.01  # the most of the run's time that capturing may take, and likewise writing
# These keys may differ when a run carries on: they do not affect the search, or a hash covers their effect.
_MAY_DIFFER = ("threads", "instance", "start", "rows", "columns", "clock")
_ADVICE = "Delete it to start afresh, or name another folder."


class Checkpoint:
    """Saves a search to a folder, and restores it from there.

    The search's thread captures its state between steps, and the main thread writes the latest capture. An
    algorithm that cannot resume exactly restarts from its best sequence and its lower bound.

    `note` tells the user what was restored, and `finished` is true if that run had already ended.
    """

    def __init__(self, folder: Path, plan: Plan, search: Search) -> None:
        """Restore the search if the folder has a checkpoint. Raises InputError if it is of another run."""
        self._folder = folder
        self._search = search
        self._resumes_exactly = plan.algorithm.resumes
        start = plan.start_hash()
        self._identity = texts(plan.parameters()) | {"start_hash": start}
        self._latest: dict[str, Any] = {"state": None, "seconds": 0.0}
        self._before_first_step: dict[str, Any] | None = None
        self._written: dict[str, Any] | None = None
        self._capture_due = self._write_due = 0.0
        self._warned = False
        self.finished = False
        self.note = self._load(folder / FILE, plan) if (folder / FILE).exists() else ""

    def before_steps(self) -> None:
        """Capture the state before the first step, if the algorithm restarts from its best sequence.

        Such a run can then be saved during its first step, however long that takes.
        """
        if not self._resumes_exactly:
            self._before_first_step = {
                "state": capture(self._search),
                "seconds": self._search.clock.seconds(),
            }

    def after_step(self) -> None:
        """Capture the state if that is due. The search's thread calls this."""
        if (began := time.monotonic()) >= self._capture_due:
            self._capture()
            self._capture_due = began + max(_CAPTURE_SECONDS, (time.monotonic() - began) / _SHARE)

    def on_tick(self) -> None:
        """Write the latest capture if that is due. The main thread calls this."""
        # Wait for a complete sequence, or a restart would begin from a partial one instead of building it.
        has_best = self._search.best_value < UNSCORED and not self._search.clock.interrupted
        if self._latest["state"] is None and self._before_first_step and has_best:
            self._latest = self._before_first_step
        if (began := time.monotonic()) >= self._write_due and self._write():
            self._write_due = began + max(_WRITE_SECONDS, (time.monotonic() - began) / _SHARE)

    def close(self, reason: str) -> None:
        """Write the last checkpoint. `reason` is why the search stopped.

        Unless it was interrupted, the run is marked as finished, and the same command repeats its result.
        """
        if not self._search.clock.interrupted:
            self._search.budget.reason = reason
            self.finished = True
            self._capture()
        self._write()

    def _capture(self) -> None:
        latest = {"state": capture(self._search), "seconds": self._search.clock.seconds()}
        if self.finished or not self._search.clock.interrupted:  # else the step was cut short
            self._latest = latest

    def _write(self) -> bool:
        """Write the file, and return whether there was anything to write. A failure only gives a warning."""
        search, latest = self._search, self._latest
        if latest["state"] is None or (latest is self._written and self._resumes_exactly):
            return False
        content = {"format": FORMAT, "identity": self._identity, "finished": self.finished, **latest}
        content["scale"] = str(search.problem.scale)
        if not self._resumes_exactly:
            content |= _found_so_far(search)
        try:
            write_files(self._folder, {FILE: archive.pack(content)})
        except OSError as error:
            if not self._warned:
                message = f"Cannot write the checkpoint to {self._folder}: {error.strerror}. The run goes on."
                warnings.warn(message, stacklevel=1)
            self._warned = True
        self._written = latest
        return True

    def _load(self, file: Path, plan: Plan) -> str:
        """Restore the search from the file, and return a note that tells the user so."""
        search = self._search
        try:
            content = archive.unpack(file)
            self._check_identity(file, content, plan)
            archive.check_arrays(content, plan.problem.jobs)
            outdated = has_outdated_values(content, plan)
            if outdated:
                self.finished = rescore(search, content)
            else:
                self._restore(content)
        except InputError:
            raise
        except Exception as error:
            raise InputError(
                f"The checkpoint {file} is damaged ({type(error).__name__}). {_ADVICE}"
            ) from None
        if search.best_value < UNSCORED:
            value = Schedule(plan.problem, search.best, search.incumbent.solution).measure()
            if value != search.best_value:
                raise InputError(
                    f"The best sequence in {file} no longer has the value that it had. {_ADVICE}"
                )
        for draft in self._folder.glob(f".{FILE}.*.part"):  # left by a run that was killed while writing
            draft.unlink(missing_ok=True)
        return self._describe_restored(file, content["seconds"], outdated=outdated)

    def _check_identity(self, file: Path, content: dict[str, Any], plan: Plan) -> None:
        """Raise InputError if the checkpoint has a later format, or is of a run with other settings."""
        if content["format"] not in range(1, FORMAT + 1):
            raise InputError(f"The checkpoint {file} is from a later release of flowshop. {_ADVICE}")
        if differences := _differences(content["identity"], self._identity):
            advice = _ADVICE
            if content["identity"].get("line_hash") != plan.problem.line_hash:
                advice += _advice_on_sheets(plan)
            raise InputError(f"The checkpoint {file} is of another run: {listing(differences, 4)}. {advice}")

    def _describe_restored(self, file: Path, seconds: float, *, outdated: bool) -> str:
        """Return the note that says how the run carries on from the checkpoint."""
        where = f"iteration {self._search.iterations:,}, after {seconds:.1f} s"
        if self.finished:
            again = ", scored again since an earlier release counted such times otherwise" if outdated else ""
            return f"The checkpoint {file} is of a run that finished. This is its result{again}."
        if outdated:
            return (
                f"Restarting from the best sequence in the checkpoint {file}, at {where}. It is of an "
                "earlier release, whose values and bound for such times cannot be kept."
            )
        if self._resumes_exactly:
            return f"Carrying on from the checkpoint {file}, at {where}."
        return (
            f"Restarting from the best sequence and the lower bound in the checkpoint {file}, at {where}. "
            "A tree search, a tour and a portfolio keep no more than those, so the run may end differently."
        )

    def _restore(self, content: dict[str, Any]) -> None:
        """Put the search into the saved state.

        Raises ValueError for a solution that does not fit the plant.
        """
        search = self._search
        state: Saved = content["state"]
        self._latest = self._written = {"state": copy.deepcopy(state), "seconds": content["seconds"]}
        search.clock.resume_at(float(content["seconds"]))
        restore(search, state)
        _, solutions = _best_schedules(search)
        for solution in (search.incumbent.solution, *solutions):
            if solution is not None:
                archive.checked_solution(solution, search.problem)
        self.finished = bool(content["finished"])
        if "found" in content and not self.finished:
            search.evaluate(np.asarray(content["found"], JOB))
            for solution in content["routings"]:
                search.adopt(archive.checked_solution(solution, search.problem))
            search.bound.prove(content["bound"])


def _best_schedules(search: Search) -> tuple[Sequences, list[Solution | None]]:
    """Return the sequences and the solutions of the front, or else those of the best schedule."""
    if search.front:
        points = search.front.points
        return points.sequences, [points.solution(row) for row in range(len(points.values))]
    best, _, solution = search.incumbent.snapshot()
    return best[None], [solution]


def _found_so_far(search: Search) -> dict[str, Any]:
    """Return the checkpoint's entries for what the search knows now, in the middle of a step.

    A step may take long, and a search that restarts loses nothing by knowing more than the last capture.
    """
    sequences, solutions = _best_schedules(search)
    return {
        "routings": [each for each in solutions if each is not None],  # the stored name of solutions
        "found": sequences,
        "bound": search.bound.value,
        "seconds": search.clock.seconds(),
    }


def _advice_on_sheets(plan: Plan) -> str:
    """Return how to carry on from a run that left out the sheets beside the orders, or "" if none is read."""
    instance = plan.problem.instance
    keys = [key for key, value in plan.config["line"].items() if value is None and instance.sheets_for(key)]
    switches = " ".join(f"line.{key}=false" for key in keys)
    return f" If it was made without the workbook's other sheets, add {switches}." if keys else ""


def _comparable(settings: dict[str, str]) -> dict[str, str]:
    """Return the settings with their defaults, and with a `line.*` key that is false as one that is not set.

    The line's hash tells whether the rules are the same.
    """
    return {
        key: "None" if key.startswith("line.") and value == "False" else value
        for key, value in with_defaults(settings).items()
    }


def _differences(before: dict[str, str], now: dict[str, str]) -> list[str]:
    """Return a phrase for each setting that differs between two runs, the most important first."""
    before, now = _comparable(before), _comparable(now)
    words = {
        "instance_hash": "the instance's numbers",
        "line_hash": "the line's rules",
        "start_hash": "the start",
    }
    keys = [
        key
        for key in before | now
        if key.partition(".")[0] not in _MAY_DIFFER and before.get(key) != now.get(key)
    ]
    keys.sort(key=lambda key: (key not in ("algorithm", *words), key.count(".")))
    return [f"{words[key]} changed" if key in words else f"{key} was {before.get(key)}" for key in keys]
