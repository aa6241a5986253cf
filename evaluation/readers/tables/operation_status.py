"""Apply statuses in a table with one row an operation, where each is a job's or an operation's."""

from collections.abc import Iterable, Sequence

import numpy as np

from flowshop.evaluation.errors import listing
from flowshop.evaluation.model.numbers import Mask
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.spelling import is_blank
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.tables.status import Status, finished_rows, status_columns
from flowshop.evaluation.readers.tables.steps import Indices, Visits


def rows_of_finished_jobs(columns: Sequence[Column], visits: Visits, hints: Hints) -> list[int]:
    """Return all the rows of the jobs of which nothing is left to do."""
    finished = np.zeros(len(visits.job_of), bool)
    finished[list(finished_rows(columns, hints))] = True
    if not finished.any():
        return []
    is_open = np.zeros(len(visits.jobs), bool)
    is_open[visits.job_of[~finished]] = True
    first_rows = np.unique(visits.job_of, return_index=True)[1]
    for column in status_columns(columns, hints):
        if _is_written_once(column, first_rows):
            is_open &= ~(finished & _filled(column))[first_rows]
    rows: list[int] = np.flatnonzero(~is_open[visits.job_of]).tolist()
    return rows


def _filled(column: Column) -> Mask:
    return np.array([not is_blank(cell) for cell in column.cells])


def _is_written_once(column: Column, first_rows: Indices) -> bool:
    """Return whether a column has the status of whole jobs, on the first row of each."""
    filled = _filled(column)
    if filled.sum() != filled[first_rows].sum():
        return False
    words = words_of(column.heading)
    return bool(filled[first_rows].all()) or not WORDS["job"].isdisjoint(words)


def finished_operations(
    columns: Sequence[Column], visits: Visits, stages: Iterable[list[int]], hints: Hints
) -> tuple[Mask, Mask]:
    """Return, by job and machine, the operations that are done and those that are cancelled, and warn.

    A step counts as done on all machines of its stage if it is done on one, or cancelled on each.
    """
    done = np.zeros((len(visits.jobs), len(visits.machines)), bool)
    cancelled = np.zeros_like(done)
    listed = np.zeros_like(done)
    listed[visits.job_of, visits.machine_of] = True
    finished = finished_rows(columns, hints)
    for row, status in finished.items():
        operation = visits.job_of[row], visits.machine_of[row]
        done[operation] = status is Status.DONE
        cancelled[operation] = status is Status.CANCELLED
    for machines in stages:
        nothing_left = (cancelled | ~listed)[:, machines].all(axis=1) & cancelled[:, machines].any(axis=1)
        jobs = np.flatnonzero(done[:, machines].any(axis=1) | nothing_left)
        done[np.ix_(jobs, np.array(machines))] = True
        cancelled[np.ix_(jobs, np.array(machines))] = False
    if finished:
        sources = status_columns(columns, hints)
        names = [visit_name(visits, visits.job_of[row], visits.machine_of[row]) for row in list(finished)[:8]]
        warn(
            Topic.UNUSED_ROW,
            f"an operation that is done or cancelled takes no time: {listing(names, 8, len(finished))}.",
            place=columns[0].grid.origin,
            remedy=f"To plan them, set {hints.ignoring(*sources)}. With line.skip=true, a job does not queue "
            "where it takes no time.",
        )
    return done, cancelled


def visit_name(visits: Visits, job: int, machine: int) -> str:
    """Return an operation as a message names it."""
    return f"{quote(visits.jobs[job])} on {quote(visits.machines[machine])}"
