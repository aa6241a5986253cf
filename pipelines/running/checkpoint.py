"""`checkpoint=DIR`: a run's whole state, saved now and then, and taken up by the same command."""

import copy
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.solution import JOB
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search import Search
from flowshop.operators.search.state import Saved, capture, restore
from flowshop.pipelines.reports.folder import write_files
from flowshop.pipelines.running import archive
from flowshop.pipelines.running.plan import Plan
from flowshop.pipelines.running.rescoring import has_outdated_values, rescore
from flowshop.pipelines.tracking.entries import texts
from flowshop.pipelines.tracking.parameters import with_defaults

FILE, FORMAT = "checkpoint.npz", 1
_CAPTURE_SECONDS, _WRITE_SECONDS = 0.05, 1  # at least, between two
_SHARE = 0.01  # of the run that each may take
_FREE = (
    "threads",
    "instance",
    "start",
    "rows",
    "columns",
    "clock",
)  # they change no step, or a hash has them


class Checkpoint:
    """The search's thread captures its state between steps. The main thread writes the latest."""

    def __init__(self, folder: Path, plan: Plan, search: Search) -> None:
        """Restores the search if the folder has a checkpoint. Raises InputError if that is another run's."""
        self._folder, self._search, self._exact = folder, search, plan.algorithm.resumes
        start = plan.start_hash()
        self._identity = texts(plan.parameters()) | {"start_hash": start}
        self._latest: dict[str, Any] = {"state": None, "seconds": 0.0}
        self._opening: dict[str, Any] | None = None  # the state before the first step
        self._written: dict[str, Any] | None = None
        self._capture_due = self._write_due = 0.0
        self._warned = self.finished = False
        self.note = self._take_up(folder / FILE, plan) if (folder / FILE).exists() else ""

    def before_steps(self) -> None:
        """A loop that restarts from its best sequence can be saved during its first step, however long."""
        if not self._exact:
            self._opening = {"state": capture(self._search), "seconds": self._search.clock.seconds()}

    def after_step(self) -> None:
        if (began := time.monotonic()) >= self._capture_due:
            self._capture()
            self._capture_due = began + max(_CAPTURE_SECONDS, (time.monotonic() - began) / _SHARE)

    def on_tick(self) -> None:
        # Not before a sequence is built in full: the run would restart from it instead of building one.
        has_best = self._search.best_value < UNSCORED and not self._search.clock.interrupted
        if self._latest["state"] is None and self._opening and has_best:
            self._latest = self._opening
        if (began := time.monotonic()) >= self._write_due and self._write():
            self._write_due = began + max(_WRITE_SECONDS, (time.monotonic() - began) / _SHARE)

    def close(self, reason: str) -> None:
        """With the reason why the run stopped. A finished run's command gives its result again."""
        if not self._search.clock.interrupted:
            self._search.budget.reason, self.finished = reason, True
            self._capture()
        self._write()

    def _capture(self) -> None:
        latest = {"state": capture(self._search), "seconds": self._search.clock.seconds()}
        if self.finished or not self._search.clock.interrupted:  # else the step was cut short
            self._latest = latest

    def _write(self) -> bool:
        search, latest = self._search, self._latest
        if latest["state"] is None or (latest is self._written and self._exact):
            return False
        content = {"format": FORMAT, "identity": self._identity, "finished": self.finished, **latest}
        content["scale"] = str(search.problem.scale)
        if not self._exact:  # a step may take long, and nothing is lost by knowing more than its start did
            best, _, solution = search.incumbent.snapshot()
            found, solutions = best[None], [solution]
            if search.front:
                points = search.front.points
                found, solutions = points.sequences, list(map(points.solution, range(len(points.values))))
            content["routings"] = [each for each in solutions if each is not None]
            content |= {"found": found, "bound": search.bound.value, "seconds": search.clock.seconds()}
        try:
            write_files(self._folder, {FILE: archive.pack(content)})
        except OSError as error:
            if not self._warned:
                message = f"Cannot write the checkpoint to {self._folder}: {error.strerror}. The run goes on."
                warnings.warn(message, stacklevel=1)
            self._warned = True
        self._written = latest
        return True

    def _take_up(self, file: Path, plan: Plan) -> str:
        search, advice = self._search, "Delete it to start afresh, or name another folder."
        try:
            content = archive.unpack(file)
            if content["format"] != FORMAT:
                raise InputError(f"The checkpoint {file} is from a later release of flowshop. {advice}")
            if differences := _differences(content["identity"], self._identity):
                raise InputError(
                    f"The checkpoint {file} is of another run: {listing(differences, 4)}. {advice}"
                )
            archive.check_arrays(content, plan.problem.jobs)
            outdated = has_outdated_values(content, plan)
            if outdated:
                self.finished = rescore(search, content)
            else:
                self._restore(content)
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"The checkpoint {file} is damaged ({type(error).__name__}). {advice}") from None
        if (
            search.best_value < UNSCORED
            and Schedule(plan.problem, search.best, search.incumbent.solution).measure() != search.best_value
        ):
            raise InputError(f"The best sequence in {file} no longer has the value that it had. {advice}")
        for draft in self._folder.glob(f".{FILE}.*.part"):  # of a run that was killed while writing
            draft.unlink(missing_ok=True)
        where = f"iteration {search.iterations:,}, after {content['seconds']:.1f} s"
        if self.finished:
            again = ", scored again since an earlier release counted such times otherwise" * outdated
            return f"The checkpoint {file} is of a run that finished. This is its result{again}."
        if outdated:
            return (
                f"Restarting from the best sequence in the checkpoint {file}, at {where}. It is of an "
                "earlier release, whose values and bound for such times cannot be kept."
            )
        if self._exact:
            return f"Carrying on from the checkpoint {file}, at {where}."
        return (
            f"Restarting from the best sequence and the lower bound in the checkpoint {file}, at {where}. "
            "A tree search, a tour and a portfolio keep no more than those, so the run may end differently."
        )

    def _restore(self, content: dict[str, Any]) -> None:
        search = self._search
        state: Saved = content["state"]
        self._latest = self._written = {"state": copy.deepcopy(state), "seconds": content["seconds"]}
        search.clock.resume_at(float(content["seconds"]))
        restore(search, state)
        points = search.front.points if search.front else None
        for solution in (
            search.incumbent.solution,
            *(map(points.solution, range(len(points.values))) if points else ()),
        ):
            if solution is not None:
                archive.checked_routing(solution, search.problem)
        self.finished = bool(content["finished"])
        if "found" in content and not self.finished:
            search.evaluate(np.asarray(content["found"], JOB))
            for solution in content["routings"]:
                search.adopt(archive.checked_routing(solution, search.problem))
            search.bound.prove(content["bound"])


def _differences(before: dict[str, str], now: dict[str, str]) -> list[str]:
    before, now = with_defaults(before), with_defaults(now)
    words = {
        "instance_hash": "the instance's numbers",
        "line_hash": "the line's rules",
        "start_hash": "the start",
    }
    keys = [
        key for key in before | now if key.partition(".")[0] not in _FREE and before.get(key) != now.get(key)
    ]
    keys.sort(key=lambda key: (key not in ("algorithm", *words), key.count(".")))
    return [f"{words[key]} changed" if key in words else f"{key} was {before.get(key)}" for key in keys]
