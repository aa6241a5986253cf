"""`Task`, a job as a launcher gets it, and `Report`, which it sends back."""

import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from typing import Any

from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.configuration.groups import GROUPS
from flowshop.pipelines.configuration.overrides import key_of
from flowshop.pipelines.result import Improvement
from flowshop.pipelines.running.display import Display
from flowshop.pipelines.running.plan import Plan, make_plan
from flowshop.pipelines.running.run import RunLabel, run
from flowshop.pipelines.tracking.parameters import is_shorthand
from flowshop.pipelines.wiring.error_context import cause

SWEEP_TAG = "sweep_id"
VARIED_TAG = "varied"
START_TAG = "start_hash"


@dataclass(frozen=True)
class Task:
    """A job with its composed configuration. It can be pickled, for another process to run."""

    number: int  # of its job
    config: Config
    sweep_id: str
    overrides: tuple[str, ...]  # that compose `config`
    varied: tuple[str, ...] = ()  # the keys in which the jobs differ


@dataclass
class Report:
    """How the job of this `number` ended."""

    number: int
    result: dict[str, Any] | None = None  # the fields of result.json; of a skipped run, its metrics and id
    curve: list[Improvement] = field(default_factory=list)
    failure: str | None = None
    signal: int | None = None  # the one that cut the run short
    skipped: bool = False  # it had finished before
    warnings: list[str] = field(default_factory=list)


OnReport = Callable[[Report], None]
Launch = Callable[[Iterator[Task], OnReport], None]


def execute(task: Task) -> Report:
    """Run a task. Whatever goes wrong in it is reported, not raised."""
    report = Report(task.number)
    # Standard output belongs to the sweep's results, whatever a user's operator prints.
    with warnings.catch_warnings(record=True) as caught, redirect_stdout(sys.stderr):
        try:
            plan = make_plan(task.config)
            outcome = run(plan, Display(), _label(task, plan))
        except Exception as error:
            report.failure = cause(error)
        else:
            report.result = outcome.result.to_dict()
            report.curve = outcome.result.curve
            report.signal = outcome.signal
            report.failure = outcome.unsaved
    report.warnings = [str(each.message) for each in caught]
    return report


def _label(task: Task, plan: Plan) -> RunLabel:
    """Return the name, tags and parameters that show in MLflow how a run differs from its sweep's others."""
    typed = {key_of(each): each.partition("=")[2] for each in task.overrides}
    typed |= {"instance": plan.problem.instance.name}
    values = {key: typed[key] for key in task.varied if key in typed}
    tags = {SWEEP_TAG: task.sweep_id} | start_tag(plan)
    if values:
        tags[VARIED_TAG] = ",".join(task.varied)
    shorthands = {key: value for key, value in values.items() if is_shorthand(key)}
    return RunLabel(run_name(values), tags, shorthands)


def run_name(settings: Mapping[str, str]) -> str:
    """Return a short name from a run's varied settings, since MLflow's table shows only a name's start.

    A chosen option or instance needs no key, and other keys lose their section where that is unambiguous.

    >>> run_name({"crossover": "pmx", "crossover.rate": "0.6", "stop.seconds": "2", "mutation.rate": "1"})
    'pmx crossover.rate=0.6 seconds=2 mutation.rate=1'
    """
    words = Counter(key.rpartition(".")[2] for key in settings)
    short = {key: word if words[word := key.rpartition(".")[2]] == 1 else key for key in settings}
    return " ".join(
        value if key in (*GROUPS, "instance", "objective") and value != "[]" else f"{short[key]}={value}"
        for key, value in settings.items()
    )


def start_tag(plan: Plan) -> dict[str, str]:
    """Return the tag that identifies a run's warm start by its content, or no tag if it has none."""
    return {} if plan.start is None else {START_TAG: plan.start_hash()}
