"""From the `line.*` keys, and the tables that they name, to a line."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.layout import plain_layout
from flowshop.evaluation.model.line import Line, make_line
from flowshop.evaluation.model.rules import (
    Alternatives,
    Blocking,
    Changeovers,
    NoIdle,
    Parallel,
    Rule,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
    Waiting,
)


class LineKey(NamedTuple):
    """How one `line.*` key is typed. `reading.py` has the function that reads it."""

    rule: type[Rule] | None  # the kind that it sets
    takes: tuple[type, ...] = ()  # with `str` among them, what is typed for the key stays text
    default: object = None
    keeps_commas: bool = False  # in a sweep, a comma in its value does not separate two values


LINE_KEYS = {
    "max_wait": LineKey(Waiting, (str, float, bool)),
    "blocking": LineKey(Blocking, default=False),
    "setups": LineKey(Changeovers, (str, bool)),
    "machines": LineKey(None, (str, bool)),
    "skip": LineKey(Skip, (str, bool)),
    "alternatives": LineKey(Alternatives, (str,)),
    "parallel": LineKey(Parallel, (str, float)),
    "transport": LineKey(Transport, (str, float)),
    "shifts": LineKey(Shifts, (str, bool), keeps_commas=True),
    "interruptible": LineKey(Uninterruptible, (str, bool)),
    "no_idle": LineKey(NoIdle, (str, bool)),
}


def read_line(instance: InstanceData, clock: Mapping[str, Any] | None = None, **values: object) -> Line:
    """Return the line that the `line.*` keys, given as `values`, set for an instance. Raises InputError."""
    settings = {name for name, key in LINE_KEYS.items() if values.get(name, key.default) is not key.default}
    clock = clock or {}
    if not settings and not instance.describes_shop:
        return make_line(layout=plain_layout(instance), unit=instance.unit or clock.get("unit"))
    from flowshop.evaluation.readers.rules.reading import read_keys  # slow to import

    return read_keys(
        instance, clock, {name: values.get(name, key.default) for name, key in LINE_KEYS.items()}, settings
    )
