"""`line.alternatives`: several columns are the machines of one stage."""

import numpy as np

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.rules import Alternatives
from flowshop.evaluation.readers.cells.measures import bare_name
from flowshop.evaluation.readers.messages import setting as as_override
from flowshop.evaluation.readers.messages import typed
from flowshop.evaluation.readers.rules.keys.machines import name_in, stage_key
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft, StageDraft
from flowshop.evaluation.readers.rules.settings import read_setting
from flowshop.evaluation.readers.tables.alternatives import shared_name

_EXAMPLE = "{Oven:[Old oven,New oven]}"


def read_alternatives(draft: LayoutDraft, value: object) -> Alternatives | None:
    """A stage stands where its first column does."""
    instance, grouped = draft.instance, dict[str, StageDraft]()
    groups = _typed(draft, value) if value is not None else _listed(draft)
    groups = _with_shared_steps(groups, instance, typed=value is not None)
    for name, columns in groups.items():
        grouped[name] = StageDraft(name, [each for at in columns for each in draft.stages[at].machines])
    firsts = {min(columns): grouped[name] for name, columns in groups.items()}
    taken = {column for columns in groups.values() for column in columns}
    draft.stages = [firsts.get(at, x) for at, x in enumerate(draft.stages) if at in firsts or at not in taken]
    names = [stage.name for stage in draft.stages]
    if twice := [name for name in groups if names.count(name) > 1]:
        raise InputError(f"The stage {twice[0]!r} has the name of a column that is not among its machines.")
    shared = [column for columns in groups.values() if len(columns) > 1 for column in columns]
    if not shared and value is None:
        return None
    barred, stages = np.zeros(instance.times.shape, bool), np.zeros(instance.machines, np.int64)
    if instance.blanks is not None:
        barred[:, shared] = instance.blanks[:, shared]
    stages[draft.columns] = draft.stage_of
    return Alternatives(stages=stages, barred=barred)


def _with_shared_steps(
    groups: dict[str, list[int]], instance: InstanceData, *, typed: bool
) -> dict[str, list[int]]:
    """Return the groups with the machines that the instance's file lists under one step.

    Where the user has put some of a step's machines in a stage, the rest join the first such stage.
    """
    stages = {
        name: list(columns)
        for name, columns in groups.items()
        if typed or len(columns) > 1 or name != instance.machine_names[columns[0]]
    }
    stage_of = {column: name for name, columns in stages.items() for column in columns}
    for name, columns in instance.alternatives.items():
        stage = next((stage_of[column] for column in columns if column in stage_of), name)
        stages.setdefault(stage, []).extend(column for column in columns if column not in stage_of)
    return stages


def ask_about_either(instance: InstanceData) -> None:
    """For a file in which each job uses one of several machines, while no rule says what that means."""
    if not instance.either:
        return
    groups = [[instance.machine_names[at] for at in group] for group in instance.either]
    stages = [shared_name(group) or " or ".join(map(bare_name, group)) for group in groups]
    stages = [
        f"{x} stage {at}" if stages.count(x) > 1 or x in instance.machine_names else x
        for at, x in enumerate(stages, 1)
    ]
    listed = (f"{typed(x)}:[{','.join(map(typed, own))}]" for x, own in zip(stages, groups, strict=True))
    choice = as_override("line.alternatives", f"{{{','.join(listed)}}}")
    raise InputError(
        f"{instance.name}: no job uses more than one of {listing(list(map(repr, groups[0])))}. If they "
        "work side "
        f"by side, set {choice}, or line.skip=true. If every job queues at each in turn, set line.skip=false."
    )


def _typed(draft: LayoutDraft, value: object) -> dict[str, list[int]]:
    setting, groups = read_setting(value, "line.alternatives"), dict[str, list[int]]()
    if not isinstance(setting, dict) or not all(isinstance(x, list) and x for x in setting.values()):
        raise InputError(f"line.alternatives takes each stage's columns, as in {_EXAMPLE}; found {value!r}.")
    seen = set[int]()
    for stage, names in setting.items():
        for name in map(str, names):
            column = draft.machines[draft.pick(name, "line.alternatives")[0]].column
            if column in seen:
                raise InputError(f"line.alternatives names {name!r} twice; a machine is of one stage.")
            groups.setdefault(stage, []).append(column)
            seen.add(column)
    return groups


def _listed(draft: LayoutDraft) -> dict[str, list[int]]:
    """The columns whose rows in the table of machines name one stage."""
    groups: dict[str, list[int]] = {}
    spellings: dict[str, str] = {}
    columns = Names(draft.instance.machine_names, units=True)
    for column, stage in enumerate(draft.stages):
        name = name_in(stage.machines[0].row, "stage")
        found = columns.find(name) if name else column
        name = (
            spellings.setdefault(stage_key(stage.machines[0].row), name)
            if found is None
            else columns.names[found]
        )
        groups.setdefault(name, []).append(column)
    return groups
