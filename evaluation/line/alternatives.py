"""`line.alternatives`: several columns are the machines of one stage, each with its own times."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation import readers
from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.line.equipment import name_in, stage_key
from flowshop.evaluation.line.rule import Facts, Mask, Rule
from flowshop.evaluation.line.site import Site, Stage
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Numbers, Ticks
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.plant import Plant

_EXAMPLE = "{Oven:[Old oven,New oven]}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Alternatives(Rule):
    key, takes, regroups, overtakes, planted = "alternatives", (str,), True, True, True

    stages: Ticks  # of each column
    barred: NDArray[np.bool_]  # [job, column]: its time was left blank

    @classmethod
    def read(cls, site: Site, value: object) -> Self | None:
        """A stage stands where its first column does."""
        instance, grouped = site.instance, dict[str, Stage]()
        groups = _typed(site, value) if value is not None else _listed(site)
        for name, columns in groups.items():
            grouped[name] = Stage(name, [each for at in columns for each in site.stages[at].machines])
        firsts = {min(columns): grouped[name] for name, columns in groups.items()}
        taken = {column for columns in groups.values() for column in columns}
        site.stages = [
            firsts.get(at, x) for at, x in enumerate(site.stages) if at in firsts or at not in taken
        ]
        names = [stage.name for stage in site.stages]
        if twice := [name for name in groups if names.count(name) > 1]:
            raise InputError(
                f"The stage {twice[0]!r} has the name of a column that is not among its machines."
            )
        shared = [column for columns in groups.values() if len(columns) > 1 for column in columns]
        if not shared and value is None:
            return None
        barred, stages = np.zeros(instance.times.shape, bool), np.zeros(instance.machines, np.int64)
        if instance.blanks is not None:
            barred[:, shared] = instance.blanks[:, shared]
        stages[site.columns] = site.stage_of
        return cls(stages=stages, barred=barred)

    def __str__(self) -> str:
        return "a choice of machines"

    def identity(self) -> tuple[Numbers, ...]:
        return self.stages, self.barred

    def equip(self, plant: Plant, site: Site) -> Plant:
        """After `Skip`, which bars a machine with no time at a stage that the job does visit."""
        times, instance = np.where(self.barred[:, site.columns], -1, plant.times), site.instance
        most = np.maximum.reduceat(times, plant.first[:-1], axis=1)
        if len(untimed := np.argwhere((most < 0) & plant.visits.T)):
            job, stage = untimed[0]
            raise InputError(
                f"The job {instance.job_names[job]!r} has a time on no machine of "
                f"{site.stages[stage].name!r}. Give it one, or set line.skip=true if it does not go there."
            )
        if len(zeros := np.argwhere((plant.times == 0) & (times == 0) & (most[:, site.stage_of] > 0))):
            pairs = [f"{instance.job_names[job]!r} on {site.machines[at].name!r}" for job, at in zeros[:4]]
            text = f"A time of 0 means that the job needs no time there: {listing(pairs, 4, len(zeros))}."
            warn(Topic.ZERO_TIME, text, remedy="If it cannot use the machine, leave it blank.")
        return plant._replace(times=times)

    def broken(self, facts: Facts) -> Mask:
        return self.barred[np.arange(len(self.barred))[:, None], facts.site.columns[facts.machine]]


def ask_about_either(instance: InstanceData) -> None:
    """For a file in which each job uses one of several machines, while no rule says what that means."""
    if not instance.either:
        return
    groups = [[instance.machine_names[at] for at in group] for group in instance.either]
    stages = [readers.shared_name(group) or " or ".join(map(readers.bare_name, group)) for group in groups]
    stages = [
        f"{x} stage {at}" if stages.count(x) > 1 or x in instance.machine_names else x
        for at, x in enumerate(stages, 1)
    ]
    listed = (
        f"{readers.typed(x)}:[{','.join(map(readers.typed, own))}]"
        for x, own in zip(stages, groups, strict=True)
    )
    choice = readers.setting("line.alternatives", f"{{{','.join(listed)}}}")
    raise InputError(
        f"{instance.name}: no job uses more than one of {listing(list(map(repr, groups[0])))}. If they "
        "work side "
        f"by side, set {choice}, or line.skip=true. If every job queues at each in turn, set line.skip=false."
    )


def _typed(site: Site, value: object) -> dict[str, list[int]]:
    setting, groups = readers.read_setting(value, "line.alternatives"), dict[str, list[int]]()
    if not isinstance(setting, dict) or not all(isinstance(x, list) and x for x in setting.values()):
        raise InputError(f"line.alternatives takes each stage's columns, as in {_EXAMPLE}; found {value!r}.")
    seen = set[int]()
    for stage, names in setting.items():
        for name in map(str, names):
            column = site.machines[site.pick(name, "line.alternatives")[0]].column
            if column in seen:
                raise InputError(f"line.alternatives names {name!r} twice; a machine is of one stage.")
            groups.setdefault(stage, []).append(column)
            seen.add(column)
    return groups


def _listed(site: Site) -> dict[str, list[int]]:
    """The columns whose rows in the table of machines name one stage."""
    groups: dict[str, list[int]] = {}
    spellings: dict[str, str] = {}
    columns = readers.Names(site.instance.machine_names, units=True)
    for column, stage in enumerate(site.stages):
        name = name_in(stage.machines[0].row, "stage")
        found = columns.find(name) if name else column
        name = (
            spellings.setdefault(stage_key(stage.machines[0].row), name)
            if found is None
            else columns.names[found]
        )
        groups.setdefault(name, []).append(column)
    return groups
