"""From the `line.*` keys, and the tables that they name, to a line."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from flowshop.evaluation.model.instance import InstanceData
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
from flowshop.evaluation.readers.rules.keys.alternatives import ask_about_either, read_alternatives
from flowshop.evaluation.readers.rules.keys.machines import read_machines
from flowshop.evaluation.readers.rules.keys.max_wait import read_max_wait
from flowshop.evaluation.readers.rules.keys.parallel import read_parallel
from flowshop.evaluation.readers.rules.keys.setups import read_changeovers
from flowshop.evaluation.readers.rules.keys.shifts import read_working_hours
from flowshop.evaluation.readers.rules.keys.switches import (
    read_blocking,
    read_interruptible,
    read_no_idle,
    read_skip,
)
from flowshop.evaluation.readers.rules.keys.transport import read_transport
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.table_files import (
    OwnSheets,
    declines_own_sheets,
    offering_to_do_without,
    warn_of_unused_sheets,
    with_own_sheets,
)
from flowshop.evaluation.readers.side_tables.log import logging_tables


class LineKey(NamedTuple):
    """How one `line.*` key is typed and read."""

    rule: type[Rule] | None  # the kind that it sets
    read: Callable[[LayoutDraft, Any], Rule | None]  # from the key's value; raises InputError
    takes: tuple[type, ...] = ()  # with `str` among them, what is typed for the key stays text
    default: object = None
    regroups: bool = False  # it changes the stages or their machines, so it is read before the others
    keeps_commas: bool = False  # in a sweep, a comma in its value does not separate two values


LINE_KEYS = {
    "max_wait": LineKey(Waiting, read_max_wait, (str, float, bool)),
    "blocking": LineKey(Blocking, read_blocking, default=False),
    "setups": LineKey(Changeovers, read_changeovers, (str, bool)),
    "machines": LineKey(None, read_machines, (str, bool), regroups=True),
    "skip": LineKey(Skip, read_skip, (str, bool)),
    "alternatives": LineKey(Alternatives, read_alternatives, (str,), regroups=True),
    "parallel": LineKey(Parallel, read_parallel, (str, float), regroups=True),
    "transport": LineKey(Transport, read_transport, (str, float)),
    "shifts": LineKey(Shifts, read_working_hours, (str, bool), keeps_commas=True),
    "interruptible": LineKey(Uninterruptible, read_interruptible, (str, bool)),
    "no_idle": LineKey(NoIdle, read_no_idle, (str, bool)),
}


def read_line(instance: InstanceData, clock: Mapping[str, Any] | None = None, **values: object) -> Line:
    """Return the line that the `line.*` keys, given as `values`, set for an instance. Raises InputError."""
    settings = {name for name, key in LINE_KEYS.items() if values.get(name, key.default) is not key.default}
    if not instance.has_machine_table and settings.isdisjoint(("alternatives", "skip", "machines")):
        ask_about_either(instance)
    values = with_own_sheets(instance, values)
    settings |= {name for name, value in values.items() if isinstance(value, OwnSheets)}
    in_use = instance.replace(side_sheets=()) if declines_own_sheets(instance, values) else instance
    draft = LayoutDraft(in_use, settings, **clock or {})
    rules = []
    with logging_tables() as log:
        for name, key in sorted(LINE_KEYS.items(), key=lambda item: not item[1].regroups):
            value = values.get(name, key.default)
            with offering_to_do_without(name, value):
                rules.append(key.read(draft, value))
    warn_of_unused_sheets(instance, values, log)
    return make_line(*rules, layout=draft.layout(), unit=draft.unit)
