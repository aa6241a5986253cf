"""The keys that are true or false, for the whole line or for some machines."""

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.rules import Blocking, NoIdle, Skip, Uninterruptible
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft


def read_blocking(draft: LayoutDraft, value: object) -> Blocking | None:
    if not isinstance(value, bool):
        raise InputError(f"line.blocking must be true or false; found {value!r}.")
    return Blocking() if value else None


def read_skip(draft: LayoutDraft, value: object) -> Skip | None:
    stages = np.logical_or.reduceat(draft.flags("skip", value, False), draft.first[:-1])
    if not stages.any():
        return None
    barred = stages[draft.stage_of] & (draft.instance.times[:, draft.columns] == 0)
    return Skip(
        stages=stages, barred=barred, skipped=np.logical_and.reduceat(barred, draft.first[:-1], axis=1)
    )


def read_interruptible(draft: LayoutDraft, value: object) -> Uninterruptible | None:
    machines = ~np.array(draft.flags("interruptible", value, True))
    return Uninterruptible(machines=machines) if machines.any() else None


def read_no_idle(draft: LayoutDraft, value: object) -> NoIdle | None:
    machines = np.array(draft.flags("no_idle", value, False))
    return NoIdle(machines=machines) if machines.any() else None
