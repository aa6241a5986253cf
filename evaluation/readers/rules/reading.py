"""Read each `line.*` key in turn, from its value or from the sheets beside the orders."""

from collections.abc import Callable, Mapping
from typing import Any

from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.line import Line, make_line
from flowshop.evaluation.model.rules import Rule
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

# Each takes the stages so far and the key's value, and returns its rule or None. The first three change the
# stages and their machines, so they come before the others.
_READERS: dict[str, Callable[[LayoutDraft, Any], Rule | None]] = {
    "machines": read_machines,
    "alternatives": read_alternatives,
    "parallel": read_parallel,
    "max_wait": read_max_wait,
    "blocking": read_blocking,
    "setups": read_changeovers,
    "skip": read_skip,
    "transport": read_transport,
    "shifts": read_working_hours,
    "interruptible": read_interruptible,
    "no_idle": read_no_idle,
}


def read_keys(
    instance: InstanceData, clock: Mapping[str, Any], values: dict[str, object], settings: set[str]
) -> Line:
    """Return the line that the keys give. `values` has every key; `settings` names those that are set."""
    if not instance.has_machine_table and settings.isdisjoint(("alternatives", "skip", "machines")):
        ask_about_either(instance)
    values = with_own_sheets(instance, values)
    settings = settings | {name for name, value in values.items() if isinstance(value, OwnSheets)}
    in_use = instance.replace(side_sheets=()) if declines_own_sheets(instance, values) else instance
    draft = LayoutDraft(in_use, settings, **clock)
    rules = []
    with logging_tables() as log:
        for name in sorted(values, key=list(_READERS).index):
            value = values[name]
            with offering_to_do_without(name, value):
                rules.append(_READERS[name](draft, value))
    warn_of_unused_sheets(instance, values, log)
    return make_line(*rules, layout=draft.layout(), unit=draft.unit)
