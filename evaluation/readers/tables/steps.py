"""Read the step numbers in a table with one row an operation. Machines under one number are alternatives."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import FILLERS, core_words, role_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_number, rough
from flowshop.evaluation.readers.cells.words import PROCESSES, WORDS, name_set, phrase_of, words_of
from flowshop.evaluation.readers.error_cells import refuse_errors_in
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import quote, quoted, setting, typed
from flowshop.evaluation.readers.tables.alternatives import shared_name
from flowshop.evaluation.readers.tables.roles import ORDER_WORDS, Roles, has_repeats

Indices = NDArray[np.int64]
# What a column of numbers may be, from the surest source of the order to the least sure.
SEQUENCE, OPERATION_NUMBER, OTHER_NUMBER = range(3)
_CODED = re.compile(r"[^\W\d]{1,12}[-. ]{0,2}(\d{1,9})")  # OP10, Step 2
_LETTERED = re.compile(r"(\d{1,4})[-. ]?[a-zA-Z]?")  # 10, 10a
_OPERATION = WORDS["step"] | WORDS["operation number"]


class Visits(NamedTuple):
    """The job and the machine of each row, as indices into their names."""

    jobs: list[str]
    machines: list[str]
    job_of: Indices
    machine_of: Indices


class Steps(NamedTuple):
    """A column that numbers the steps of each job."""

    column: Column
    numbers: NDArray[np.float64]  # of each row
    kind: int  # SEQUENCE, OPERATION_NUMBER or OTHER_NUMBER


def step_kind(heading: str) -> int | None:
    """Return what a heading says that its numbers are, or None if they are no steps."""
    core = core_words(heading, FILLERS | name_set("routing process job da do číslo номер"))
    role = role_of(heading)
    rest = " ".join(word for word in core if word not in _OPERATION)
    if {" ".join(core), rest} & (WORDS["sequence"] | WORDS["stage of a line"]):
        return SEQUENCE
    if core and rest in ORDER_WORDS and rest != " ".join(core):
        return SEQUENCE  # "Operation order"
    if role == "step" or WORDS["operation number"] & {" ".join(core), phrase_of(heading)}:
        return OTHER_NUMBER if {"id", "code"} & set(words_of(heading)) else OPERATION_NUMBER
    return OTHER_NUMBER if role in ("row number", "machine") or rest in ORDER_WORDS else None


def names_stages(column: Column) -> bool:
    """Return whether a column is headed "Stage" or "Step", so that it says where in the line a machine is."""
    return step_kind(column.heading) == SEQUENCE


def take_steps(roles: Roles, visits: Visits, hints: Hints) -> Steps | None:
    """Return the column that best numbers the steps, and leave out others that do. Raises InputError."""
    for column in roles.free:
        if step_kind(column.heading) in (SEQUENCE, OPERATION_NUMBER):
            refuse_errors_in(column, hints)
    found = [steps for column in roles.free if (steps := _read_steps(column, visits))]
    # One number for all of a job's rows is the job's own, unless it is the only step of the whole table.
    found = [steps for steps in found if _varies_within_jobs(steps, visits)] or _only_steps(
        found, roles, visits
    )
    if not found:
        return None

    def rank(steps: Steps) -> tuple[int, bool, bool]:
        return steps.kind, not has_repeats(steps.column), len(_tied_rows(steps.numbers, visits)) > 0

    best, *others = sorted(found, key=rank)
    roles.use(best.column, "order of the machines")
    for other in others:
        roles.leave(other.column, f"{best.column.name} gives the order of the machines")
        if other.kind != OTHER_NUMBER:
            _compare(best, other, visits, hints)
    return best


def _read_steps(column: Column, visits: Visits) -> Steps | None:
    """Return the numbers of a column that may hold steps. A blank has the number above it."""
    kind = step_kind(column.heading)
    if kind is None or (kind == OTHER_NUMBER and not has_repeats(column)):
        return None
    values = {
        cell: _step_number(cell, coded=kind != OTHER_NUMBER)
        for cell in set(column.cells)
        if not is_blank(cell)
    }
    if None in values.values():
        return None
    numbers = np.array(list(map(values.get, column.cells)), float)
    for row in np.flatnonzero(np.isnan(numbers)):
        if kind == OTHER_NUMBER or row == 0 or visits.job_of[row] != visits.job_of[row - 1]:
            return None
        numbers[row] = numbers[row - 1]
    return Steps(column, numbers, kind)


def _step_number(cell: str, *, coded: bool) -> float | None:
    if is_number(cell):
        return rough(cell)
    found = _CODED.fullmatch(cell) if coded else None
    return float(found[1]) if found else None


def _varies_within_jobs(steps: Steps, visits: Visits) -> bool:
    one_for_each_job = np.zeros(len(visits.jobs))
    one_for_each_job[visits.job_of] = steps.numbers
    return bool((one_for_each_job[visits.job_of] != steps.numbers).any())


def _only_steps(found: list[Steps], roles: Roles, visits: Visits) -> list[Steps]:
    """Return the columns that put all machines in one step. Unlike machines get a warning instead."""
    single = [
        steps for steps in found if role_of(steps.column.heading) == "step" and len(set(steps.numbers)) == 1
    ]
    if not single or _may_be_one_stage(visits.machines):
        return single
    roles.leave(single[0].column, "all its rows have one number")
    _warn_of_series([visits.machines], single[0].column)
    return []


def _may_be_one_stage(machines: Sequence[str]) -> bool:
    """Return whether machines may all do the same work, which "Saw" and "Drill" do not."""
    processes = {found[1] for name in machines if (found := PROCESSES.search(phrase_of(name)))}
    return len(processes) < 2 or bool(shared_name(machines))


def in_step_order(numbers: NDArray[np.float64], visits: Visits) -> Indices:
    """Return the rows job by job, and within a job by their numbers."""
    return np.lexsort((numbers, visits.job_of))


def _tied_rows(numbers: NDArray[np.float64], visits: Visits) -> Indices:
    """Return the pairs of rows that are of one job and have one number. More than two form a chain."""
    rows = in_step_order(numbers, visits)
    tied = (np.diff(visits.job_of[rows]) == 0) & (numbers[rows[1:]] == numbers[rows[:-1]])
    return np.column_stack([rows[:-1][tied], rows[1:][tied]])


def _compare(best: Steps, other: Steps, visits: Visits, hints: Hints) -> None:
    """Ask if only the `other` column shows alternatives, and warn if it has another order."""
    origin = best.column.grid.origin
    best_ties = _tied_rows(best.numbers, visits)
    other_ties = _tied_rows(other.numbers, visits)
    if len(other_ties) and not np.array_equal(best_ties, other_ties):
        raise InputError(
            f"{origin}: {other.column.name} has two machines of a job under one number, but "
            f"{best.column.name} does not. If they are alternatives, set {hints.ignoring(best.column)}. "
            f"If the job visits both, set {hints.ignoring(other.column)}."
        )
    rows = in_step_order(other.numbers, visits)
    if ((np.diff(visits.job_of[rows]) == 0) & (np.diff(best.numbers[rows]) < 0)).any():
        warn(
            Topic.MACHINE_ORDER,
            f"the machines were taken in the order of {best.column.name}, not of {other.column.name}.",
            place=origin,
            remedy=f"To follow the other, set {hints.ignoring(best.column)}.",
        )


def step_of_each_machine(steps: Steps, visits: Visits) -> NDArray[np.float64] | None:
    """Return each machine's step number if it is the same for all jobs, and else None."""
    numbers = np.zeros(len(visits.machines))
    numbers[visits.machine_of] = steps.numbers
    return numbers if (numbers[visits.machine_of] == steps.numbers).all() else None


