"""One run, top to bottom: search, check the result, track it and write its files."""

import functools
import importlib
import time
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from flowshop.evaluation.kernels.shop import UNSCORED
from flowshop.evaluation.published.known import best_known
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.initialization.neh import complete
from flowshop.operators.search import Search
from flowshop.pipelines.reports.folder import write_files
from flowshop.pipelines.result import Improvement, Result
from flowshop.pipelines.running.display import Display
from flowshop.pipelines.running.plan import Plan
from flowshop.pipelines.running.signals import Signals, catching_signals
from flowshop.pipelines.running.supervisor import supervise, unless_stopped

if TYPE_CHECKING:  # tracking and reports are imported by the runs that use them
    from flowshop.pipelines.tracking.run import TrackedRun

_CHECKPOINT_SECONDS = 5


class Outcome(NamedTuple):
    result: Result
    signal: int | None  # the signal that cut it short
    unsaved: str | None  # why `output` could not be written


def run(plan: Plan, display: Display, tags: Mapping[str, str] | None = None) -> Outcome:
    """Raises Stopped for a signal that comes while the store opens, when there is nothing to save."""
    config, algorithm = plan.config, plan.algorithm
    search = Search(plan.problem, algorithm.stop, seed=plan.seed, size=algorithm.size, threads=plan.threads)
    if config["tracking"]["enabled"] or plan.output:  # now, so that a signal need not wait for it
        importlib.import_module(f"flowshop.pipelines.reports.{'workbook' if plan.output else 'files'}")
    with catching_signals() as signals:
        tracked = _track(plan, tags or {}, signals) if config["tracking"]["enabled"] else None
        try:
            _search(plan, search, signals, display, tracked)
            result = _result(plan, search, tracked.run_id if tracked else None)
            places: list[str] = []
            try:
                places, unsaved = _save(plan, result, tracked, signals)
            finally:
                display.result(result, places)
        except BaseException:
            if tracked:
                tracked.fail()
            raise
    return Outcome(result, signals.number, unsaved)


def _track(plan: Plan, tags: Mapping[str, str], signals: Signals) -> "TrackedRun":
    from flowshop.pipelines.tracking.run import TrackedRun

    name = f"{plan.algorithm.name} {plan.problem.instance.name} seed {plan.seed}"
    uri, experiment = plan.config["tracking"]["uri"], str(plan.config["experiment"])
    opening = functools.partial(TrackedRun, uri, experiment, name=name, params=plan.parameters(), tags=tags)
    return unless_stopped(opening, signals, undo=TrackedRun.fail)


def _save(
    plan: Plan, result: Result, tracked: "TrackedRun | None", signals: Signals
) -> tuple[list[str], str | None]:
    """Where the files went, and why `output` could not take them."""
    if not tracked and not plan.output:
        return [], None
    from flowshop.pipelines.reports.files import render_files

    files = render_files(result, plan.config.to_yaml(), plan.calendar, workbook=plan.output is not None)
    places, unsaved = [], None
    if plan.output:
        try:
            write_files(plan.output, files)
            places.append(str(plan.output))
        except OSError as error:
            unsaved = f"Cannot write the files to {plan.output}: {error.strerror or error}."
            warnings.warn(unsaved, stacklevel=1)
    if tracked and (place := tracked.finish(result, files, killed=signals.number is not None)):
        places.append(place)
    return places, unsaved


def _search(
    plan: Plan, search: Search, signals: Signals, display: Display, tracked: "TrackedRun | None"
) -> None:
    problem, checkpoint = plan.problem, time.monotonic() + 1  # the first comes early

    def work() -> None:
        if plan.start is not None:
            search.start = complete(search, plan.start)
        for _ in plan.algorithm.steps(search):
            pass

    def describe() -> str:
        if search.best_value == UNSCORED:
            return ""
        best = f"{problem.objective} {problem.value(search.best_value)}"
        return f"{search.clock.seconds():5.1f} s  {best}  iteration {search.iterations:,}"

    def on_tick() -> None:
        nonlocal checkpoint
        display.progress(describe)
        if tracked and search.incumbent.curve and time.monotonic() > checkpoint:
            checkpoint = time.monotonic() + _CHECKPOINT_SECONDS
            tracked.checkpoint(_curve(search), [problem.instance.job_names[job] for job in search.best])

    @functools.cache
    def on_compile() -> None:
        display.note("Compiling kernels for this kind of problem. They are cached for later runs.")

    try:
        supervise(search, work, signals, on_tick=on_tick, on_compile=on_compile)
    finally:
        display.clear()


def _curve(search: Search) -> list[Improvement]:
    return [
        Improvement(seconds, at, search.problem.value(value))
        for seconds, at, value in list(search.incumbent.curve)
    ]


def _result(plan: Plan, search: Search, run_id: str | None) -> Result:
    problem, instance = plan.problem, plan.problem.instance
    best, claimed = search.incumbent.pair()
    order: list[int] = best.tolist()
    if claimed == UNSCORED and plan.start:  # interrupted before anything was scored
        order = [*plan.start, *sorted(set(range(problem.jobs)) - set(plan.start))]
    schedule = Schedule(problem, order)
    ticks = schedule.measure(problem.objective)
    if claimed not in (ticks, UNSCORED) or search.bound.value > ticks:
        raise RuntimeError(
            f"The search claims {claimed} ticks and a lower bound of {search.bound.value}, "
            f"but its schedule gives {ticks}. This is a fault in flowshop or in an operator."
        )
    value, known = problem.value(ticks), best_known(problem)
    gap = 100 * (value - known) / known if known else (0.0 if value == known else None)
    return Result(
        instance=instance.name,
        jobs=instance.jobs,
        machines=instance.machines,
        algorithm=plan.algorithm.name,
        objective=problem.objective,
        seed=plan.seed,
        sequence=[instance.job_names[job] for job in order],
        value=value,
        makespan=problem.time(schedule.measure("makespan")),
        flowtime=problem.total(schedule.measure("flowtime")),
        lower_bound=problem.value(search.bound.value),
        optimal=ticks == search.bound.value,
        best_known=known,
        gap_percent=gap,
        seconds=round(search.clock.seconds(), 6),
        iterations=search.iterations,
        evaluations=search.counters.evaluations,
        stop_reason=str(search.budget.reason) if search.done() else "finished",
        run_id=run_id,
        schedule=schedule,
        curve=_curve(search) or [Improvement(0.0, 0, value)],
    )
