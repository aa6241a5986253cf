"""The rules of the line, from the `line.*` settings."""

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.instance import Instance, Line, as_numbers
from flowshop.evaluation.readers.draws import draw_times


def load_line(
    instance: Instance,
    max_wait: int | float | str | None = None,
    blocking: bool = False,
    setups: str | None = None,
) -> Line:
    """The line for an instance."""
    shape = (instance.jobs, instance.machines - 1)
    limits = None
    if isinstance(max_wait, str) and max_wait.startswith("random:"):
        limits = draw_times("waits", int(max_wait[7:]), *shape)
    elif max_wait is not None:
        limits = np.full(shape, as_numbers(max_wait, "line.max_wait"))
    if setups is not None:
        raise InputError("line.setups cannot be read.")
    return Line(limits, blocking, instance.setups)