def find_alternatives(
    steps: Steps | None, roles: Roles, visits: Visits, hints: Hints
) -> dict[str, list[int]]:
    """Return the machines of each stage that has several, by a name for the stage. Raises InputError."""
    if steps is None or steps.kind == OTHER_NUMBER:
        columns = roles.with_role("step", "machine") + ([steps.column] if steps else [])
        stages = _alternatives_by_name(columns, roles, visits, hints)
        if not stages and steps is None:
            _doubt_unknown_steps(roles, visits)
        return stages
    groups = _tied_machines(steps.numbers, visits)
    numbers = step_of_each_machine(steps, visits)
    if numbers is not None:  # a machine that no job lists beside another still belongs to its step
        groups = [
            np.flatnonzero(numbers == number).tolist()
            for number in sorted({numbers[group[0]] for group in groups})
        ]
    for group in groups:
        _check_one_step(group, steps, visits, hints)
    return _as_stages(groups, steps.column, visits, hints)


def _tied_machines(numbers: NDArray[np.float64], visits: Visits) -> list[list[int]]:
    """Return the groups of machines that are linked by sharing a step in some job."""
    group_of: dict[int, frozenset[int]] = {}
    for pair in np.unique(visits.machine_of[_tied_rows(numbers, visits)], axis=0).tolist():
        group = frozenset(pair).union(*(group_of.get(machine, ()) for machine in pair))
        group_of |= dict.fromkeys(group, group)
    return sorted(map(sorted, set(group_of.values())))


