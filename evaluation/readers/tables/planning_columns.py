"""Recognise columns such as Locked, Progress and Planned start, which are no machines and no job data.

They could change a plan, but no rule uses them, so each is left out with a warning. A heading counts only as
a whole: "Lock assembly" and "End milling" are machines.
"""

import re
from collections.abc import Sequence
from enum import Enum

from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import JOB_FILLERS, core_words, role_of
from flowshop.evaluation.readers.cells.measures import measure_in
from flowshop.evaluation.readers.cells.spelling import is_blank, is_date, rough
from flowshop.evaluation.readers.cells.words import WORDS, name_set, phrase_of, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import setting
from flowshop.evaluation.readers.tables.flags import holds_flags
from flowshop.evaluation.readers.tables.roles import Roles, number_share
from flowshop.evaluation.readers.tables.status import (
    FINISHED,
    may_hold_statuses,
    status_of,
    take_statuses,
    warn_of_planned_rows,
)


class Purpose(Enum):
    """What such a column is for. The value is the reason for leaving it out."""

    LOCK = "no job can be locked or held back"
    PROGRESS = "every job is planned in full, whatever its progress"
    PREDECESSOR = "no job can be made to wait for another"
    SUBLOTS = "a job cannot be split into lots"
    START = "the plan sets every start itself"
    END = "the plan sets every end itself"


_PURPOSES = {
    "locked": Purpose.LOCK,
    "progress": Purpose.PROGRESS,
    "predecessor": Purpose.PREDECESSOR,
    "sublots": Purpose.SUBLOTS,
}
_ROLE_INSTEAD = {Purpose.START: "release", Purpose.END: "due"}
_FILLERS = JOB_FILLERS | WORDS["step"] | name_set("is flag percent pct prozent position sequence plan in")
_FILLERS |= name_set("work so far degree grado grau taux porcentaje porcentagem percentuale pourcentage")
_AMOUNTS = WORDS["quantity"] | WORDS["time"] | name_set("hours minutes")
_HOW_FAR = WORDS["status done"] | WORDS["progress amount"]


def _any_of(phrases: frozenset[str]) -> str:
    """Return a pattern for one of the phrases, written without spaces as in a compound."""
    return f"(?:{'|'.join(sorted(phrase.replace(' ', '') for phrase in phrases))})"


# A heading of starts or ends: that word, with up to three such as "planned" or "date" on either side.
_KIND = _any_of(WORDS["kind of date"])
_WHEN = WORDS["timing"] | WORDS["calendar week"] - {"w"} | name_set("tijd minute offset au_plus_tard")
_BESIDE = _any_of(WORDS["kind of date"] | _WHEN) + "{0,3}"
_START = re.compile(_BESIDE + _any_of(WORDS["start of work"]) + _BESIDE)
_END = re.compile(_BESIDE + _any_of(WORDS["end of work"]) + _BESIDE)
_FINISH = re.compile(_BESIDE + _any_of(WORDS["end or a process"]) + _BESIDE)


def purpose_of(column: Column) -> Purpose | None:
    """Return what a column is for if it is one of those, and else None."""
    core = core_words(column.heading, _FILLERS)
    phrase = " ".join(core)
    for kind, purpose in _PURPOSES.items():
        if WORDS[kind] & {phrase, phrase_of(column.heading)}:
            return purpose
    names_place = not {"position", "sequence"}.isdisjoint(words_of(column.heading))
    if phrase in WORDS["locked or a process"] and (names_place or holds_flags(column)):
        return Purpose.LOCK
    if " ".join(word for word in core if word not in _AMOUNTS) in _HOW_FAR:
        return _amount_done(column)
    return _start_or_end("".join(core_words(column.heading, JOB_FILLERS)), column)


def _amount_done(column: Column) -> Purpose | None:
    """Return PROGRESS for "% complete" or "Qty done". "Left" alone and "Fertig (min)" are machines."""
    words = words_of(column.heading)
    if len(words) > 1 or measure_in(column).other:
        return Purpose.PROGRESS
    if words == ["left"] or measure_in(column).unit is not None:
        return None
    may_be_machine = words[0] in WORDS["done or a process"] and _like_times(column)
    return None if may_be_machine else Purpose.PROGRESS


def _like_times(column: Column) -> bool:
    """Return whether all cells are numbers above 1, and not all round. Progress has zeros or round shares."""
    values = list(map(rough, column.cells))
    return all(value > 1 for value in values) and any(value % 5 for value in values)


def _start_or_end(compound: str, column: Column) -> Purpose | None:
    """Return START or END for "plannedstart" or "istende". "Finish" is a process, unlike "plannedfinish"."""
    if _START.fullmatch(compound):
        return Purpose.START
    if _END.fullmatch(compound):
        return Purpose.END
    if _FINISH.fullmatch(compound) and (re.search(_KIND, compound) or any(map(is_date, column.cells[:50]))):
        return Purpose.END
    return None


def set_aside_planning_columns(roles: Roles, columns: Sequence[Column], hints: Hints) -> None:
    """Take the statuses and all such columns out of the free ones, and warn of what they cannot do."""
    take_statuses(roles, columns, hints)
    for column in list(roles.free):
        purpose = purpose_of(column)
        if purpose and not _is_among_unit_times(column, columns):
            roles.bar(column, purpose.value)
            _warn_of_column(column, purpose, roles, hints)
        elif may_hold_statuses(column):
            roles.bar(column, "its heading does not say that it is the orders' status")
            rows = [row for row, cell in enumerate(column.cells) if status_of(cell) in FINISHED]
            finding = "it is not headed Status, so those rows are planned"
            warn_of_planned_rows(column, rows, finding, columns, roles, hints)
        elif role_of(column.heading) == "priority" and "weight" not in hints.named:
            _warn_of_priorities(column, hints)


def _is_among_unit_times(column: Column, columns: Sequence[Column]) -> bool:
    """Return whether a column such as "Lock" may be a machine's, since all the table's numbers are 0 or 1."""
    if phrase_of(column.heading) not in WORDS["locked or a process"]:
        return False
    numeric = [each for each in columns if number_share(each) > 0.5]
    return column in numeric and all(map(holds_flags, numeric))


def _warn_of_column(column: Column, purpose: Purpose, roles: Roles, hints: Hints) -> None:
    if all(map(is_blank, column.cells)):
        return
    remedy = f"{hints.ignoring(column)} confirms that."
    role = _ROLE_INSTEAD.get(purpose)
    if role and role not in roles.named:
        remedy += f" To read it as {role} dates, set {setting(f'columns.{role}', column.key)}."
    elif purpose in (Purpose.LOCK, Purpose.PROGRESS):
        remedy += " To leave jobs out, list them in columns.ignore_rows."
    if number_share(column) > 0.5 and "machine" not in roles.named:
        remedy += " If it is a machine, list it with the others in columns.machines."
    text = f"{column.name} was left out: {purpose.value}."
    warn(Topic.UNUSED_COLUMN, text, place=column.grid.origin, remedy=remedy)


def _warn_of_priorities(column: Column, hints: Hints) -> None:
    """Warn of priorities that were passed over because the table has a column headed as weights."""
    if len(set(column.cells)) > 1 and number_share(column) > 0.5:
        warn(
            Topic.UNUSED_COLUMN,
            f"{column.name} was left out, since another column is headed as weights.",
            place=column.grid.origin,
            remedy=f"To use it as the weights, set {setting('columns.weight', column.key)}. "
            f"{hints.ignoring(column)} confirms that it is not needed.",
        )
