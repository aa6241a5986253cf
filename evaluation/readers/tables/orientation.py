"""Which side of a table is the jobs."""

import re
from collections.abc import Callable, Sequence

from flowshop.evaluation.readers.cells.headings import (
    JOB_DATA_ROLES,
    LABEL_ROLES,
    like_job,
    like_machine,
    numbered_machine,
    role_of,
)
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import size, warn

SAMPLE = 200
COUNTED = r"(?:(?:number ?of|num|nb|no\.? of|n)[ _]?)?"
STATED = {
    side: re.compile(
        rf"(?i)(?<![^\W_])(?:{COUNTED}{side}|{letter})(?: \({letter}\))?\s*[=:]?\s*(\d{{1,18}})\b(?![.,:]\d)"
    )
    for side, letter in (("jobs", "n"), ("machines", "m"))
}


def stated_size(text: str) -> tuple[int, int] | None:
    """The numbers of jobs and machines that words give.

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
    """What the rows are by the labels on top and on the left: "jobs", "machines" or None."""
    named = {fold(name) for name in hints.names}
    lead = _evidence(top[:SAMPLE], left[:SAMPLE], named) - _evidence(left[:SAMPLE], top[:SAMPLE], named)
    lead += 3 * any(role_of(label) in LABEL_ROLES for label in top[:3])
    # In "Job \ Machine" the first word is the rows'.
    corner_role = role_of(re.split(r"[\\/]", corner)[0])
    if corner_role == "job" and all(map(str.isdecimal, top)) and _mostly(like_machine, left[:SAMPLE]):
        corner_role = None  # as in textbooks, "Job" goes with the numbers beside it
    lead += 2 * (
        (corner_role in LABEL_ROLES[:-1] or fold(corner) in named) - (corner_role in ("machine", "step"))
    )
    return None if lead == 0 else "jobs" if lead > 0 else "machines"


def _evidence(machine_side: Sequence[str], job_side: Sequence[str], named: set[str]) -> int:
    machines = [label for label in machine_side if role_of(label) is None]
    return (
        8 * any(fold(label) in named and not label.isdecimal() for label in machine_side)
        + 2 * any(role_of(label) in JOB_DATA_ROLES for label in machine_side)
        + _machine_evidence(machines)
        + 3 * _mostly(like_job, job_side)
    )


def _machine_evidence(labels: Sequence[str]) -> int:
    """M1, M2, M3 outweigh the corner, a list of processes ties with it, and a bolt M8 yields to it."""
    if not _mostly(like_machine, labels):
        return 0
    numbers = [re.sub(r"\D", "", label).lstrip("0") for label in labels[:2]]
    if numbers in (["1"], ["1", "2"], ["", "1"], ["", ""]) and numbered_machine(labels[0]):
        return 3
    return 1 + (len(labels) > 1 and all(map(like_machine, labels)) and not numbered_machine(labels[0]))


def _mostly(test: Callable[[str], bool], labels: Sequence[str]) -> bool:
    return bool(labels) and 2 * sum(map(test, labels)) >= len(labels)


def longer_side(rows: int, columns: int, origin: str) -> str:
    """Where nothing shows which side is the jobs: the longer, with a warning."""
    side, other = ("jobs", "machines") if rows >= columns else ("machines", "jobs")
    if rows * columns > 1:
        warn(
            f"{origin} does not show which side is the jobs, so its rows were read as {side}: "
            f"{size(max(rows, columns), min(rows, columns))}. Set rows={side} to confirm, or rows={other}."
        )
    return side