def _check_one_step(group: list[int], steps: Steps, visits: Visits, hints: Hints) -> None:
    """Raise InputError if a job has machines that are alternatives for others at two of its steps."""
    first_rows: dict[int, int] = {}
    for row in np.flatnonzero(np.isin(visits.machine_of, group)).tolist():
        first = first_rows.setdefault(int(visits.job_of[row]), row)
        if steps.numbers[first] != steps.numbers[row]:
            names = quoted([visits.machines[machine] for machine in group])
            raise InputError(
                f"{steps.column.place(row)}: {quote(visits.jobs[visits.job_of[row]])} has two steps on "
                f"{names}, which share a step in other jobs. Number the steps of all jobs alike. "
                f"If every job visits them all in turn, set {hints.ignoring(steps.column)}."
            )


def _alternatives_by_name(
    columns: Sequence[Column], roles: Roles, visits: Visits, hints: Hints
) -> dict[str, list[int]]:
    """Return the stages by one of the columns, where none surely numbers the steps.

    A job may well be milled on two machines in turn. So machines under one name are alternatives only if the
    heading says "Stage" or "Step", or if they are named alike. Others get a warning.
    """
    for column in columns:
        codes = {name: code for code, name in enumerate(set(map(fold, set(column.cells))))}
        if "" in codes or len(codes) < 2:
            continue
        code_of = {cell: codes[fold(cell)] for cell in set(column.cells)}
        groups = _tied_machines(np.array([code_of[cell] for cell in column.cells], float), visits)
        if not groups:
            continue
        names = [[visits.machines[machine] for machine in group] for group in groups]
        if names_stages(column) or all(map(shared_name, names)):
            roles.use(column, "stages")
            return _as_stages(groups, column, visits, hints)
        _warn_of_series(names, column)
    return {}


def _doubt_unknown_steps(roles: Roles, visits: Visits) -> None:
    """Warn of a column whose numbers rise along each job as steps do, and repeat.

    Either its heading is unknown, or it has steps such as 10a and 10b, which may be in series or a choice.
    """
    same_job = np.diff(visits.job_of) == 0
    unknown = roles.with_role(None, "remark")
    for column in roles.free:
        is_candidate = column in unknown or step_kind(column.heading) in (SEQUENCE, OPERATION_NUMBER)
        if not is_candidate or not all(map(_LETTERED.fullmatch, column.cells)):
            continue
        numbers = [float(_LETTERED.sub(r"\1", cell)) for cell in column.cells]
        steps = Steps(column, np.array(numbers), OTHER_NUMBER)
        rises = np.diff(steps.numbers)[same_job]
        if not rises.any() or rises.min() < 0 or step_of_each_machine(steps, visits) is None:
            continue
        if groups := _tied_machines(steps.numbers, visits):
            _warn_of_series([[visits.machines[machine] for machine in group] for group in groups], column)


def _warn_of_series(groups: Sequence[Sequence[str]], column: Column) -> None:
    stages = (f"Stage {number}:[{','.join(map(typed, names))}]" for number, names in enumerate(groups, 1))
    choice = setting("line.alternatives", f"{{{','.join(stages)}}}")
    warn(
        Topic.MACHINE_ORDER,
        f"{quoted(groups[0])} have the same {column.name}, and a job was taken to visit each in turn.",
        place=column.grid.origin,
        remedy=f"If it needs only one of them, set {choice}.",
        key="line.alternatives",
    )


def _as_stages(groups: list[list[int]], column: Column, visits: Visits, hints: Hints) -> dict[str, list[int]]:
    """Return the groups under names that no machine has, and warn that they are read as alternatives."""
    stages: dict[str, list[int]] = {}
    for group in groups:
        names = [visits.machines[machine] for machine in group]
        name = shared_name(names)
        if not name or fold(name) in map(fold, [*visits.machines, *stages]):
            name = " or ".join(names)
        stages[name] = group
    if groups:
        listed = "; ".join(quoted([visits.machines[machine] for machine in group]) for group in groups[:8])
        warn(
            Topic.MACHINE_ORDER,
            f"machines with the same {column.name} were read as alternatives, of which a job "
            f"uses one: {listed}.",
            place=column.grid.origin,
            remedy=f"If it visits each in turn, set {hints.ignoring(column)}.",
            key="line.alternatives",
        )
    return stages
