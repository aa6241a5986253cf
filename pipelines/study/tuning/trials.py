"""Optuna's study. A trial runs its cases one after another, and several trials run side by side."""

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
_HOPELESS = 0.15  # the p below which a trial is dropped. Three losses in three cases give 0.125
_LEAST_AT_ONCE = 8  # on a cluster, which would take all trials at once and learn from none


def open_study(folder: Path, identity: dict[str, Any]) -> optuna.Study:
    """The folder's study, if it is of the same tuning, or a new one."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    advice = "Delete it to start afresh, or name another output."
    try:
        folder.mkdir(parents=True, exist_ok=True)
        study = optuna.create_study(
            storage=sqlite_uri((folder / FILE).resolve()),
            study_name="flowshop",
            pruner=optuna.pruners.WilcoxonPruner(p_threshold=_HOPELESS),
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
    """The trials that count: not those that were cut short, and then repeated."""
    return [trial for trial in study.trials if trial.state.is_finished() and "outcome" in trial.user_attrs]


@dataclass
class _Running:
    trial: optuna.Trial
    settings: list[str]
    left: list[int]  # cases
    gaps: dict[int, float] = field(default_factory=dict)


class Trials:
    """`defaults` has the default's score in each case. `on_end` gets each trial that ends."""

    def __init__(
        self,
        study: optuna.Study,
        space: Space,
        runs: Runs,
        defaults: list[Score],
        on_end: Callable[[FrozenTrial], None],
    ) -> None:
        self._study, self._space, self._runs, self._defaults, self._on_end = (
            study,
            space,
            runs,
            defaults,
            on_end,
        )
        self._ready: list[_Running] = []
        self._busy: dict[int, _Running] = {}  # by the id of its job
        self._usual = [gap(score, score) for score in defaults]

    def run(self, wanted: int) -> None:
        self._wanted, self._ended = wanted, len(ended(self._study))
        self._runs.serve(self._supply, self._take)

    def _supply(self) -> Job | None:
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
        running = self._busy.pop(id(job))
        trial, case = running.trial, running.left.pop()
        if isinstance(score, str):
            return self._end(running, TrialState.FAIL, f"failed: {score}")
        running.gaps[case] = gap(score, self._defaults[case])
        # Less the default's gap, or the pruner would judge a trial by how hard its first cases are.
        trial.report(running.gaps[case] - self._usual[case], case)
        if not running.left:
            mean = statistics.fmean(running.gaps.values())
            return self._end(running, TrialState.COMPLETE, f"gap {mean:.3f} %", mean)
        if not trial.should_prune():
            return self._ready.append(running)
        # The sampler ranks dropped trials by their last step.
        trial.report(
            statistics.fmean(x - self._usual[at] for at, x in running.gaps.items()), len(self._usual)
        )
        self._end(running, TrialState.PRUNED, f"dropped after {len(running.gaps)} of {len(self._usual)} runs")

    def _end(self, running: _Running, state: TrialState, outcome: str, mean: float | None = None) -> None:
        used = [each for each in self._runs.used(running.settings) if each in running.settings]
        for name, value in {
            "settings": used,
            "runs": len(running.gaps),
            "outcome": outcome,
            "gap": mean,
        }.items():
            running.trial.set_user_attr(name, value)
        trial = self._study.tell(running.trial, mean, state)
        self._ended += 1
        print(
            f"Trial {self._ended} of {self._wanted}: {' '.join(used)}: {outcome}", file=sys.stderr, flush=True
        )
        self._on_end(trial)
