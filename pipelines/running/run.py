"""Carry out one run: search, check the result, track it and write its files."""

import functools
import importlib
import time
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.kernels.custom_calls import explaining
from flowshop.evaluation.model.ticks import readable
from flowshop.evaluation.notices import collecting
from flowshop.evaluation.schedule import dispatch_of
from flowshop.operators.initialization.neh import complete
from flowshop.operators.search import Search
from flowshop.operators.search.population_statistics import PopulationStatistics
from flowshop.pipelines.process.signals import Signals, catching_signals
from flowshop.pipelines.reports.folder import drop_stale_front, write_files
from flowshop.pipelines.result import Result
from flowshop.pipelines.running.checkpoint import Checkpoint
from flowshop.pipelines.running.display import Display
from flowshop.pipelines.running.plan import Plan, cores
from flowshop.pipelines.running.precompiling import Precompilers
from flowshop.pipelines.running.result_building import (
    curve_of,
    make_result,
    stop_reason,
    warn_of_presets_rule,
)
from flowshop.pipelines.running.supervisor import supervise
from flowshop.pipelines.tracking.entries import dataset

if TYPE_CHECKING:  # tracking and reports are imported by the runs that use them
    from flowshop.pipelines.tracking.opener import RunOpener
    from flowshop.pipelines.tracking.run import TrackedRun

_TRACKING_SECONDS = 5


@dataclass(frozen=True)
class RunLabel:
    """The name, tags and extra parameters that tell a tracked run from the others of its sweep."""

    name: str = ""
    tags: Mapping[str, str] = field(default_factory=dict)
    parameters: Mapping[str, str] = field(default_factory=dict)


class Outcome(NamedTuple):
    """A run's result, and how the run ended."""

    result: Result
    signal: int | None  # the signal that cut it short
    unsaved: str | None  # why `output` could not be written


def run(plan: Plan, display: Display, label: RunLabel | None = None) -> Outcome:
    """Carry out a plan, and return its outcome. After a stop signal, the best schedule so far is saved.

    Raises Stopped for a signal that comes while the store is opening, when there is nothing to save.
    """
    config, algorithm = plan.config, plan.algorithm
    search = Search(plan.problem, algorithm.stop, seed=plan.seed, size=algorithm.size, threads=plan.threads)
    checkpoint = Checkpoint(plan.checkpoint, plan, search) if plan.checkpoint else None
    if checkpoint and checkpoint.note:
        display.checkpoint(checkpoint.note)
    _import_reports(plan)
    with catching_signals() as signals:
        opener = None
        if config["tracking"]["enabled"]:
            search.statistics = PopulationStatistics(search)
            opener = _track(plan, label or RunLabel(), signals, search.statistics)
        try:
            with explaining(plan.problem), collecting() as notices:
                if not checkpoint or not checkpoint.finished:
                    _search(plan, search, signals, display, opener, checkpoint)
                tracked = opener.wait() if opener else None
                result = make_result(plan, search, tracked.run_id if tracked else None)
                warn_of_presets_rule(plan, search)
            result.warnings.extend([*plan.warnings, *dict.fromkeys(map(str, notices))])
            places: list[str] = []
            try:
                places, unsaved = _save(plan, result, tracked, signals)
            finally:
                display.result(result, places)
        except BaseException:
            if opener and (tracked := opener.wait()):
                tracked.fail()
            raise
    return Outcome(result, signals.number, unsaved)


def _import_reports(plan: Plan) -> None:
    """Import what will render the run's files now, so that saving after a signal is quick."""
    if plan.output:
        importlib.import_module("flowshop.pipelines.reports.workbook")
    elif plan.config["tracking"]["enabled"]:
        importlib.import_module("flowshop.pipelines.reports.files")


def _track(plan: Plan, label: RunLabel, signals: Signals, statistics: PopulationStatistics) -> "RunOpener":
    """Start to open the run in the tracking store."""
    from flowshop.pipelines.tracking.opener import RunOpener, can_open_during_search
    from flowshop.pipelines.tracking.run import TrackedRun

    place = plan.config["tracking"]["uri"], str(plan.config["experiment"])
    open_run = functools.partial(
        TrackedRun,
        *place,
        name=label.name or f"{plan.algorithm.name} {plan.problem.instance.name} seed {plan.seed}",
        params={**label.parameters, **plan.parameters()},
        tags=label.tags,
        dataset=dataset(plan.problem, str(plan.config["instance"])),
        readings=statistics.readings,
    )
    return RunOpener(
        open_run, signals, during_search=can_open_during_search(*place, plan.algorithm.stop.seconds)
    )


