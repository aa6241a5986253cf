"""The stages of a shop, and the machines of each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Ticks


@dataclass(frozen=True)
class Machine:
    name: str
    column: int  # of its times in the instance. Identical machines share one


@dataclass(frozen=True)
class Stage:
    """One step of every job's way through the shop. A job uses one of its machines."""

    name: str
    machines: tuple[Machine, ...]


@dataclass(frozen=True)
class StageLayout:
    """The stages in the order in which jobs take them. Machines are numbered from 0, stage after stage."""

    stages: tuple[Stage, ...]

    @cached_property
    def machines(self) -> tuple[Machine, ...]:
        return tuple(machine for stage in self.stages for machine in stage.machines)

    @property
    def columns(self) -> Ticks:
        """Each machine's column of times in the instance."""
        return np.array([machine.column for machine in self.machines], np.int64)

    @property
    def stage_of(self) -> Ticks:
        """Each machine's stage."""
        return np.repeat(np.arange(len(self.stages)), [len(stage.machines) for stage in self.stages])

    @property
    def first(self) -> Ticks:
        """Each stage's first machine, and then the number of machines."""
        return np.cumsum([0, *(len(stage.machines) for stage in self.stages)])


def plain_layout(instance: InstanceData) -> StageLayout:
    """Return the layout in which each column of times is a stage with one machine."""
    names = instance.machine_names
    return StageLayout(tuple(Stage(name, (Machine(name, column),)) for column, name in enumerate(names)))
