"""Decide whether the rows of a table are its jobs or its machines."""

import re
from collections.abc import Callable, Sequence

from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import (
    JOB_DATA_ROLES,
    LABEL_ROLES,
    like_job,
    like_machine,
    numbered_machine,
    role_of,
)
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import size

SAMPLE = 200
COUNTED = r"(?:(?:number ?of|num|nb|no\.? of|n)[ _]?)?"
STATED = {
    side: re.compile(
        rf"(?i)(?<![^\W_])(?:{COUNTED}{side}|{letter})(?: \({letter}\))?\s*[=:]?\s*(\d{{1,18}})\b(?![.,:]\d)"
    )
    for side, letter in (("jobs", "n"), ("machines", "m"))
}


def stated_size(text: str) -> tuple[int, int] | None:
    """Return the numbers of jobs and machines that a title states, if it states both.

    >>> stated_size("numberOfJobs=20 numberOfMachines=5"), stated_size("20 jobs, 5 machines")
    ((20, 5), (20, 5))
    """
    before = [
        re.search(rf"(?i)(?<![=:\d])(?<![=:] )(\d{{1,18}}) {side}\b(?! *[=:])", text) for side in STATED
    ]
    after = [pattern.search(text) for pattern in STATED.values()]
    for jobs, machines in (before, after):
        if jobs and machines:
            return int(jobs[1]), int(machines[1])
    return None


def shown_side(corner: str, top: Sequence[str], left: Sequence[str], hints: Hints) -> str | None:
    """Return what the labels on top and on the left show the rows to be: "jobs", "machines" or None."""
    named = {fold(name) for name in hints.names}
    top, left = top[:SAMPLE], left[:SAMPLE]
    for_jobs = (
        _evidence(top, left, named) - _evidence(left, top, named) + _corner_evidence(corner, top, left, named)
    )
    if any(role_of(label) in LABEL_ROLES for label in top[:3]):
        for_jobs += 3
    if for_jobs == 0:
        return None
    return "jobs" if for_jobs > 0 else "machines"


def _corner_evidence(corner: str, top: Sequence[str], left: Sequence[str], named: set[str]) -> int:
    """Return the points that the corner cell gives for jobs as rows; below 0, for machines."""
    role = role_of(re.split(r"[\\/]", corner)[0])  # in "Job / Machine" the first word is that of the rows
    if role == "job" and all(map(str.isdecimal, top)) and _mostly(like_machine, left):
        role = None  # as in textbooks, "Job" goes with the numbers beside it
    points = 2 if role in LABEL_ROLES[:-1] or fold(corner) in named else 0
    return points - 2 if role in ("machine", "step") else points


def _evidence(machine_side: Sequence[str], job_side: Sequence[str], named: set[str]) -> int:
    """Return the points for those labels being the machines' and the jobs'. The user has `named` columns."""
    points = _machine_evidence([label for label in machine_side if role_of(label) is None])
    if any(fold(label) in named and not label.isdecimal() for label in machine_side):
        points += 8
    if any(role_of(label) in JOB_DATA_ROLES for label in machine_side):
        points += 2
    if _mostly(like_job, job_side):
        points += 3
    return points


def _machine_evidence(labels: Sequence[str]) -> int:
    """Return the points for labels being machines.

    M1, M2, M3 outweigh the corner cell, a list of processes ties with it, and bolts M8, M10 yield to it.
    """
    if not _mostly(like_machine, labels):
        return 0
    if numbered_machine(labels[0]):
        numbers = [re.sub(r"\D", "", label).lstrip("0") for label in labels[:2]]
        return 3 if numbers in (["1"], ["1", "2"], ["", "1"], ["", ""]) else 1
    return 2 if len(labels) > 1 and all(map(like_machine, labels)) else 1


def _mostly(test: Callable[[str], bool], labels: Sequence[str]) -> bool:
    return bool(labels) and 2 * sum(map(test, labels)) >= len(labels)


def longer_side(rows: int, columns: int, origin: str) -> str:
    """Return what the rows are if the longer side is the jobs, and warn that this is a guess."""
    side, other = ("jobs", "machines") if rows >= columns else ("machines", "jobs")
    if rows * columns > 1:
        warn(
            Topic.LAYOUT,
            f"the table does not show which side is the jobs, so its rows were read as {side}: "
            f"{size(max(rows, columns), min(rows, columns))}.",
            place=origin,
            remedy=f"Set rows={side} to confirm, or rows={other}.",
        )
    return side
