"""The public `Instance` and `load_instance`, which join the model and the readers."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flowshop.evaluation.model.instance import InstanceData, make_instance
from flowshop.evaluation.readers import equipment_from, read_instance


class Instance(InstanceData):
    """Processing times, jobs by machines: an array, lists, or a DataFrame, whose labels are kept.

    `release`, `due`, `weights` and `families` have one entry a job. `equipment` has a row for each machine,
    as a workbook's sheet does. With it, or with `blanks`, a time may be None or NaN, as in an empty cell.

    >>> Instance([[3, 6, 2], [5, 1, 4]], job_names=["A", "B"])
    <Instance 'instance': 2 jobs, 3 machines>
    """

    def __init__(
        self,
        times: ArrayLike,
        *,
        name: str = "instance",
        job_names: Iterable[object] | None = None,
        machine_names: Iterable[object] | None = None,
        release: ArrayLike | None = None,
        due: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        families: Iterable[object] | None = None,
        equipment: object = None,
        blanks: bool = False,
    ) -> None:
        rows = () if equipment is None else equipment_from(equipment)
        filled, blank_cells = times, None
        if blanks or rows:
            cells = np.array(times, object)
            blank_cells = np.vectorize(_is_blank, otypes=[bool])(cells)
            filled = np.where(blank_cells, 0, cells)
        data = make_instance(
            filled,
            name=name,
            job_names=_frame_labels(times, "index") if job_names is None else job_names,
            machine_names=_frame_labels(times, "columns") if machine_names is None else machine_names,
            release=release,
            due=due,
            weights=weights,
            families=families,
            equipment=rows,
            blanks=blank_cells,
        )
        super().__init__(**vars(data))


def load_instance(
    source: str | os.PathLike[str],
    *,
    rows: str | None = None,
    columns: Mapping[str, Any] | None = None,
    clock: Mapping[str, Any] | None = None,
) -> Instance:
    """Load `ta001` to `ta120`, `random:JOBSxMACHINES:SEED`, a path, `PATH#NAME` or `PATH#3`.

    A file wins over a built-in instance of its name. `rows` is "jobs" or "machines", for a file that does not
    show which. `columns` names columns by role: it takes the keys of `columns.*`, as in
    `{"due": "Promised"}`. `clock` has the `start` that calendar dates are counted from, and the `unit` of the
    numbers that name none.

    >>> load_instance("ta051")
    <Instance 'ta051': 50 jobs, 20 machines>
    """
    return Instance.from_fields(vars(read_instance(source, rows=rows, columns=columns, clock=clock)))


def _is_blank(time: object) -> bool:
    return str(time) in ("None", "nan", "<NA>")


def _frame_labels(times: object, axis: str) -> Iterable[object] | None:
    """Return a DataFrame's labels, unless they are pandas' own count from 0."""
    if not hasattr(times, "columns") or not hasattr(times, axis):
        return None
    labels = getattr(times, axis)
    counted = getattr(labels, "name", None) is None and list(labels) == list(range(len(labels)))
    return None if counted else list(labels)
