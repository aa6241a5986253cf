"""Read `start=`, the warm start: an order of the jobs and, where jobs may overtake, each machine's order."""

import itertools
import math
import os
import re

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Blocking, Changeovers
from flowshop.evaluation.model.solution import MACHINE, ORDER, Solution
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.plant.timetable import DeadlockError, suits, timetable
from flowshop.evaluation.readers import Names, Saved, match_order, pick_machines, read_saved
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.configuration.config import Config

# Limits on the moves that `_order_simultaneous` tries. The work is moves × operations.
_MOST_MOVES = 200
_MOST_WORK = 500_000


def read_start(config: Config, problem: Problem) -> tuple[list[int] | None, Solution | None]:
    """Return the warm start's order of job indexes, which may lack jobs, and its solution in a plant."""
    if config["start"] is None:
        return None, None
    saved = _saved(config, problem.instance)
    order = match_order(saved.labels, problem.instance)
    if not saved.dispatch or not problem.line.overtaking:
        return order, None
    solution = _solution(problem, saved.dispatch)
    # Only then does the order of simultaneous operations matter.
    if problem.line.get(Changeovers) or problem.line.get(Blocking):
        solution = _order_simultaneous(problem, saved, solution)
    if solution is None:
        text = "the machines' lists do not fit this shop, so only the order of starting is used."
        warn(Topic.START, text, place="start")
    return order, solution


def _saved(config: Config, instance: InstanceData) -> Saved:
    """Return what `start` names: a list of job labels, a tracked run's best schedule, or a file's."""
    start = config["start"]
    if isinstance(start, list):
        # A saved schedule may name jobs that have since gone, but in a typed list that is a typo.
        labels = [str(label) for label in start]
        if unknown := sorted(set(labels) - set(instance.job_names)):
            raise InputError(
                f"start names {unknown[0]!r}, which is no job of {instance.name}. "
                f"Its first job is {instance.job_names[0]!r}."
            )
        return Saved(labels)
    if re.fullmatch("[0-9a-f]{32}", str(start)) and not os.path.lexists(str(start)):
        from flowshop.pipelines.tracking.store import stored_start

        return stored_start(config["tracking"]["uri"], str(start))
    if str(start).partition(",")[0] in instance.job_names and not os.path.lexists(str(start)):
        raise InputError(f"start={start} is no file. A list of jobs takes brackets: start=[{start}].")
    return read_saved(os.path.expanduser(str(start)))  # noqa: PTH111


def _order_simultaneous(problem: Problem, saved: Saved, solution: Solution | None) -> Solution | None:
    """Return the best solution found by reordering operations that the file starts at the same time.

    The file does not say in which order a machine took those. Each move of one is kept if it helps.
    """

    def value(solution: Solution | None) -> float:
        return math.inf if solution is None else Schedule(problem, solution[ORDER, 0], solution).measure()

    if not saved.unordered or not saved.dispatch:
        return solution
    dispatch, least = saved.dispatch, value(solution)
    moves = (
        (machine, *pair) for machine, turns in saved.unordered for pair in itertools.permutations(turns, 2)
    )
    for machine, source, target in itertools.islice(
        moves, min(_MOST_MOVES, _MOST_WORK // problem.times.size)
    ):
        jobs = list(dispatch[machine])
        jobs.insert(target, jobs.pop(source))
        moved = _solution(problem, dispatch | {machine: jobs})
        if (found := value(moved)) < least:
            dispatch, solution, least = dispatch | {machine: jobs}, moved, found
    return solution


def _solution(problem: Problem, dispatch: dict[str, list[str]]) -> Solution | None:
    """Return the solution for each machine's list of jobs, or None if the lists do not fit the plant.

    Jobs that are gone, or that now skip a stage, are left out. A stage's name means its first machine.
    """
    plant, layout, jobs = problem.plant, problem.layout, Names(problem.instance.job_names)
    assert plant
    stages, machines = layout.stage_of, [machine.name for machine in layout.machines]
    solution = np.full((2, problem.machines, problem.jobs), -1, np.int32)
    turns = np.zeros((problem.machines, problem.jobs), np.int64)
    for name, labels in dispatch.items():
        try:
            machine = (
                machines.index(name)
                if name in machines
                else pick_machines(problem.instance, layout, name, "start")[0]
            )
        except InputError:
            return None
        listed = [job for job in map(jobs.find, labels) if job is not None]
        stage = stages[machine]
        solution[MACHINE, stage, listed] = machine
        turns[stage, listed] = range(len(listed))
    solution[ORDER] = turns.argsort(axis=1, kind="stable")
    solution[MACHINE][~plant.visits] = -1
    try:
        return (
            timetable(plant, np.arange(problem.jobs), solution).solution if suits(plant, solution) else None
        )
    except DeadlockError:
        return None
