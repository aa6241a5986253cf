"""The jobs to schedule, in the user's own units and names."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop.evaluation.account import Account
from flowshop.evaluation.errors import InputError, LimitError

MAX_JOBS = 20_000
MAX_MACHINES = 1_000
MAX_OPERATIONS = 4_000_000
LARGEST_VALUE = 2**62  # of an objective, in ticks
LIMITS = f"the limits of {MAX_JOBS:,} jobs, {MAX_MACHINES:,} machines and {MAX_OPERATIONS:,} operations"

# int64, or float64 where there are decimals: a float stands for the shortest decimal that prints it.
Numbers = NDArray[Any]
Ticks = NDArray[np.int64]  # the same, scaled to whole numbers


def fits_limits(jobs: int, machines: int) -> bool:
    return jobs <= MAX_JOBS and machines <= MAX_MACHINES and jobs * machines <= MAX_OPERATIONS


def check_size(jobs: int, machines: int) -> None:
    """Refuse a size past the limits. Call it before allocating for that size."""
    if jobs < 1 or machines < 1:
        raise InputError(f"An instance needs a job and a machine; found {jobs} jobs and {machines} machines.")
    if not fits_limits(jobs, machines):
        raise LimitError(f"{jobs:,} jobs by {machines:,} machines is past {LIMITS}.")


def as_numbers(values: ArrayLike, what: str, *, negative: bool = False) -> Numbers:
    """A read-only copy as finite numbers. `what` names them in errors."""
    try:
        found = np.array(values)
        if found.dtype == object:
            found = np.array(found.tolist())
        if found.dtype.kind in "bcmM":
            raise TypeError(f"found {found.dtype}")
        if found.dtype.kind == "f" and found.dtype.itemsize < 8:
            found = found.astype(str)  # float32's 0.1 must not become 0.10000000149
        numbers = found if found.dtype.kind in "iu" else found.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must be numbers, in rows of equal length: {error}.") from None
    for wrong, needed in (
        (~np.isfinite(numbers), "a finite number"),
        ((numbers < 0) & (not negative), "0 or more"),
        (np.abs(numbers) >= 2**62, "below 2^62"),
    ):
        if wrong.any():
            place = np.argwhere(np.atleast_1d(wrong))[0]
            where = ", ".join(
                f"{axis} {at + 1}" for axis, at in zip(("row", "column"), place[-2:], strict=False)
            )
            raise InputError(f"{what}, {where}: found {numbers[wrong].flat[0]}, but it must be {needed}.")
    if (numbers == np.rint(numbers)).all() or numbers.dtype.kind in "iu":
        numbers = numbers.astype(np.int64)
    numbers.flags.writeable = False
    return numbers


@dataclass(frozen=True, eq=False)
class Setups:
    """Changeover times between groups of jobs. A group is one job or a product family."""

    groups: NDArray[np.int64]  # the group of each job, from 0
    times: Numbers  # [machine, group before, group after]; a single matrix serves every machine


class Cell(NamedTuple):
    """A setting as it was written."""

    text: str
    place: str  # as a message names it
    heading: str = ""


Equipment = list[dict[str, Cell]]  # a row for each machine, by the roles in readers/rules/equipment.py


class Instance:
    """Processing times, jobs by machines: an array, lists, or a DataFrame, whose labels are kept.

    `release`, `due`, `weights` and `families` have one entry a job. `equipment` has a row for each machine,
    as a workbook's sheet does. With it, or with `blanks`, a time may be None or NaN, as in an empty cell.

    >>> Instance([[3, 6, 2], [5, 1, 4]], job_names=["A", "B"])
    <Instance 'instance': 2 jobs, 3 machines>
    """

    def __init__(
        self,
        times: ArrayLike,
        *,
        name: str = "instance",
        job_names: Iterable[object] | None = None,
        machine_names: Iterable[object] | None = None,
        release: ArrayLike | None = None,
        due: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        families: Iterable[object] | None = None,
        equipment: object = None,
        blanks: bool = False,
    ) -> None:
        self.name = name
        self.blanks: NDArray[np.bool_] | None = None  # which times were left blank, and stand as 0
        self.equipment: Equipment = []
        filled = times
        if equipment is not None:
            from flowshop.evaluation.readers import equipment_from  # the readers need this module

            self.equipment = equipment_from(equipment)
        if blanks or self.equipment:
            cells = np.array(times, object)
            self.blanks = np.vectorize(lambda x: str(x) in ("None", "nan", "<NA>"), otypes=[bool])(cells)
            filled = np.where(self.blanks, 0, cells)
        self.times = as_numbers(filled, "Processing times")
        if self.times.ndim != 2:
            raise InputError(f"Processing times must be jobs by machines; found shape {self.times.shape}.")
        self.jobs: int = self.times.shape[0]
        self.machines: int = self.times.shape[1]
        check_size(self.jobs, self.machines)
        job_names = _frame_labels(times, "index") if job_names is None else job_names
        machine_names = _frame_labels(times, "columns") if machine_names is None else machine_names
        self.job_names = _names(job_names, self.jobs, "job", "")
        self.machine_names = _names(machine_names, self.machines, "machine", "M")
        self.release = self._for_each_job(release, "Release dates")
        self.due = self._for_each_job(due, "Due dates", negative=True)
        self.weights = self._for_each_job(weights, "Weights")
        self.families = None if families is None else tuple(map(str, families))
        if self.families is not None and len(self.families) != self.jobs:
            raise InputError(f"Found {len(self.families)} families for {self.jobs} jobs; give one a job.")
        # Set by the readers.
        self.setups: Setups | None = None  # changeovers that the instance's own file holds
        self.setups_sheet: str | None = None  # the same, in a workbook that has `equipment`
        self.reading = ""  # how the file was read, in a sentence for the user
        self.account = Account()  # the same in full
        self.warnings: list[str] = []
        self.unit: str | None = None  # of the times, where the file or clock.unit names one
        self.details: dict[str, Sequence[str]] = {}  # the file's other columns, by heading
        self.due_texts: dict[int, str] = {}  # by job: a due date that is a whole day, or "" for none
        self.either: list[list[int]] = []  # sets of machines of which each job uses one

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.jobs} jobs, {self.machines} machines>"

    def _for_each_job(self, values: ArrayLike | None, what: str, *, negative: bool = False) -> Numbers | None:
        if values is None:
            return None
        numbers = as_numbers(values, what, negative=negative)
        if numbers.shape != (self.jobs,):
            raise InputError(f"{what}: found shape {numbers.shape} for {self.jobs} jobs; give one a job.")
        return numbers


def fingerprint(*arrays: Numbers | None) -> str:
    """A hash of numbers and their shapes that is the same on every platform."""
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(b"none" if array is None else f"{array.shape}{array.dtype.kind}".encode())
        if array is not None:
            digest.update(array.astype(array.dtype.newbyteorder("<")).tobytes())
    return digest.hexdigest()[:16]


def _frame_labels(times: object, axis: str) -> Iterable[object] | None:
    """A DataFrame's labels, unless they are pandas' own count from 0."""
    if not hasattr(times, "columns") or not hasattr(times, axis):
        return None
    labels = getattr(times, axis)
    counted = getattr(labels, "name", None) is None and list(labels) == list(range(len(labels)))
    return None if counted else list(labels)


def _names(given: Iterable[object] | None, count: int, what: str, prefix: str) -> tuple[str, ...]:
    if given is None:
        return tuple(f"{prefix}{number}" for number in range(1, count + 1))
    names = tuple(map(str, given))
    if len(names) != count:
        raise InputError(f"Found {len(names)} {what} names for {count} {what}s.")
    name, uses = Counter(names).most_common(1)[0]
    if uses > 1:
        raise InputError(f"The {what} name {name!r} is used {uses} times; each {what} needs its own.")
    return names
