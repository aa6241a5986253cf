"""Read the status of orders and operations, so that those that are done or cancelled are not planned."""

import re
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import JOB_FILLERS, core_words, role_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_date, is_error
from flowshop.evaluation.readers.cells.words import WORDS, name_set, words_of
from flowshop.evaluation.readers.error_cells import refuse_errors_in
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints, find_column
from flowshop.evaluation.readers.messages import quoted, setting
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.flags import read_flag
from flowshop.evaluation.readers.tables.roles import Roles, number_share
from flowshop.evaluation.readers.tables.row_settings import listed_rows, row_keys, without_rows

MOST_LISTED = 30  # rows in a setting that a warning offers
_FILLERS = JOB_FILLERS | WORDS["step"] | name_set("current production prod system is flag do da dell van")
_FILLERS |= name_set("заказа zamówienia zakázky objednávky comenzii pesanan παραγγελίας")
_FILLERS |= name_set("text description desc overall lifecycle workflow header mo fa der bestellung tilauksen")
_FILLERS -= name_set("material component recipe model bauteil")  # their status is not the order's
# "Completed on" and "Date closed" say when an order was finished, but "Complete on" says when it should be.
_WHEN = name_set("on at am le el em il op date datum fecha data")
_NOT_YET = name_set("complete cancel fertig gereed klaar klar valmis")
# The word for an order and the word for its status in one, as in "Auftragsstatus".
_COMPOUND = re.compile(
    rf"(?:{'|'.join(sorted(WORDS['job'] | WORDS['step']))}|fertigung|bearbeitung|produktion|system)s?"
    rf"(?:{'|'.join(sorted(WORDS['status']))})"
)


class Status(Enum):
    """How far an order or an operation is. The values are kinds in words.csv."""

    DONE = "status done"
    CANCELLED = "status cancelled"
    STARTED = "status started"
    OPEN = "status open"
    UNKNOWN = ""


FINISHED = (Status.DONE, Status.CANCELLED)
_CODES = {Status.CANCELLED: "code cancelled", Status.DONE: "code done", Status.OPEN: "code open"}


def status_of(text: str) -> Status:
    """Return the status that a cell names. A code beside its words does not matter, and a blank is open.

    >>> [status_of(cell).name for cell in ("90 - Erledigt", "Cancelled by customer", "TECO PRT", "half done")]
    ['DONE', 'CANCELLED', 'DONE', 'UNKNOWN']
    """
    if is_blank(text):
        return Status.OPEN
    if "%" in text or text.lower() == "ferme":
        return Status.UNKNOWN  # "50% complete"; and in French, "ferme" is firm but "fermé" is closed
    words = [word for word in words_of(text) if not word.isdecimal()]
    status = _status_of_words(words)
    if status is not Status.UNKNOWN or not words:
        return status
    if text.isupper() and max(map(len, words)) <= 5 and (coded := _status_of_codes(words)):
        return coded
    return _status_before_remark(text, words)


def _status_of_codes(codes: list[str]) -> Status | None:
    """Return the furthest status among an ERP system's codes, such as "REL PRT TECO", or None."""
    return next((status for status, kind in _CODES.items() if WORDS[kind].intersection(codes)), None)


def _status_before_remark(text: str, words: list[str]) -> Status:
    """Return the status in "Done on Monday" or "Cancelled - duplicate". "Done, but redo" is unknown."""
    first = _status_of_words(words[:1])
    if first in FINISHED and not WORDS["on or by"].isdisjoint(words[1:2]):
        return first
    is_set_off = re.match(r"\w+ ?[-–,:;] ", text) is not None
    return first if first is Status.CANCELLED and is_set_off else Status.UNKNOWN


def _status_of_words(words: list[str]) -> Status:
    phrase = " ".join(words)
    return next((status for status in Status if phrase in WORDS.get(status.value, ())), Status.UNKNOWN)


def read_statuses(column: Column) -> dict[str, Status] | None:
    """Return the status that each cell of a column gives its row, or None if it is no column of statuses."""
    core = core_words(column.heading, _FILLERS)
    phrase = " ".join(core)
    if names_statuses(column.heading):
        if phrase == "stand" and number_share(column) > 0.5:
            return None  # a rolling mill's, not the German word for a status
        return {cell: status_of(cell) for cell in set(column.cells)}
    if phrase in WORDS["progress"]:
        return statuses_in_words(column)
    if _NOT_YET.isdisjoint(core):
        core = [word for word in core if word not in _WHEN]
    headed = _status_of_words(core)
    if headed in FINISHED and "%" not in column.heading:
        return _flagged_statuses(column, headed)
    return None


def names_statuses(heading: str) -> bool:
    """Return whether a heading is a word for the status of orders or operations."""
    phrase = " ".join(core_words(heading, _FILLERS))
    return phrase in WORDS["status"] or _COMPOUND.fullmatch(phrase) is not None


def statuses_in_words(column: Column) -> dict[str, Status] | None:
    """Return the status in each cell if all are known ones, whatever the heading says, and else None."""
    statuses = {}
    for cell in column.cells:
        if cell not in statuses:
            statuses[cell] = status_of(cell)
        if statuses[cell] is Status.UNKNOWN:
            return None
    return statuses


