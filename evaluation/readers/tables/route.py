"""Find the order of the machines in a table with one row an operation."""

import graphlib
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.numbers import Mask
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import numbered_machine
from flowshop.evaluation.readers.cells.words import natural
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quoted
from flowshop.evaluation.readers.tables.steps import (
    OTHER_NUMBER,
    Indices,
    Steps,
    Visits,
    in_step_order,
    step_of_each_machine,
)

ADVICE = "Give the order of the line with columns.machines=[A,B,C]."


def find_route(
    visits: Visits, steps: Steps | None, stages: Iterable[list[int]], hints: Hints, origin: str
) -> list[int]:
    """Return the machines in the order of the line: as set, by the steps, or as every job lists them.

    The machines of each of the `stages` are alternatives, and end up side by side.
    """
    names = visits.machines
    if hints.machines:
        return _listed_route(names, hints, origin)
    stage_of = np.arange(len(names))  # a stage goes by its first machine
    for machines in stages:
        stage_of[machines] = machines[0]
    follows = _successions(visits, steps, stage_of)
    firsts = _sorted_stages(follows, np.unique(stage_of).tolist(), names, origin)
    numbers = step_of_each_machine(steps, visits) if steps and steps.kind != OTHER_NUMBER else None
    if numbers is not None:
        firsts.sort(key=lambda first: numbers[first])
    route: list[int] = np.concatenate([np.flatnonzero(stage_of == first) for first in firsts]).tolist()
    listed = [names[machine] for machine in route]
    if numbers is None and not all(follows[later, earlier] for earlier, later in pairwise(firsts)):
        text = f"the table leaves the order of the machines open; it was read as {quoted(listed)}."
        warn(Topic.MACHINE_ORDER, text, place=origin, remedy=ADVICE)
    elif steps is None:
        _doubt_order(listed, origin)
    return route


def _listed_route(names: list[str], hints: Hints, origin: str) -> list[int]:
    if sorted(hints.machines) != sorted(names):
        raise InputError(f"columns.machines must list each machine of {origin} once: {quoted(names, 30)}.")
    return [names.index(name) for name in hints.machines]


def _successions(visits: Visits, steps: Steps | None, stage_of: Indices) -> Mask:
    """Return at [later, earlier] whether some job goes straight from the earlier stage to the later."""
    rows = in_step_order(steps.numbers, visits) if steps else np.argsort(visits.job_of, kind="stable")
    stages = stage_of[visits.machine_of[rows]]
    moves = (np.diff(visits.job_of[rows]) == 0) & (np.diff(stages) != 0)
    follows = np.zeros((len(stage_of), len(stage_of)), bool)
    follows[stages[1:][moves], stages[:-1][moves]] = True
    return follows


def _sorted_stages(follows: Mask, stages: list[int], names: list[str], origin: str) -> list[int]:
    """Return the stages in an order that every job keeps, or raise InputError if there is none."""
    earlier = {stage: np.flatnonzero(follows[stage]).tolist() for stage in stages}
    try:
        return list(graphlib.TopologicalSorter(earlier).static_order())
    except graphlib.CycleError as error:
        cycle = quoted([names[stage] for stage in error.args[1][1:]])
        raise InputError(
            f"{origin}: the jobs do not visit {cycle} in the same order, as those of a flow shop must. "
            f"Are the rows only out of order? {ADVICE}"
        ) from None


def _doubt_order(names: list[str], origin: str) -> None:
    """Warn or ask if the rows seem to have been sorted, or never to have been in the order of the line."""
    if _is_sorted_text(names):
        raise InputError(f"{origin} lists its machines as sorted text: {quoted(names)}. {ADVICE}")
    if all(numbered_machine(name) or name.isdecimal() for name in names):
        doubtful = names != sorted(names, key=natural)
    else:
        doubtful = len(names) > 3 and names == sorted(names) and min(map(len, names)) > 2
    if doubtful:
        text = f"the machines were taken in the order of the rows, {quoted(names)}."
        warn(Topic.MACHINE_ORDER, text, place=origin, remedy=ADVICE)


def doubt_sorted_text(headings: list[str], origin: str) -> None:
    """Warn of columns that have M10 before M2, as a pivot table puts them."""
    if _is_sorted_text(headings) and all(map(numbered_machine, headings)):
        text = f"the machines were taken in the order {quoted(headings)}."
        warn(Topic.MACHINE_ORDER, text, place=origin, remedy=ADVICE)


def _is_sorted_text(names: list[str]) -> bool:
    return names == sorted(names) != sorted(names, key=natural)
