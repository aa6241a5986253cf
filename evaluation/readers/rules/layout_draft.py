"""The stages and machines of a shop while its rules are being read."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import Cell, InstanceData, make_instance
from flowshop.evaluation.model.layout import Machine, Stage, StageLayout
from flowshop.evaluation.readers.side_tables.names import Names


@dataclass(frozen=True)
class MachineDraft:
    """A machine, with what the table of machines says of it."""

    name: str
    column: int  # of its times in the instance
    row: dict[str, Cell] = field(default_factory=dict)  # by field, as in "count" or "shifts"


@dataclass
class StageDraft:
    """A stage whose machines may still change."""

    name: str
    machines: list[MachineDraft]


class LayoutDraft:
    """What every key's reader is given: the instance, the clock, and the stages as they now stand.

    At first each column of times is a stage of one machine. The keys that are read first regroup them.
    """

    def __init__(
        self,
        instance: InstanceData,
        settings: Collection[str],
        start: str | None = None,
        unit: str | None = None,
    ) -> None:
        self.instance = instance
        self.settings = settings  # the `line.*` keys that are set, or that the workbook's sheets supply
        self.start = start  # of the schedule, as `clock.start` gives it
        self.unit = instance.unit or unit
        self.column_names = Names(instance.machine_names, units=True)
        self.stages = [
            StageDraft(name, [MachineDraft(name, column)])
            for column, name in enumerate(instance.machine_names)
        ]

    @property
    def machines(self) -> list[MachineDraft]:
        """The machines of all stages, in the order in which rules number them."""
        return [machine for stage in self.stages for machine in stage.machines]

    def layout(self) -> StageLayout:
        """Return the stages and machines as they now stand."""
        return StageLayout(
            tuple(
                Stage(stage.name, tuple(Machine(each.name, each.column) for each in stage.machines))
                for stage in self.stages
            )
        )

    def instance_by_stage(self) -> InstanceData:
        """Return an instance whose columns are named after the stages. Its times only show their size."""
        instance = self.instance
        if len(self.stages) == instance.machines:
            return instance
        return make_instance(
            instance.times[:, : len(self.stages)],
            name=instance.name,
            job_names=instance.job_names,
            machine_names=[stage.name for stage in self.stages],
            unit=instance.unit,
        )

    def machines_named(self, name: str, place: str) -> list[int]:
        """Return the machines of the stage, the column or the machine with that name. Raises InputError."""
        return pick_machines(self.instance, self.layout(), name, place)


def pick_machines(instance: InstanceData, layout: StageLayout, name: str, place: str) -> list[int]:
    """Return the machines of the stage, the column or the machine with that name. Raises InputError."""
    stages = [stage.name for stage in layout.stages]
    machines = [machine.name for machine in layout.machines]
    for names, index_by_machine in (
        (stages, layout.stage_of),
        (instance.machine_names, layout.columns),
        (machines, np.arange(len(machines))),
    ):
        if (found := Names(names, units=True).find(name)) is not None:
            return np.flatnonzero(index_by_machine == found).tolist()
    known = listing([repr(each) for each in dict.fromkeys([*stages, *instance.machine_names, *machines])], 20)
    raise InputError(f"{place}: {instance.name} has no stage or machine {name!r}. It has {known}.")
