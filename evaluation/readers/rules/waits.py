"""A table of waiting limits: for each job and stage, for each job, or for each stage."""

import re
from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.quantities import read_in_unit
from flowshop.evaluation.readers.cells.spelling import counts_up, is_number
from flowshop.evaluation.readers.messages import quote, quoted, warn
from flowshop.evaluation.readers.rules.grids import read_grids
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.rules.wait_table import (
    by_job_and_stage,
    first_filled,
    has_labels,
    limit_columns,
    split_header,
    with_blank_rows,
)


def read_waits(source: object, instance: InstanceData) -> Numbers:
    """The limits [job, machine but the last], with inf where there is none."""
    grids, origin = read_grids(source, "line.max_wait", "a number, random:SEED or a table of waiting limits")
    found = grids if len(grids) < 2 else [grid for grid in grids if "wait" in grid.sheet.lower()]
    if len(found) != 1:
        sheets = f" Choose one of its sheets, as in {origin}#NAME: {quoted([x.sheet for x in grids])}."
        raise InputError(f"line.max_wait: {origin} does not hold one table.{sheets if grids else ''}")
    grid = found[0]
    jobs, machines = Names(instance.job_names), Names(instance.machine_names)
    header, rows = by_job_and_stage(grid, *split_header(grid, jobs, machines))
    sizes = [[str(instance.jobs), str(instance.machines - less)] for less in (0, 1)]
    if len(rows) == instance.jobs + 1 and rows[0].filled in sizes:
        header, rows = None, rows[1:]
    first = min(next(at for at, cell in enumerate(row.cells) if cell) for row in rows)
    first = min(first, first_filled(header)) if header else first if grid.sheet else 0
    labelled = has_labels(header, rows, first, instance, jobs)
    if not labelled:
        rows = with_blank_rows(grid, header, rows, instance)
    columns = limit_columns(grid, header, rows, first + labelled)
    limits = read_in_unit(columns, instance, np.inf).astype(float)
    left = [row.cell(first) for row in rows] if labelled else []
    top = [column.heading for column in columns] if header else []
    if _is_turned(left, top, limits.shape, instance, jobs, machines):
        limits, left, top = limits.T, top, left
    limits = _by_stage(limits, top, instance, machines, grid.origin)
    limits = _by_job(limits, left, instance, jobs, grid.origin)
    return np.array(np.broadcast_to(limits, (instance.jobs, instance.machines - 1)))


def _is_turned(
    left: Sequence[str],
    top: Sequence[str],
    shape: Sequence[int],
    instance: InstanceData,
    jobs: Names,
    machines: Names,
) -> bool:
    """Whether the rows are stages, by the labels or else by the only shape that fits."""
    stages = instance.machines - 1
    if left and 2 * jobs.count(left) > len(left) and not all(map(is_number, left)):
        return False
    if left and all(map(machines.mentioned, left)):
        return True
    if len(top) > 1 and 2 * jobs.count(top) > len(top) and not (len(top) == stages and counts_up(top)):
        return True
    if left and jobs.count(left) and (shape[0] != stages or shape[0] == instance.jobs or shape[1] > 1):
        return False

    def fits(rows: int, columns: int) -> bool:
        return rows in (1, instance.jobs) and columns in (1, stages)

    return not fits(*shape) and fits(*shape[::-1])


def _by_stage(
    limits: Numbers, labels: Sequence[str], instance: InstanceData, machines: Names, origin: str
) -> Numbers:
    """The columns in the order of the line, or the single column that holds for all stages."""
    stages = instance.machines - 1
    named = [machines.mentioned(label) for label in labels]
    if named and all(named):
        after = [found[0] for found in named]
        # A heading is the machine that the job leaves, unless it says or shows that it is the next.
        before = [
            len(x) == 1 and label.lower().startswith("before") for x, label in zip(named, labels, strict=True)
        ]
        lone = all(len(x) == 1 for x in named) and not any("after" in label.lower() for label in labels)
        if all(before) or (lone and sorted(after) == list(range(1, stages + 1))):
            after = [machine - 1 for machine in after]
        elif len(after) == stages + 1 and np.isinf(limits[:, after.index(min(after))]).all():
            after = [
                machine - bool(np.isfinite(limits[:, after.index(max(after))]).any()) for machine in after
            ]
        table = np.full((len(limits), stages), np.inf)
        for column, (stage, label) in enumerate(zip(after, labels, strict=True)):
            apart = len(named[column]) > 1 and named[column][1] != stage + 1
            if 0 <= stage < stages and after.count(stage) == 1 and not apart:
                table[:, stage] = limits[:, column]
            elif np.isfinite(limits[:, column]).any():
                raise InputError(
                    f"{origin}: {quote(label)} is not one wait between a machine and the next. "
                    f"Give one limit after each of {quoted(instance.machine_names[:-1])}."
                )
        return table
    for column, label in enumerate(labels):
        misplaced = named[column] and named[column][0] not in (column, column + 1)
        if misplaced or (
            len(labels) < stages and re.search(r"(?i)\b(after|before) (?!each|every|any)", label)
        ):
            raise InputError(
                f"{origin}: the headings {quoted(labels)} do not each name a machine. "
                f"Give one limit after each of {quoted(instance.machine_names[:-1])}."
            )
    while limits.shape[1] > max(stages, 1) and np.isinf(limits[:, -1]).all():
        limits = limits[:, :-1]
    if limits.shape[1] not in (1, stages):
        raise _misfit(limits, instance, origin)
    return limits


def _by_job(
    limits: Numbers, labels: Sequence[str], instance: InstanceData, jobs: Names, origin: str
) -> Numbers:
    """The rows in the order of the instance, or the single row that holds for all jobs."""
    found = [jobs.find(label) for label in labels]
    if all(job is None for job in found):
        if labels and len(limits) > 1:
            raise InputError(
                f"{origin} names no job of {instance.name}: it has {quoted(labels)}, "
                f"and the jobs are {quoted(instance.job_names)}."
            )
        if len(limits) not in (1, instance.jobs):
            raise _misfit(limits, instance, origin)
        if (
            labels
            and role_of(labels[0]) is None
            and not any(x in labels[0].lower() for x in ("wait", "limit", "all"))
        ):
            warn(f"{origin}: {quote(labels[0])} is no job, so its limits were taken for all jobs.")
        return limits
    table = np.full((instance.jobs, limits.shape[1]), np.inf)
    listed: set[int] = set()
    for row, job in enumerate(found):
        if job in listed:
            raise InputError(f"{origin} lists the job {quote(labels[row])} twice; give it one row.")
        if job is not None:
            table[job] = limits[row]
            listed.add(job)
    if unknown := [label for label, job in zip(labels, found, strict=True) if job is None]:
        warn(f"{origin}: limits for jobs that {instance.name} lacks were left out: {quoted(unknown)}.")
    if missing := [name for job, name in enumerate(instance.job_names) if job not in listed]:
        warn(f"{origin} does not list {quoted(missing)}, so these may wait without limit.")
    return table


def _misfit(limits: Numbers, instance: InstanceData, origin: str) -> InputError:
    return InputError(
        f"{origin} has {counted(limits.shape[0], 'row')} of {counted(limits.shape[1], 'limit')}, but "
        f"{instance.name} needs {instance.jobs} by {instance.machines - 1}: a row for each job, and a column "
        "for each machine but the last. One row for all jobs, or one column for all stages, also works."
    )
