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


class LineKey(NamedTuple):
    """How one `line.*` key is typed and read."""

    rule: type[Rule] | None  # the kind that it sets
    read: Callable[[LayoutDraft, Any], Rule | None]  # from the key's value; raises InputError
    takes: tuple[type, ...] = ()  # with `str` among them, what is typed for the key stays text
    default: object = None
    regroups: bool = False  # it changes the stages or their machines, so it is read before the others
    keeps_commas: bool = False  # in a sweep, a comma in its value does not separate two values


LINE_KEYS = {
    "max_wait": LineKey(Waiting, read_max_wait, (str, float)),
    "blocking": LineKey(Blocking, read_blocking, default=False),
    "setups": LineKey(Changeovers, read_changeovers, (str,)),
    "machines": LineKey(None, read_machines, (str, bool), regroups=True),
    "skip": LineKey(Skip, read_skip, (str, bool)),
    "alternatives": LineKey(Alternatives, read_alternatives, (str,), regroups=True),
    "parallel": LineKey(Parallel, read_parallel, (str, float), regroups=True),
    "transport": LineKey(Transport, read_transport, (str, float)),
    "shifts": LineKey(Shifts, read_working_hours, (str,), keeps_commas=True),
    "interruptible": LineKey(Uninterruptible, read_interruptible, (str, bool)),
    "no_idle": LineKey(NoIdle, read_no_idle, (str, bool)),
}


def read_line(instance: InstanceData, clock: Mapping[str, Any] | None = None, **values: object) -> Line:
    """Return the line that the `line.*` keys, given as `values`, set for an instance. Raises InputError."""
    explains_blanks = any(values.get(key) is not None for key in ("alternatives", "skip", "machines"))
    if not instance.equipment and not explains_blanks:
        ask_about_either(instance)
    draft = LayoutDraft(instance, **clock or {})
    in_order = sorted(LINE_KEYS.items(), key=lambda item: not item[1].regroups)
    rules = [key.read(draft, values.get(name, key.default)) for name, key in in_order]
    return make_line(*rules, layout=draft.finish(), unit=draft.unit)
