"""`line.setups`: the changeover times."""

from flowshop.evaluation.model.rules import Changeovers
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft
from flowshop.evaluation.readers.rules.setups import read_setups


def read_changeovers(draft: LayoutDraft, value: object) -> Changeovers | None:
    """`value` is a table file. Without one, the line has the changeovers of the instance's own file."""
    instance = draft.instance
    if value is None and any(machine.row for machine in draft.machines):
        value = instance.setups_sheet
    stages = {stage.name: sorted({each.column for each in stage.machines}) for stage in draft.stages}
    setups = instance.setups if value is None else read_setups(value, instance, stages)
    return Changeovers(setups.times, groups=setups.groups) if setups else None
