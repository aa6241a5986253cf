"""`line.max_wait`: how long a job may wait between two stages."""

import math
import re

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Numbers, as_numbers
from flowshop.evaluation.model.rules import Waiting
from flowshop.evaluation.readers.cells.quantities import read_duration
from flowshop.evaluation.readers.draws import draw_times
from flowshop.evaluation.readers.files.access import is_file
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.waits import read_waits


def read_max_wait(draft: LayoutDraft, value: object) -> Waiting | None:
    """Return the waiting limits. `value` is a number, `random:SEED`, a table file, or false for none."""
    if value is None or value is False:
        return None
    limits = _limits(draft.instance_by_stage(), value)
    finite = np.isfinite(limits)
    if not finite.any():
        return None
    # Whole numbers stay whole, so that equal limits hash alike however they were given.
    return Waiting(as_numbers(limits, "line.max_wait") if finite.all() else limits)


def _limits(instance: InstanceData, given: object) -> Numbers:
    """Return the limits [job, stage but the last], with inf where there is none."""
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
        if (limit := read_duration(given, "line.max_wait", instance)) is not None:
            return np.full(shape, limit)
    return read_waits(given, instance)
