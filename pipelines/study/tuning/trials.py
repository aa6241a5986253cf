"""Run Optuna's study. A trial runs its cases one after another, and several trials run side by side."""

import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import optuna
from joblib import cpu_count
from optuna.trial import FrozenTrial, TrialState

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.study.grid import Job
from flowshop.pipelines.study.tuning.runs import Runs, Score, gap
from flowshop.pipelines.study.tuning.space import Space
from flowshop.pipelines.tracking.location import sqlite_uri

FILE = "optuna.db"
_PRUNING_P = 0.15  # the p below which a trial is dropped. Three losses in three cases give 0.125
# The limit on trials under way, on a machine with fewer cores. Without a limit a cluster would start all
# trials at once, and the sampler would learn from none.
_LEAST_AT_ONCE = 8


def open_study(folder: Path, identity: dict[str, Any]) -> optuna.Study:
    """Return the folder's study, or a new one. Raises InputError if it has another `identity`.

    Trials that were interrupted are queued again.
    """
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    advice = "Delete it to start afresh, or name another output."
    try:
        folder.mkdir(parents=True, exist_ok=True)
        study = optuna.create_study(
            storage=sqlite_uri((folder / FILE).resolve()),
            study_name="flowshop",
            pruner=optuna.pruners.WilcoxonPruner(p_threshold=_PRUNING_P),
            load_if_exists=True,
        )
    except Exception as error:
        raise InputError(f"{folder / FILE} cannot be used ({type(error).__name__}). {advice}") from None
    before = study.user_attrs.get("identity", identity)
    if changed := [key for key in identity if before.get(key) != identity[key]]:
        raise InputError(f"{folder / FILE} holds a tuning with other {' and '.join(changed)}. {advice}")
    study.set_user_attr("identity", identity)
    study.sampler = optuna.samplers.TPESampler(seed=len(study.trials))  # so as to repeat no earlier draw
    for trial in study.get_trials(states=[TrialState.RUNNING]):  # when it was interrupted
        study.tell(trial.number, state=TrialState.FAIL)
        study.enqueue_trial(trial.params)
    return study


def ended(study: optuna.Study) -> list[FrozenTrial]:
    """Return the trials that ran to an outcome. Those that were interrupted do not count."""
    return [trial for trial in study.trials if trial.state.is_finished() and "outcome" in trial.user_attrs]


@dataclass
class _Running:
    """A trial under way: the cases that it has left, and its gap in each case so far."""

    trial: optuna.Trial
    settings: list[str]
    left: list[int]  # cases
    gaps: dict[int, float] = field(default_factory=dict)


class Trials:
    """Runs trials, and drops those that are clearly worse than the best before they run every case.

    `defaults` has the default's score in each case. `on_end` gets each trial that ends.
    """

    def __init__(
        self,
        study: optuna.Study,
        space: Space,
        runs: Runs,
        defaults: list[Score],
        on_end: Callable[[FrozenTrial], None],
    ) -> None:
        self._study = study
        self._space = space
        self._runs = runs
        self._defaults = defaults
        self._on_end = on_end
        self._ready: list[_Running] = []
        self._busy: dict[int, _Running] = {}  # by the id of its job
        self._default_gaps = [gap(score, score) for score in defaults]

    def run(self, wanted: int) -> None:
        """Run trials until `wanted` have ended, counting those that the study already has."""
        self._wanted = wanted
        self._ended = len(ended(self._study))
        self._runs.serve(self._supply, self._take)

    def _supply(self) -> Job | None:
        """Return the next run of a waiting trial or of a new one, or None if enough trials are under way."""
        if not self._ready:
            if len(self._busy) >= min(self._wanted - self._ended, max(cpu_count(), _LEAST_AT_ONCE)):
                return None
            trial = self._study.ask(self._space.axes)
            order = np.random.default_rng(trial.number).permutation(len(self._defaults))
            self._ready.append(_Running(trial, self._space.overrides(trial.params), order.tolist()))
        running = self._ready.pop(0)
        job = self._runs.job(running.settings, self._space.cases()[running.left[-1]])
        self._busy[id(job)] = running
        return job

    def _take(self, job: Job, score: Score | str) -> None:
        """Record a run's score, and then end its trial, drop it, or queue it for its next case."""
        running = self._busy.pop(id(job))
        trial, case = running.trial, running.left.pop()
        if isinstance(score, str):
            return self._end(running, TrialState.FAIL, f"failed: {score}")
        running.gaps[case] = gap(score, self._defaults[case])
        # Subtract the default's gap, or the pruner would rate a trial by how hard its first cases are.
        trial.report(running.gaps[case] - self._default_gaps[case], case)
        if not running.left:
            mean = statistics.fmean(running.gaps.values())
            return self._end(running, TrialState.COMPLETE, f"gap {mean:.3f} %", mean)
        if not trial.should_prune():
            return self._ready.append(running)
        # The sampler ranks dropped trials by their last step.
        trial.report(
            statistics.fmean(
                each_gap - self._default_gaps[index] for index, each_gap in running.gaps.items()
            ),
            len(self._default_gaps),
        )
        self._end(
            running, TrialState.PRUNED, f"dropped after {len(running.gaps)} of {len(self._default_gaps)} runs"
        )

    def _end(self, running: _Running, state: TrialState, outcome: str, mean: float | None = None) -> None:
        """Store a trial's outcome in the study, and print it."""
        used = [each for each in self._runs.used(running.settings) if each in running.settings]
        attributes = {"settings": used, "runs": len(running.gaps), "outcome": outcome, "gap": mean}
        for name, value in attributes.items():
            running.trial.set_user_attr(name, value)
        trial = self._study.tell(running.trial, mean, state)
        self._ended += 1
        print(
            f"Trial {self._ended} of {self._wanted}: {' '.join(used)}: {outcome}", file=sys.stderr, flush=True
        )
        self._on_end(trial)
