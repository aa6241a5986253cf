"""Build the `Result` of a finished search. Every value is computed again from its schedule, as a check."""

import numpy as np

from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.model.numbers import Number
from flowshop.evaluation.model.objectives import Objective
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB, Solution
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.published.known import best_known
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search import Search
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.result import Improvement, Point, Result
from flowshop.pipelines.running.plan import Plan

_RULES = ("seconds", "iterations", "evaluations", "stall", "target")


def curve_of(search: Search) -> list[Improvement]:
    """Return the search's improvements so far, with their values in the user's unit."""
    return [
        Improvement(seconds, iteration, search.problem.value(value))
        for seconds, iteration, value in list(search.incumbent.curve)
    ]


def stop_reason(search: Search) -> str:
    """Return why the search stopped: the rule that was met, or "finished" if the loop ended by itself."""
    return str(search.budget.reason) if search.done() else "finished"


def make_result(plan: Plan, search: Search, run_id: str | None) -> Result:
    """Return the result of a search. Raises RuntimeError if a schedule contradicts what the search claims."""
    problem, instance, goal = plan.problem, plan.problem.instance, plan.problem.goal
    order, claimed, solution = _best_found(plan, search)
    schedules = _front(search, order) if search.front else []
    schedule = schedules[0] if schedules else Schedule(problem, order, solution)
    ticks = _checked(goal, schedule, UNSCORED if schedules else claimed)
    if search.bound.value > ticks:
        raise _fault(f"a lower bound of {search.bound.value} ticks", ticks)
    value = schedule.value(goal)
    known = best_known(problem)
    front = [_point(problem, each) for each in schedules]
    return Result(
        instance=instance.name,
        jobs=instance.jobs,
        machines=instance.machines,
        algorithm=plan.algorithm.name,
        objective=problem.objective,
        seed=plan.seed,
        sequence=_labels(problem, schedule),
        value=value,
        makespan=problem.time(schedule.measure("makespan")),
        flowtime=problem.total(schedule.measure("flowtime")),
        lower_bound=problem.value(search.bound.value) if goal.built_in else None,
        optimal=ticks == search.bound.value,
        best_known=known,
        gap_percent=_gap_percent(value, known),
        seconds=round(search.clock.seconds(), 6),
        iterations=search.iterations,
        evaluations=search.counters.evaluations,
        stop_reason=stop_reason(search),
        run_id=run_id,
        schedule=schedule,
        curve=curve_of(search) or [Improvement(0.0, 0, value)],
        objectives=[each.name for each in problem.goals],
        front=front or None,
        hypervolume=search.front.hypervolume() if search.front else None,
        schedules=schedules,
        dispatch=schedule.dispatch(),
    )


def warn_of_presets_rule(plan: Plan, search: Search) -> None:
    """Warn if a rule that the user did not type ended the run before one that they did.

    Typing `stop.preset=true` says that this is meant.
    """
    config, stop = plan.config, plan.config["stop"]
    typed = [rule for rule in _RULES if f"stop.{rule}" in config.overridden and stop[rule] is not None]
    by_stage = stop_reason(search) == "finished"  # the last stage met a rule of its own
    reason = search.budget.last_stage if by_stage else search.budget.reason
    by_typed_rule = reason in typed and not by_stage
    if typed and reason in (*_RULES, "converged") and not by_typed_rule:
        _warn_of_rule(config, typed, str(reason), by_stage=by_stage)


def _warn_of_rule(config: Config, typed: list[str], reason: str, *, by_stage: bool) -> None:
    """Say whose rule ended the run before the `typed` ones, and how to lift it."""
    stop = config["stop"]
    yours = " and ".join(f"stop.{each}={stop[each]}" for each in typed)
    rule = f"stop.{reason}={stop[reason]}" if reason in _RULES and not by_stage else reason
    if "stop.preset" not in config.overridden:
        whose = "its last stage's" if by_stage else "the preset's"
        warn(
            Topic.STOP_RULE,
            f"{config['algorithm']} ended by {whose} own rule ({rule}), before your {yours}.",
            remedy="Add stop.preset=false to leave only your rule.",
        )
    elif not stop["preset"] and by_stage:
        text = f"The last stage's own rule ({rule}) ended the run before your {yours}."
        warn(Topic.STOP_RULE, text, remedy="Lift it in stages.")
    elif not stop["preset"] and reason in _RULES:
        text = f"The stored config's {rule} ended the run before your {yours}."
        warn(Topic.STOP_RULE, text, remedy=f"Add stop.{reason}=null.")


def _best_found(plan: Plan, search: Search) -> tuple[list[int], int, Solution | None]:
    """Return the best order, the value that the search claims for it, and its solution in a plant."""
    best, claimed, solution = search.incumbent.snapshot()
    if claimed == UNSCORED and plan.start:  # interrupted before anything was scored
        missing = sorted(set(range(plan.problem.jobs)) - set(plan.start))
        return [*plan.start, *missing], claimed, plan.solution
    return best.tolist(), claimed, solution


def _labels(problem: Problem, schedule: Schedule) -> list[str]:
    return [problem.instance.job_names[job] for job in schedule.order]


def _point(problem: Problem, schedule: Schedule) -> Point:
    """Return a schedule as a point of the result's front."""
    point = Point(
        sequence=_labels(problem, schedule), values=[schedule.value(goal) for goal in problem.goals]
    )
    if dispatch := schedule.dispatch():
        point["dispatch"] = dispatch
    return point


def _gap_percent(value: Number, known: Number | None) -> float | None:
    """Return how far a value is above the best known one, in percent, or None if that is undefined."""
    if known:
        return 100 * (value - known) / known
    return 0.0 if value == known else None


def _front(search: Search, order: list[int]) -> list[Schedule]:
    """Return the checked schedule of each point of the front. `order` is offered first, so there is one."""
    assert search.front
    search.offer(np.array([order], JOB))
    schedules, points = [], search.front.points
    for row, values in enumerate(points.values):
        schedules.append(Schedule(search.problem, points.sequences[row], points.solution(row)))
        for goal, claimed in zip(search.problem.goals, values.tolist(), strict=True):
            _checked(goal, schedules[-1], claimed)
    return schedules


def _checked(goal: Objective, schedule: Schedule, claimed: int) -> int:
    """Return a schedule's value in ticks, after comparing it with the value that the search claims.

    A difference is a fault for a built-in objective. For the user's own, it gives a warning.
    """
    ticks = schedule.measure(goal)
    if claimed not in (ticks, UNSCORED):
        if goal.built_in:
            raise _fault(f"{claimed} ticks", ticks)
        if abs(claimed - ticks) > 1:
            warn(Topic.OBJECTIVE, f"objective '{goal.name}' gave two different values for one schedule.")
    return ticks


def _fault(claim: str, ticks: int) -> RuntimeError:
    return RuntimeError(
        f"The search claims {claim}, but its schedule gives {ticks}. "
        "This is a fault in flowshop or in an operator."
    )
