"""`line.setups`: the changeover times."""

from flowshop.evaluation.model.rules import Changeovers
from flowshop.evaluation.readers.rules.changeovers.reading import read_setups
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft


def read_changeovers(draft: LayoutDraft, value: object) -> Changeovers | None:
    """Return the changeovers of a table file, or else of the instance's own file. False gives none."""
    if value is False:
        return None
    stages = {stage.name: sorted({each.column for each in stage.machines}) for stage in draft.stages}
    setups = draft.instance.setups if value is None else read_setups(value, draft.instance, stages)
    return Changeovers(setups.times, groups=setups.groups) if setups else None
