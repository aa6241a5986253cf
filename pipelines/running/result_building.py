"""From a search that is over to its result. Every value is worked out again from its schedule."""

import numpy as np

from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.model.objectives import Objective
from flowshop.evaluation.model.solution import JOB
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.published.known import best_known
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search import Search
from flowshop.pipelines.result import Improvement, Point, Result
from flowshop.pipelines.running.plan import Plan

_RULES = ("seconds", "iterations", "evaluations", "stall", "target")


def curve_of(search: Search) -> list[Improvement]:
    return [
        Improvement(seconds, at, search.problem.value(value))
        for seconds, at, value in list(search.incumbent.curve)
    ]


def stop_reason(search: Search) -> str:
    return str(search.budget.reason) if search.done() else "finished"


def make_result(plan: Plan, search: Search, run_id: str | None) -> Result:
    problem, instance, goal = plan.problem, plan.problem.instance, plan.problem.goal
    best, claimed, solution = search.incumbent.snapshot()
    order: list[int] = best.tolist()
    if claimed == UNSCORED and plan.start:  # interrupted before anything was scored
        order = [*plan.start, *sorted(set(range(problem.jobs)) - set(plan.start))]
        solution = plan.solution
    schedules = _front(search, order) if search.front else []
    schedule = schedules[0] if schedules else Schedule(problem, order, solution)
    ticks = _checked(goal, schedule, UNSCORED if schedules else claimed)
    if search.bound.value > ticks:
        raise _fault(f"a lower bound of {search.bound.value} ticks", ticks)
    value, known = schedule.value(goal), best_known(problem)
    gap = 100 * (value - known) / known if known else (0.0 if value == known else None)

    def labels(schedule: Schedule) -> list[str]:
        return [instance.job_names[job] for job in schedule.order]

    front = [
        Point(sequence=labels(each), values=[each.value(goal) for goal in problem.goals])
        for each in schedules
    ]
    for point, each in zip(front, schedules, strict=True):
        if dispatch := each.dispatch():
            point["dispatch"] = dispatch
    return Result(
        instance=instance.name,
        jobs=instance.jobs,
        machines=instance.machines,
        algorithm=plan.algorithm.name,
        objective=problem.objective,
        seed=plan.seed,
        sequence=labels(schedule),
        value=value,
        makespan=problem.time(schedule.measure("makespan")),
        flowtime=problem.total(schedule.measure("flowtime")),
        lower_bound=problem.value(search.bound.value) if goal.built_in else None,
        optimal=ticks == search.bound.value,
        best_known=known,
        gap_percent=gap,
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
    config, budget, stop = plan.config, search.budget, plan.config["stop"]
    typed = [rule for rule in _RULES if f"stop.{rule}" in config.overridden and stop[rule] is not None]
    by_stage = stop_reason(search) == "finished"
    reason = budget.last_stage if by_stage else budget.reason
    if not typed or reason not in (*_RULES, "converged") or (reason in typed and not by_stage):
        return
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


def _front(search: Search, order: list[int]) -> list[Schedule]:
    assert search.front
    search.offer(np.array([order], JOB))
    schedules, points = [], search.front.points
    for row, values in enumerate(points.values):
        schedules.append(Schedule(search.problem, points.sequences[row], points.solution(row)))
        for goal, claimed in zip(search.problem.goals, values.tolist(), strict=True):
            _checked(goal, schedules[-1], claimed)
    return schedules


def _checked(goal: Objective, schedule: Schedule, claimed: int) -> int:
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
