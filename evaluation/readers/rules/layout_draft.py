"""The stages and their machines, as the rules are read against them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from flowshop.evaluation.errors import InputError, counted, listing
from flowshop.evaluation.model.instance import Cell, InstanceData, make_instance
from flowshop.evaluation.model.layout import Machine, Stage, StageLayout
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.rules.settings import Setting, read_setting

_FLAGS = {"true": True, "yes": True, "y": True, "x": True, "1": True}
_FLAGS |= {"false": False, "no": False, "n": False, "0": False}


@dataclass(frozen=True)
class MachineDraft:
    name: str
    column: int  # of its times in the instance
    row: dict[str, Cell] = field(default_factory=dict)  # what the table of machines says of it


@dataclass
class StageDraft:
    name: str
    machines: list[MachineDraft]


class LayoutDraft:
    """At first each column is a stage of one machine. The rules that are read first regroup them."""

    def __init__(self, instance: InstanceData, start: str | None = None, unit: str | None = None) -> None:
        self.instance, self.start, self.unit = instance, start, instance.unit or unit
        self.stages = [
            StageDraft(name, [MachineDraft(name, at)]) for at, name in enumerate(instance.machine_names)
        ]

    @property
    def machines(self) -> list[MachineDraft]:
        return [machine for stage in self.stages for machine in stage.machines]

    @property
    def columns(self) -> Ticks:
        return np.array([machine.column for machine in self.machines], np.int64)

    @property
    def stage_of(self) -> Ticks:
        return np.repeat(np.arange(len(self.stages)), [len(stage.machines) for stage in self.stages])

    @property
    def first(self) -> Ticks:
        """Each stage's first machine, and then the number of machines."""
        return np.cumsum([0, *(len(stage.machines) for stage in self.stages)])

    def finish(self) -> StageLayout:
        """Return the stages and machines as they now stand."""
        return StageLayout(
            tuple(
                Stage(stage.name, tuple(Machine(each.name, each.column) for each in stage.machines))
                for stage in self.stages
            )
        )

    def staged(self) -> InstanceData:
        """The instance with a column for each stage, for the readers of tables by stage."""
        instance = self.instance
        if len(self.stages) == instance.machines:
            return instance
        times, names = instance.times[:, : len(self.stages)], [stage.name for stage in self.stages]
        return make_instance(
            times, name=instance.name, job_names=instance.job_names, machine_names=names, unit=instance.unit
        )

    def pick(self, name: str, place: str) -> list[int]:
        """Return the machines of the stage, the column or the machine with that name."""
        return pick_machines(self.instance, self.finish(), name, place)

    def cells(self, key: str, value: object, role: str, *, count: int | None = None) -> list[Cell | None]:
        """Each machine's setting, as typed or else from its row. Typed is one, one a stage, or by name."""
        place, cells = f"line.{key}", [machine.row.get(role) for machine in self.machines]
        count = len(self.stages) if count is None else count
        for machines, text in (
            self._spread(read_setting(value, place), place, count) if value is not None else ()
        ):
            if not isinstance(text, str):
                raise InputError(f"{place} has a list within a list: {text}.")
            for machine in machines:
                cells[machine] = Cell(text, place)
        return cells

    def flags(self, key: str, value: object, default: bool) -> list[bool]:
        """For each machine. Typed is true or false, the names for which it is true, or either by name."""
        setting = value if value is None else read_setting(value, f"line.{key}")
        if isinstance(setting, str) and setting.lower() not in _FLAGS:
            setting = [setting]
        if isinstance(setting, list) and not {*map(str.lower, map(str, setting))} & {"true", "false"}:
            chosen = {at for name in setting for at in self.pick(str(name), f"line.{key}")}
            return [at in chosen for at in range(len(self.machines))]
        return [default if cell is None else _flag(cell) for cell in self.cells(key, setting, key)]

    def _spread(self, setting: Setting, place: str, count: int) -> Iterator[tuple[list[int], object]]:
        stage_of = self.stage_of
        if isinstance(setting, dict):
            picks = [(self.pick(name, place), each) for name, each in setting.items()]
            yield from sorted(picks, key=lambda pick: -len(pick[0]))  # a machine's own beats its stage's
        elif isinstance(setting, str):
            yield np.flatnonzero(stage_of < count).tolist(), setting
        elif len(setting) == count:
            yield from ((np.flatnonzero(stage_of == at).tolist(), each) for at, each in enumerate(setting))
        else:
            names = listing([repr(stage.name) for stage in self.stages[:count]], 12)
            raise InputError(
                f"{place} lists {counted(len(setting), 'value')}, but needs {count}: for {names}."
            )


def _flag(cell: Cell) -> bool:
    if (word := cell.text.lower().removesuffix(".0")) not in _FLAGS:
        raise InputError(f"{cell.place}: found {cell.text!r}, but it must be true or false, yes or no.")
    return _FLAGS[word]


def pick_machines(instance: InstanceData, layout: StageLayout, name: str, place: str) -> list[int]:
    """Return the machines of the stage, the column or the machine with that name. Raises InputError."""
    stages = [stage.name for stage in layout.stages]
    machines = [machine.name for machine in layout.machines]
    for names, owners in (
        (stages, layout.stage_of),
        (instance.machine_names, layout.columns),
        (machines, range(len(machines))),
    ):
        if (found := Names(names, units=True).find(name)) is not None:
            return [machine for machine, owner in enumerate(owners) if owner == found]
    known = listing([repr(each) for each in dict.fromkeys([*stages, *instance.machine_names, *machines])], 20)
    raise InputError(f"{place}: {instance.name} has no stage or machine {name!r}. It has {known}.")
