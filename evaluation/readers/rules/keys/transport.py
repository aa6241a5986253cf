"""`line.transport`: the time that a job needs after each stage."""

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import Cell
from flowshop.evaluation.model.numbers import as_numbers
from flowshop.evaluation.model.rules import Transport
from flowshop.evaluation.readers.cells.quantities import read_duration
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.settings import read_setting


def read_transport(draft: LayoutDraft, value: object) -> Transport | None:
    setting = value if value is None else read_setting(value, "line.transport")
    whole = isinstance(setting, list) and len(setting) == len(draft.stages) and setting[-1] == "0"
    cells, times = (
        iter(draft.cells("transport", setting, "transport", count=len(draft.stages) - (not whole))),
        [],
    )
    for stage in draft.stages:
        given = {_duration(cell, draft): cell for _ in stage.machines if (cell := next(cells))}
        if len(given) > 1 or (any(given) and stage is draft.stages[-1]):
            why = "has one time for all its machines" if len(given) > 1 else "is the last: none follows it"
            raise InputError(f"{[*given.values()][-1].place}: for transport, {stage.name!r} {why}.")
        times.append(next(iter(given), 0))
    return Transport(as_numbers(times, "line.transport")) if any(times) or value is not None else None


def _duration(cell: Cell, draft: LayoutDraft) -> float:
    time = read_duration(cell.text, cell.place, draft.instance, cell.heading)
    if time is None or time == np.inf:
        raise InputError(f"{cell.place}: found {cell.text!r}, but a transport time is a number from 0.")
    return time
