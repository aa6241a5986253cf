"""The keys that are true or false, for the whole line or for some machines."""

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.rules import Blocking, NoIdle, Skip, Uninterruptible
from flowshop.evaluation.readers.rules.keys.by_machine import flags_by_machine
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft


def read_blocking(draft: LayoutDraft, value: object) -> Blocking | None:
    """Return the rule of `line.blocking`, which holds for the whole line."""
    if not isinstance(value, bool):
        raise InputError(f"line.blocking must be true or false; found {value!r}.")
    return Blocking() if value else None


def read_skip(draft: LayoutDraft, value: object) -> Skip | None:
    """Return the rule of `line.skip`. A stage may be skipped if that is said of any of its machines."""
    layout = draft.layout()
    first_machines = layout.first[:-1]
    stages = np.logical_or.reduceat(flags_by_machine(draft, "skip", value, default=False), first_machines)
    if not stages.any():
        return None
    barred = stages[layout.stage_of] & (draft.instance.times[:, layout.columns] == 0)
    return Skip(stages=stages, barred=barred, skipped=np.logical_and.reduceat(barred, first_machines, axis=1))


def read_interruptible(draft: LayoutDraft, value: object) -> Uninterruptible | None:
    """Return the rule for the machines on which `line.interruptible` is false, if there are any."""
    machines = ~np.array(flags_by_machine(draft, "interruptible", value, default=True))
    return Uninterruptible(machines=machines) if machines.any() else None


def read_no_idle(draft: LayoutDraft, value: object) -> NoIdle | None:
    """Return the rule for the machines on which `line.no_idle` is true, if there are any."""
    machines = np.array(flags_by_machine(draft, "no_idle", value, default=False))
    return NoIdle(machines=machines) if machines.any() else None
