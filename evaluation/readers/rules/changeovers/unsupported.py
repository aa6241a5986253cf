"""What a table of changeovers may say, but a plan cannot yet take into account. It is asked about."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flowshop.evaluation.model.numbers import Mask
from flowshop.evaluation.readers.cells.spelling import is_blank
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.rules.changeovers.tables import ChangeoverTable
from flowshop.evaluation.readers.side_tables.cell_types import is_zero
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.schema import TableQuestionError
from flowshop.evaluation.readers.side_tables.schemas import CHANGEOVERS
from flowshop.evaluation.readers.side_tables.square_matrix import is_start_label
from flowshop.evaluation.readers.side_tables.words import plain, words

_FORBIDDEN = words("forbidden")
_END_LABELS = words("last")


def without_forbidden(table: ChangeoverTable, before_is_used: Mask, after_is_used: Mask) -> ChangeoverTable:
    """Refuse a changeover that is marked as forbidden. One for a label that no job has becomes a 0."""
    columns = []
    for number, column in enumerate(table.columns):
        is_used = before_is_used & (after_is_used if table.is_list else after_is_used[number])
        columns.append(_without_marks(column, is_used))
    return replace(table, columns=columns)


def _without_marks(column: Column, is_used: Mask) -> Column:
    marks = {cell for cell in set(column.cells) if not cell.isdecimal() and plain(cell) in _FORBIDDEN}
    if not marks:
        return column
    for row, cell in enumerate(column.cells):
        if cell in marks and is_used[row]:
            raise _question(
                column,
                row,
                "but forbidden changeovers cannot be planned with yet. Write a time so long that no good "
                "plan has it, and check that the plan does not.",
            )
    return replace(column, cells=["0" if cell in marks else cell for cell in column.cells])


def refuse_first_and_last(table: ChangeoverTable, names: Names) -> None:
    """Refuse a time before a machine's first job, or after its last, unless it is 0."""
    starts = _special_labels(table.before, names, is_start_label)
    ends = _special_labels(table.after, names, _is_end_label)
    if not starts and not ends:
        return
    for number, column in enumerate(table.columns):
        for row, cell in enumerate(column.cells):
            if is_blank(cell) or is_zero(cell):
                continue
            before, after = table.before[row], table.after[row if table.is_list else number]
            if before in starts:
                raise _about_label(column, row, before, "a setup before a machine's first job")
            if after in ends:
                raise _about_label(column, row, after, "a time after a machine's last job")


def _special_labels(labels: Sequence[str], names: Names, is_special: Callable[[str], bool]) -> set[str]:
    """Return the labels that pass a test, unless a job or a family is called so."""
    return {label for label in set(labels) if names.find(label) is None and is_special(label)}


def _is_end_label(label: str) -> bool:
    return is_blank(label) or plain(label) in _END_LABELS


def _about_label(column: Column, row: int, label: str, meaning: str) -> TableQuestionError:
    return _question(
        column,
        row,
        f"and {quote(label) if label else 'a blank label'} makes it {meaning}, which cannot be planned with "
        "yet. If the label stands for any family, write * instead. To plan without these times, remove them "
        "or write 0.",
    )


def _question(column: Column, row: int, reason: str) -> TableQuestionError:
    return TableQuestionError.about(CHANGEOVERS, column.refusal(row, reason))
