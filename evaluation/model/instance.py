"""The jobs to schedule, in the user's own units and names."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple, Self

from numpy.typing import ArrayLike

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.limits import check_size
from flowshop.evaluation.model.numbers import Mask, Numbers, Ticks, as_numbers
from flowshop.evaluation.model.parse_report import ParseReport
from flowshop.evaluation.notices import Notice


@dataclass(frozen=True, eq=False)
class Setups:
    """Changeover times between groups of jobs. A group is one job or a product family."""

    groups: Ticks  # the group of each job, from 0
    times: Numbers  # [machine, group before, group after]; a single matrix serves every machine


class Cell(NamedTuple):
    """A setting as it was written, in a table or on the command line."""

    text: str
    place: str  # as a message names it
    heading: str = ""


# The table of machines. Each row maps a role, such as "count" or "shifts", to its cell.
Equipment = Sequence[dict[str, Cell]]


class SheetUse(Enum):
    """What becomes of a sheet beside the orders, unless its `line.*` key is set."""

    READ = "read"
    ASK = "asked about"
    WARN = "left out with a warning"


class SideSheet(NamedTuple):
    """A sheet beside the orders that could change the plan. It is read once the `line.*` keys are known."""

    name: str
    path: str  # of the workbook, as it was typed
    origin: str  # the workbook and the sheet, as messages name them
    setting: str  # the `line.*` key for its kind of table; empty if its kind is unknown
    use: SheetUse
    rows: Sequence[tuple[int, Sequence[str]]] = ()  # each row's number and cells, if the sheet is to be read
    length: int = 0  # the number of its last row


@dataclass(frozen=True, eq=False, repr=False)
class InstanceData:
    """The jobs, their times, and whatever else their file said. `make_instance` checks and builds one.

    Users get it as its subclass `Instance`, whose constructor can also read a table of machines.
    """

    name: str
    times: Numbers  # [job, machine]
    job_names: tuple[str, ...]
    machine_names: tuple[str, ...]
    release: Numbers | None = None
    due: Numbers | None = None
    weights: Numbers | None = None
    families: tuple[str, ...] | None = None
    blanks: Mask | None = None  # which times were left blank, and stand as 0
    unit: str | None = None  # of the times, where the file or clock.unit names one

    # What the same file says about the shop. The `line.*` keys turn it into rules.
    equipment: Equipment = ()
    setups: Setups | None = None
    side_sheets: tuple[SideSheet, ...] = ()
    date_order: str | None = None  # `columns.dates`, which also holds for the dates in tables of shifts
    alternatives: Mapping[str, Sequence[int]] = field(default_factory=dict)  # by step: its machines
    either: Sequence[Sequence[int]] = ()  # sets of machines of which each job uses only one

    # For reports. No search reads these.
    details: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the file's other columns, by heading
    due_texts: Mapping[int, str] = field(default_factory=dict)  # by job: a due day as typed, or "" for none
    report: ParseReport = field(default_factory=ParseReport)
    notices: tuple[Notice, ...] = ()  # the warnings that reading the file gave

    @property
    def jobs(self) -> int:
        return int(self.times.shape[0])

    @property
    def machines(self) -> int:
        """The number of columns of times."""
        return int(self.times.shape[1])

    def sheets_for(self, setting: str) -> list[SideSheet]:
        """Return the sheets that supply a `line.*` key which is not set, or that must be asked about."""
        return [
            each for each in self.side_sheets if each.setting == setting and each.use is not SheetUse.WARN
        ]

    @property
    def has_machine_table(self) -> bool:
        """Whether a table of machines came with the instance."""
        return bool(self.equipment or self.sheets_for("machines"))

    @property
    def describes_shop(self) -> bool:
        """Whether its file says anything about the machines that the `line.*` keys would turn into a rule."""
        return bool(self.equipment or self.setups or self.side_sheets or self.either or self.alternatives)

    @classmethod
    def from_fields(cls, fields: Mapping[str, Any]) -> Self:
        """Return an instance with these fields, as they are. A subclass's constructor is not called."""
        instance = cls.__new__(cls)
        InstanceData.__init__(instance, **fields)
        return instance

    def replace(self, **changes: Any) -> Self:
        """Return a copy with other values for some fields."""
        return self.from_fields(vars(self) | changes)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.jobs} jobs, {self.machines} machines>"


def make_instance(
    times: ArrayLike,
    *,
    name: str = "instance",
    job_names: Iterable[object] | None = None,
    machine_names: Iterable[object] | None = None,
    release: ArrayLike | None = None,
    due: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    families: Iterable[object] | None = None,
    **further: Any,
) -> InstanceData:
    """Check the numbers and names of an instance, and return it. Raises InputError.

    `further` has any other fields of `InstanceData`, which are taken as they are.
    """
    numbers = as_numbers(times, "Processing times")
    if numbers.ndim != 2:
        raise InputError(f"Processing times must be jobs by machines; found shape {numbers.shape}.")
    jobs, machines = numbers.shape
    check_size(jobs, machines)
    return InstanceData(
        name=name,
        times=numbers,
        job_names=_names(job_names, jobs, "job", prefix=""),
        machine_names=_names(machine_names, machines, "machine", prefix="M"),
        release=_one_for_each_job(release, jobs, "Release dates"),
        due=_one_for_each_job(due, jobs, "Due dates", negative=True),
        weights=_one_for_each_job(weights, jobs, "Weights"),
        families=_families(families, jobs),
        **further,
    )


def _one_for_each_job(
    values: ArrayLike | None, jobs: int, what: str, *, negative: bool = False
) -> Numbers | None:
    if values is None:
        return None
    numbers = as_numbers(values, what, negative=negative)
    if numbers.shape != (jobs,):
        raise InputError(f"{what}: found shape {numbers.shape} for {jobs} jobs; give one a job.")
    return numbers


def _families(given: Iterable[object] | None, jobs: int) -> tuple[str, ...] | None:
    if given is None:
        return None
    families = tuple(map(str, given))
    if len(families) != jobs:
        raise InputError(f"Found {len(families)} families for {jobs} jobs; give one a job.")
    return families


def _names(given: Iterable[object] | None, count: int, what: str, prefix: str) -> tuple[str, ...]:
    """Return the given names once they are known to differ, or else the numbers from 1 behind `prefix`."""
    if given is None:
        return tuple(f"{prefix}{number}" for number in range(1, count + 1))
    names = tuple(map(str, given))
    if len(names) != count:
        raise InputError(f"Found {len(names)} {what} names for {count} {what}s.")
    name, uses = Counter(names).most_common(1)[0]
    if uses > 1:
        raise InputError(f"The {what} name {name!r} is used {uses} times; each {what} needs its own.")
    return names
