"""The rules of the line, from the `line.*` settings."""

import math
import os
import re
from pathlib import Path

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.instance import Instance, Line, Numbers, as_numbers
from flowshop.evaluation.readers.cells.quantities import read_in_unit
from flowshop.evaluation.readers.cells.spelling import INFINITE, is_number
from flowshop.evaluation.readers.draws import draw_times
from flowshop.evaluation.readers.files.access import MissingFileError, is_file, locate
from flowshop.evaluation.readers.grid import Column, Grid
from flowshop.evaluation.readers.rules.grids import read_grids
from flowshop.evaluation.readers.rules.setups import read_setups
from flowshop.evaluation.readers.rules.waits import read_waits


def load_line(
    instance: Instance,
    max_wait: int | float | str | None = None,
    blocking: bool = False,
    setups: str | None = None,
) -> Line:
    """The line for an instance.

    `max_wait` is a number, `random:SEED` or a table file, and `setups` a table file; a file may be followed
    by `#SHEET`. Without `setups`, the line has those of the instance's own file.
    """
    if not isinstance(blocking, bool):
        raise InputError(f"line.blocking must be true or false; found {blocking!r}.")
    changeovers = instance.setups
    if setups is not None:
        path, sheet = _locate(setups, "line.setups", "a from-to table of changeover times")
        changeovers = read_setups(read_grids(path, sheet), instance, path.name)
    limits = None if max_wait is None else _limits(instance, max_wait)
    if limits is not None:
        # Whole numbers stay whole, so that equal limits hash alike however they were given.
        finite = np.isfinite(limits)
        limits = None if not finite.any() else as_numbers(limits, "line.max_wait") if finite.all() else limits
    return Line(limits, blocking, changeovers)


def _limits(instance: Instance, given: int | float | str) -> Numbers:
    shape = (instance.jobs, instance.machines - 1)
    if isinstance(given, int | float | np.number) and not isinstance(given, bool):
        if not (0 <= given < 2**62 or given == math.inf):
            raise InputError(f"line.max_wait must be 0 or more, and below 2^62; found {given}.")
        return np.full(shape, given)
    if isinstance(given, str) and not is_file(given):
        if given.startswith("random:"):
            if not (found := re.fullmatch(r"random:(\d{1,40})", given)):
                raise InputError(f"line.max_wait={given} needs a whole number from 0 as its seed: random:0.")
            return draw_times("waits", int(found[1]), *shape)
        if given.lower() in INFINITE:
            return np.full(shape, np.inf)
        if is_number(given):
            setting = Column(Grid("line.max_wait", [], row_word=""), "", [given], 0, [0])
            return np.full(shape, read_in_unit([setting], instance)[0, 0])
    path, sheet = _locate(given, "line.max_wait", "a number, random:SEED or a table of waiting limits")
    return read_waits(read_grids(path, sheet), instance, path.name)


def _locate(given: object, key: str, expected: str) -> tuple[Path, str | None]:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"{key} takes {expected}; found {given!r}.")
    try:
        return locate(os.fspath(given))
    except MissingFileError as error:
        raise InputError(f"{key} takes {expected}. {error}") from None
