"""`line.alternatives`: several columns are the machines of one stage."""

import numpy as np

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.rules import Alternatives
from flowshop.evaluation.readers.cells.measures import bare_name
from flowshop.evaluation.readers.messages import setting as as_override
from flowshop.evaluation.readers.messages import typed
from flowshop.evaluation.readers.rules.keys.machines import stage_key
from flowshop.evaluation.readers.rules.layout_draft import LayoutDraft, StageDraft
from flowshop.evaluation.readers.rules.machine_table import name_in
from flowshop.evaluation.readers.rules.settings import read_setting
from flowshop.evaluation.readers.tables.alternatives import shared_name

_EXAMPLE = "{Oven:[Old oven,New oven]}"

Groups = dict[str, list[int]]  # the columns of each stage, by its name


def read_alternatives(draft: LayoutDraft, value: object) -> Alternatives | None:
    """Join columns into stages, as `value` or else the table of machines says, and return the rule."""
    instance = draft.instance
    groups = _groups_in_table(draft) if value is None else _typed_groups(draft, value)
    groups = _with_shared_steps(groups, instance, are_typed=value is not None)
    _regroup(draft, groups)
    shared = [column for columns in groups.values() if len(columns) > 1 for column in columns]
    if not shared and value is None:
        return None
    barred = np.zeros(instance.times.shape, bool)
    if instance.blanks is not None:
        barred[:, shared] = instance.blanks[:, shared]
    layout = draft.layout()
    stages = np.zeros(instance.machines, np.int64)
    stages[layout.columns] = layout.stage_of
    return Alternatives(stages=stages, barred=barred)


def _with_shared_steps(groups: Groups, instance: InstanceData, *, are_typed: bool) -> Groups:
    """Return the groups with the machines that the instance's file lists under one step.

    Where the user has put some of a step's machines in a stage, the rest join the first such stage.
    """
    stages = {
        name: list(columns)
        for name, columns in groups.items()
        if are_typed or len(columns) > 1 or name != instance.machine_names[columns[0]]
    }
    stage_of = {column: name for name, columns in stages.items() for column in columns}
    for name, columns in instance.alternatives.items():
        stage = next((stage_of[column] for column in columns if column in stage_of), name)
        stages.setdefault(stage, []).extend(column for column in columns if column not in stage_of)
    return stages


def _regroup(draft: LayoutDraft, groups: Groups) -> None:
    """Replace the stages of each group's columns by one stage, which stands where the first of them did."""
    stages = dict(enumerate(draft.stages))
    for name, columns in groups.items():
        machines = [machine for column in columns for machine in stages.pop(column).machines]
        stages[min(columns)] = StageDraft(name, machines)
    draft.stages = [stages[column] for column in sorted(stages)]
    names = [stage.name for stage in draft.stages]
    for name in groups:
        if names.count(name) > 1:
            raise InputError(f"The stage {name!r} has the name of a column that is not among its machines.")


def _typed_groups(draft: LayoutDraft, value: object) -> Groups:
    """Return the stages that the value of `line.alternatives` gives."""
    setting = read_setting(value, "line.alternatives")
    if not isinstance(setting, dict) or not all(
        isinstance(names, list) and names for names in setting.values()
    ):
        raise InputError(f"line.alternatives takes each stage's columns, as in {_EXAMPLE}; found {value!r}.")
    groups: Groups = {}
    seen = set[int]()
    for stage, names in setting.items():
        for name in map(str, names):
            column = draft.machines[draft.machines_named(name, "line.alternatives")[0]].column
            if column in seen:
                raise InputError(f"line.alternatives names {name!r} twice; a machine is of one stage.")
            groups.setdefault(stage, []).append(column)
            seen.add(column)
    return groups


def _groups_in_table(draft: LayoutDraft) -> Groups:
    """Return the stages that the table of machines gives. A column with none is a stage by itself."""
    groups: Groups = {}
    first_spellings: dict[str, str] = {}
    columns = draft.column_names
    for column, stage in enumerate(draft.stages):
        row = stage.machines[0].row
        name = name_in(row, "stage", columns)
        named_column = columns.find(name) if name else column
        if named_column is None:
            name = first_spellings.setdefault(stage_key(row, columns), name)
        else:
            name = columns.names[named_column]
        groups.setdefault(name, []).append(column)
    return groups


def ask_about_either(instance: InstanceData) -> None:
    """Raise InputError if each job uses only one of several machines, since no rule says what that means."""
    if not instance.either:
        return
    groups = [[instance.machine_names[column] for column in group] for group in instance.either]
    stages = zip(_suggest_stage_names(groups, instance), groups, strict=True)
    listed = ",".join(f"{typed(stage)}:[{','.join(map(typed, machines))}]" for stage, machines in stages)
    choice = as_override("line.alternatives", f"{{{listed}}}")
    raise InputError(
        f"{instance.name}: no job uses more than one of {listing(list(map(repr, groups[0])))}. If they work "
        f"side by side, set {choice}, or line.skip=true. If every job queues at each in turn, set "
        "line.skip=false."
    )


def _suggest_stage_names(groups: list[list[str]], instance: InstanceData) -> list[str]:
    """Return a name for each group of machines that no other group and no column has."""
    names = [shared_name(group) or " or ".join(map(bare_name, group)) for group in groups]
    return [
        f"{name} stage {number}" if names.count(name) > 1 or name in instance.machine_names else name
        for number, name in enumerate(names, 1)
    ]
