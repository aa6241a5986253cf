"""`line.transport`: the time that a job needs after each stage."""

from itertools import pairwise

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.model.numbers import as_numbers
from flowshop.evaluation.model.rules import Transport
from flowshop.evaluation.readers.cells.quantities import read_duration
from flowshop.evaluation.readers.rules.keys.by_machine import cells_by_machine
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft, StageDraft
from flowshop.evaluation.readers.rules.settings import read_setting


def read_transport(draft: LayoutDraft, value: object) -> Transport | None:
    """Return the transport times. A list has one for each stage but the last, or ends with a 0 for that."""
    setting = None if value is None else read_setting(value, "line.transport")
    includes_last = isinstance(setting, list) and len(setting) == len(draft.stages) and setting[-1] == "0"
    stages = len(draft.stages) if includes_last else len(draft.stages) - 1
    cells = cells_by_machine(draft, "transport", setting, "transport", stages=stages)
    times = [
        _time_after(stage, cells[first:end], draft)
        for stage, (first, end) in zip(draft.stages, pairwise(draft.layout().first), strict=True)
    ]
    return Transport(as_numbers(times, "line.transport")) if any(times) or value is not None else None


def _time_after(stage: StageDraft, cells: list[Cell | None], draft: LayoutDraft) -> float:
    """Return the one time that the cells of a stage's machines give, or 0."""
    given = {_duration(cell, draft): cell for cell in cells if cell}
    if not given:
        return 0
    time, cell = given.popitem()
    if given:
        raise InputError(f"{cell.place}: for transport, {stage.name!r} has one time for all its machines.")
    if time and stage is draft.stages[-1]:
        raise InputError(f"{cell.place}: for transport, {stage.name!r} is the last: none follows it.")
    return time


def _duration(cell: Cell, draft: LayoutDraft) -> float:
    time = read_duration(cell.text, cell.place, draft.instance, cell.heading)
    if time is None or time == np.inf:
        raise InputError(f"{cell.place}: found {cell.text!r}, but a transport time is a number from 0.")
    return time
