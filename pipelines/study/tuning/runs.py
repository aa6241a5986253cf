"""Make and score the runs of a tuning. They are not tracked one by one."""

import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.configuration.config import Composer, Config
from flowshop.pipelines.configuration.overrides import key_of
from flowshop.pipelines.process.signals import Stopped
from flowshop.pipelines.running.plan import Plan, make_plan
from flowshop.pipelines.study.grid import Job
from flowshop.pipelines.study.runner import SweepRunner
from flowshop.pipelines.study.task import Report
from flowshop.pipelines.study.tuning.space import Space
from flowshop.pipelines.study.unused import leave_out_unused, unused_keys

_UNTRACKED = "tracking.enabled=false"


class Score(NamedTuple):
    """What a tuning needs to know of one run."""

    loss: float  # the value or, for a front, its hypervolume negated
    best_known: float | None
    seconds: float
    evaluations: int
    instance: str


class Runs:
    """Makes runs from a trial's `settings` and a `case`, which is an instance and a seed. All are overrides.

    Empty settings give the default.
    """

    def __init__(self, composer: Composer, space: Space) -> None:
        for_hydra = [each for each in space.fixed if key_of(each).startswith("hydra")]
        self._composer, self._space = composer, space
        self._fixed = [each for each in space.fixed if each not in for_hydra]
        if not any(key_of(each) == "hydra/launcher" for each in for_hydra):
            for_hydra = ["hydra/launcher=joblib", *for_hydra]
        self.runner = SweepRunner(composer, [*for_hydra, _UNTRACKED])
        self._warned: set[str] = set()

    def used(self, settings: Sequence[str]) -> list[str]:
        """Return the fixed overrides and the settings, without those that such a run would ignore."""
        overrides = [*self._fixed, *settings]
        unused = unused_keys(self._composer, overrides)
        return [each for each in overrides if key_of(each) not in unused]

    def config(self, settings: Sequence[str]) -> Config:
        """Return the configuration for these settings."""
        return self._composer.config(self.used(settings))

    def job(self, settings: Sequence[str], case: Sequence[str]) -> Job:
        """Return the job that runs these settings on a case."""
        return Job((*self.used(settings), *case, _UNTRACKED), (*settings, *case))

    def check(self) -> list[Plan]:
        """Return the default's plan for each instance, after checking the extremes of the space.

        Raises InputError for anything that would spoil the tuning.
        """
        space, corners = self._space, self._space.corners()
        leave_out_unused(self._composer, [Job((*self._fixed, *each), ()) for each in corners])
        jobs = [self.job([], [each, space.seeds[0]]) for each in (*space.training, *space.held_out)]
        jobs += [self.job(each, space.cases()[0]) for each in corners]
        with warnings.catch_warnings(action="ignore"):  # the runs will warn for themselves
            plans = [make_plan(self._composer.config(job.overrides)) for job in jobs]
        if len(names := {str(plan.config["objective"]) for plan in plans}) > 1:
            raise InputError(
                f"These presets have different objectives ({', '.join(sorted(names))}). Set one."
            )
        return plans[: -len(corners)]

    def serve(self, supply: Callable[[], Job | None], take: Callable[[Job, Score | str], None]) -> None:
        """Run the jobs that `supply` gives, and pass each to `take` with its score or why it failed."""

        def on_report(report: Report) -> None:
            for text in set(report.warnings) - self._warned:
                self._warned.add(text)
                print(f"Warning: {text}", file=sys.stderr)
            if report.failure or not report.signal:
                take(self.runner.jobs[report.number], report.failure or _score(report.result or {}))

        self.runner.serve(supply, on_report)

    def score_all(self, jobs: list[Job]) -> list[Score]:
        """Run the jobs, and return their scores in order. Raises RunError if one fails."""
        waiting, scores = iter(jobs), dict[int, Score]()

        def take(job: Job, score: Score | str) -> None:
            if isinstance(score, str):
                raise RunError(f"The run {job} failed: {score}")
            scores[id(job)] = score

        self.serve(lambda: next(waiting, None), take)
        if len(scores) < len(jobs):  # a signal reached only a worker
            raise Stopped(signal.SIGTERM.value)
        return [scores[id(job)] for job in jobs]


class RunError(Exception):
    """A run failed that the tuning cannot do without."""


def _score(result: dict[str, Any]) -> Score:
    front = result.get("hypervolume") is not None
    return Score(
        -result["hypervolume"] if front else result["value"],
        None if front else result.get("best_known"),
        result.get("seconds", 0),
        result.get("evaluations", 0),
        result.get("instance", ""),
    )


def gap(score: Score, default: Score) -> float:
    """Return a score's gap in percent to the best known value, or else to the default's.

    If that reference is 0, each unit above it counts as 100 %.
    """
    reference = default.loss if default.best_known is None else default.best_known
    return 100 * (score.loss - reference) / (abs(reference) or 1)