def _save(
    plan: Plan, result: Result, tracked: "TrackedRun | None", signals: Signals
) -> tuple[list[str], str | None]:
    """Write the run's files, and end its tracked run.

    Return the places that have the files, and the error message if `output` could not be written.
    """
    if not plan.config["tracking"]["enabled"] and not plan.output:
        return [], None
    from flowshop.pipelines.reports.files import render_files

    files = render_files(result, plan.config.to_yaml(), plan.calendar, workbook=plan.output is not None)
    places, unsaved = [], None
    if plan.output:
        try:
            write_files(plan.output, files)
            if not result.front:
                drop_stale_front(plan.output)
            places.append(str(plan.output))
        except OSError as error:
            unsaved = f"Cannot write the files to {plan.output}: {error.strerror or error}."
            warnings.warn(unsaved, stacklevel=1)
    if tracked and (place := tracked.finish(result, files, killed=signals.number is not None)):
        places.append(place)
    if not tracked and not plan.output:  # a signal came before the store was open
        from flowshop.pipelines.tracking.run import keep_locally

        places += filter(None, [keep_locally(files)])
    return places, unsaved


def _search(
    plan: Plan,
    search: Search,
    signals: Signals,
    display: Display,
    opener: "RunOpener | None",
    checkpoint: Checkpoint | None,
) -> None:
    """Run the search, and meanwhile show its progress, save checkpoints and update the tracked run."""
    tracking_due = time.monotonic() + 1  # the first update comes early

    def on_tick() -> None:
        nonlocal tracking_due
        display.progress(lambda: _progress_line(search))
        if checkpoint:
            checkpoint.on_tick()
        tracked = opener.ready() if opener else None
        if tracked and search.incumbent.curve and time.monotonic() > tracking_due:
            tracking_due = time.monotonic() + _TRACKING_SECONDS
            _update_tracked(tracked, search)

    precompilers = Precompilers(plan.problem, plan.algorithm, min(plan.config["threads"] or cores(), cores()))

    @functools.cache
    def on_compile() -> None:
        precompilers.start()
        display.note("Compiling kernels for this kind of problem. They are cached for later runs.")

    try:
        work = functools.partial(_take_steps, plan, search, checkpoint)
        supervise(search, work, signals, on_tick=on_tick, on_compile=on_compile)
    finally:
        precompilers.stop()
        display.clear()
    if checkpoint:
        checkpoint.close(stop_reason(search))


def _take_steps(plan: Plan, search: Search, checkpoint: Checkpoint | None) -> None:
    """Give the search its warm start, and run the algorithm to its end. This runs in the search's thread."""
    if plan.start is not None and not search.restored:
        if plan.solution is not None:
            search.adopt(plan.solution)
        search.start = complete(search, plan.start)
    if checkpoint:
        checkpoint.before_steps()
    for _ in plan.algorithm.steps(search):
        if checkpoint:
            checkpoint.after_step()


def _progress_line(search: Search) -> str:
    """Return the time, the best value and the iteration, or "" before anything is scored."""
    if search.best_value == UNSCORED:
        return ""
    best = f"{search.problem.objective} {readable(search.problem.value(search.best_value))}"
    points = f"  front of {len(search.front.points.values)}" if search.front else ""
    return f"{search.clock.seconds():5.1f} s  {best}{points}  iteration {search.iterations:,}"


def _update_tracked(tracked: "TrackedRun", search: Search) -> None:
    """Send the curve so far and the best schedule to the tracking store."""
    problem = search.problem
    best, _, solution = search.incumbent.snapshot()
    more = {} if solution is None else {"dispatch": dispatch_of(problem, solution)}
    tracked.checkpoint(curve_of(search), [problem.instance.job_names[job] for job in best], **more)
