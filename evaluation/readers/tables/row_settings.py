"""Find the rows that `columns.ignore_rows` and `columns.keep_rows` name, and take rows out of a table.

In a table with a row for each machine, a job's "row" is a column of the file.
"""

from collections.abc import Sequence

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.parse_report import LeftOut
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.grid import Column, keep_records
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.roles import may_be_process, number_share

LABEL_COLUMNS = 3


def label_columns(columns: Sequence[Column]) -> list[Column]:
    """Return up to three columns that label the rows, or else the first. One that names jobs comes first."""
    headed = [
        column for column in columns if role_of(column.heading) in LABEL_ROLES and not may_be_process(column)
    ]
    leading = [column for column in columns[:LABEL_COLUMNS] if column in headed or number_share(column) < 0.5]
    found = sorted(dict.fromkeys([*leading, *headed]), key=lambda column: role_of(column.heading) != "job")
    return found[:LABEL_COLUMNS] or [columns[0]]


def _rows_by_label(columns: Sequence[Column]) -> dict[str, set[int]]:
    """Return the indices of the rows that have each label, whatever its case and spacing."""
    rows: dict[str, set[int]] = {}
    for column in label_columns(columns):
        for row, cell in enumerate(column.cells):
            rows.setdefault(fold(cell), set()).add(row)
    return rows


def listed_rows(columns: Sequence[Column], names: Sequence[str], key: str) -> set[int]:
    """Return the indices of the rows that `columns.<key>` names, by a label or else as "line 4" or "4"."""
    if not names:
        return set()
    first = columns[0]
    by_label = _rows_by_label(columns)
    by_place = {}
    for row in range(len(first.cells)):
        place = fold(first.record_name(row))
        by_place[place] = by_place[place.split()[-1]] = {row}
    found = set()
    for name in names:
        rows = by_label.get(fold(name)) or by_place.get(fold(name))
        if not rows:
            raise InputError(
                f"columns.{key}: {first.grid.origin} has no row {quote(name)}. Give its label or number."
            )
        found |= rows
    return found


def ignored_rows(columns: Sequence[Column], hints: Hints) -> dict[int, str]:
    """Return the rows in `columns.ignore_rows`, each with that as the reason for leaving it out."""
    return dict.fromkeys(
        listed_rows(columns, hints.ignore_rows, "ignore_rows"), "it is in columns.ignore_rows"
    )


def row_keys(columns: Sequence[Column], labels: Column, rows: Sequence[int]) -> list[str]:
    """Return names by which `listed_rows` finds just those rows: their labels if no other row has them."""
    by_label = _rows_by_label(columns)
    wanted = set(rows)
    keys = []
    for row in rows:
        label = labels.cells[row]
        sharing = by_label.get(fold(label), set())
        keys.append(label if label and row in sharing and sharing <= wanted else labels.record_name(row))
    return list(dict.fromkeys(keys))


def without_rows(columns: list[Column], reasons: dict[int, str], report: ReportDraft) -> list[Column]:
    """Return the columns without the rows that have a reason, and list those in the report."""
    first = columns[0]
    if not reasons:
        return columns
    if len(reasons) == len(first.cells):
        raise InputError(f"columns.ignore_rows leaves no job in {first.grid.origin}.")
    for row, reason in sorted(reasons.items()):
        text = ", ".join(filter(None, (column.cells[row] for column in columns[:12])))
        report.left_out.append(LeftOut(first.record_name(row), text, reason))
    return keep_records(columns, [row for row in range(len(first.cells)) if row not in reasons])