def _flagged_statuses(column: Column, headed: Status) -> dict[str, Status] | None:
    """Return the statuses in a column such as "Done", which has a yes or a date in the rows that are."""
    cells = set(column.cells)
    has_blanks = any(map(is_blank, cells))
    statuses = {}
    for cell in cells:
        flag = read_flag(cell)
        if flag or (has_blanks and is_date(cell)):
            statuses[cell] = headed
        elif flag is False:
            statuses[cell] = Status.OPEN
        elif any(map(str.isdecimal, cell)) and not is_error(cell):
            return None  # how many pieces are done, or when they should be
        else:
            statuses[cell] = status_of(cell)
    return statuses


def status_columns(columns: Sequence[Column], hints: Hints) -> list[Column]:
    """Return the columns of statuses to which no setting gives another role."""
    found = [column for column in columns if read_statuses(column) is not None]
    if not found:
        return []
    named = {find_column(columns, name, key) for key, name in hints.named.items()}
    named |= {find_column(columns, name, "ignore") for name in hints.ignore}
    return [column for column in found if column not in named and column.heading not in hints.machines]


def finished_rows(columns: Sequence[Column], hints: Hints) -> dict[int, Status]:
    """Return the rows that are done or cancelled, by index, except for those in `columns.keep_rows`."""
    finished: dict[int, Status] = {}
    for column in status_columns(columns, hints):
        statuses = read_statuses(column) or {}
        finished |= {
            row: statuses[cell] for row, cell in enumerate(column.cells) if statuses[cell] in FINISHED
        }
    kept = listed_rows(columns, hints.keep_rows, "keep_rows") if finished else set()
    return {row: finished[row] for row in sorted(finished) if row not in kept}


def without_finished(
    columns: list[Column], roles: Roles, rows: Sequence[int], hints: Hints, report: ReportDraft
) -> tuple[list[Column], Roles]:
    """Return the columns and their roles without those rows of finished orders, and warn of the orders.

    Raises InputError if no order is left.
    """
    if not rows:
        return columns, roles
    jobs = roles.named.get("job") or replace(columns[0], cells=[""] * len(columns[0].cells))
    origin = jobs.grid.origin
    sources = status_columns(columns, hints)
    headings = " or ".join(column.name for column in sources)
    if len(rows) == len(jobs.cells):
        raise InputError(
            f"{origin}: by {headings}, every order is done or cancelled, so there is nothing to plan. "
            f"To plan them all the same, set {hints.ignoring(*sources)}."
        )
    names = list(dict.fromkeys(jobs.cells[row] or jobs.record_name(row) for row in rows))
    some = setting("columns.keep_rows", [*hints.keep_rows, *row_keys(columns, jobs, rows)[:MOST_LISTED]])
    warn(
        Topic.UNUSED_ROW,
        f"left out as done or cancelled, by {headings}: {quoted(names, MOST_LISTED)}.",
        place=origin,
        remedy=f"To plan all orders, set {hints.ignoring(*sources)}; or list some, as in {some}.",
    )
    reasons = dict.fromkeys(rows, "it is done or cancelled")
    kept = [row for row in range(len(jobs.cells)) if row not in reasons]
    return without_rows(columns, reasons, report), roles.with_rows(kept)


def take_statuses(roles: Roles, columns: Sequence[Column], hints: Hints) -> None:
    """Note the use of the columns of statuses, and warn of planned rows whose status is not plainly open.

    Raises InputError for a spreadsheet's error, which may hide that an order is finished.
    """
    for column in status_columns(columns, hints):
        if column not in roles.free:
            continue
        refuse_errors_in(column, hints)
        roles.use(column, "statuses")
        roles.statuses.append(column)
        statuses = read_statuses(column) or {}
        for status, finding in (
            (Status.STARTED, "work that has begun is planned in full"),
            (Status.UNKNOWN, "a status that is not known counts as open"),
        ):
            rows = [row for row, cell in enumerate(column.cells) if statuses[cell] is status]
            warn_of_planned_rows(column, rows, finding, columns, roles, hints)


def warn_of_planned_rows(
    column: Column, rows: list[int], finding: str, columns: Sequence[Column], roles: Roles, hints: Hints
) -> None:
    """Warn that those rows are planned whatever the column says of them, and offer to leave them out."""
    if not rows:
        return
    keys = row_keys(columns, roles.named.get("job", column), rows)[:MOST_LISTED]
    cells = list(dict.fromkeys(column.cells[row] for row in rows))
    remedy = f"{hints.ignoring(column)} confirms that."
    if len(rows) < len(column.cells):
        remedy += (
            f" To leave those rows out, set {setting('columns.ignore_rows', [*hints.ignore_rows, *keys])}."
        )
    text = f"{column.name} has {quoted(cells)}, but {finding}."
    warn(Topic.ROW_ROLE, text, place=column.grid.origin, remedy=remedy)


def may_hold_statuses(column: Column) -> bool:
    """Return whether a column with another heading holds only statuses, some of which are finished."""
    if role_of(column.heading) not in (None, "remark", "machine", "step"):
        return False
    return any(status in FINISHED for status in (statuses_in_words(column) or {}).values())
