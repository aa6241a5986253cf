"""Rows and columns that only sum up the others."""

import math
from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.errors import listing
from flowshop.evaluation.readers.cells.headings import describes_machines
from flowshop.evaluation.readers.cells.spelling import is_number, rough
from flowshop.evaluation.readers.cells.words import WORDS, shape_of, words_of
from flowshop.evaluation.readers.grid import Column, keep_records
from flowshop.evaluation.readers.messages import quote, warn

TOTAL, STATISTIC = WORDS["total"], WORDS["statistic"]
CHECKED_COLUMNS = 8
LABEL_COLUMNS = 3
END_ROWS = 6


def names_summary(label: str) -> bool:
    """Whether a label may be that of a total or an average. A product can be called "Total Care", too."""
    words = words_of(label)
    return bool(words) and (not TOTAL.isdisjoint((words[0], words[-1])) or words[0] in STATISTIC)


def drop_totals(columns: list[Column], notes: list[str]) -> list[Column]:
    """The columns without the records that sum up the others, or describe the machines."""
    columns = _without_machine_data(columns)
    records, first = len(columns[0].cells), columns[0]
    labels = {
        index: cell
        for column in reversed(columns[:LABEL_COLUMNS])
        for index, cell in enumerate(column.cells)
        if not is_number(cell) and names_summary(cell) and (column is first or _unnamed(first.cells[index]))
    }
    numeric = [column for column in columns if any(map(is_number, column.cells[:20]))]
    dropped = _labelled_totals(numeric[-CHECKED_COLUMNS:], labels, first) if labels else set()
    if not dropped and _ends_in_sums(columns, numeric):
        dropped = {records - 1}
    if not dropped or len(dropped) == records:
        return columns
    notes.append(f"Left out as totals: {listing([first.record_name(index) for index in sorted(dropped)])}.")
    return keep_records(columns, [index for index in range(records) if index not in dropped])


def _without_machine_data(columns: list[Column]) -> list[Column]:
    """Such rows stand above the jobs or below them."""
    first, records = columns[0], len(columns[0].cells)
    ends = sorted({*range(records)[:END_ROWS], *range(records)[-END_ROWS:]})
    found = [index for index in ends if describes_machines(first.cells[index])]
    if not found or len(found) == records:
        return columns
    for index in found:
        warn(f"{first.place(index)}: {quote(first.cells[index])} was left out. If it is a job, rename it.")
    return keep_records(columns, [index for index in range(records) if index not in found])


def _unnamed(cell: str) -> bool:
    return not cell or is_number(cell)


def _labelled_totals(numeric: Sequence[Column], labels: dict[int, str], first: Column) -> set[int]:
    """Those whose numbers bear the label out, and plain "Total" rows at the end even if they are stale."""
    records = len(first.cells)
    values = np.array([[rough(cell) for cell in column.cells] for column in numeric]).reshape(-1, records).T
    tail = next((index for index in range(records, 0, -1) if index - 1 not in labels), 0)
    dropped: set[int] = set()
    total = section = most = np.zeros(len(numeric))
    whole = np.nansum(np.delete(values, list(labels), axis=0), axis=0)  # for a total that stands on top
    least, jobs = np.full(len(numeric), np.inf), 0
    for index, row in enumerate(values):
        if index in labels:
            words = words_of(labels[index])
            plain = all(word in TOTAL or word in ("grand", "time", "sub") for word in words)
            expected = (
                [total, section, whole] if TOTAL.intersection(words) else [total / max(jobs, 1), least, most]
            )
            given = np.isfinite(row) & (row != 0)
            agreeing = max(np.isclose(row, x, rtol=1e-3, atol=0.05)[given].sum() for x in expected)
            holds = ((jobs > 0 or plain) and 2 * agreeing > given.sum()) or not given.any()
            if holds or (index >= tail and (plain or index - 1 in dropped)):
                if not holds and plain:
                    warn(f"{first.place(index)}: {quote(labels[index])} was left out, but is not the sum.")
                dropped.add(index)
                section = np.zeros(len(numeric))
                continue
            if plain or index >= tail:
                warn(
                    f"{first.place(index)}: {quote(labels[index])} sums up nothing, so it was read as a job."
                )
        row = np.nan_to_num(row)
        total, section, jobs = total + row, section + row, jobs + 1
        least, most = np.minimum(least, row), np.maximum(most, row)
    return dropped


def _ends_in_sums(columns: Sequence[Column], numeric: Sequence[Column]) -> bool:
    """Whether the last record is a total that does not say so. One named like a job is only doubted."""
    first, last = columns[0], len(columns[0].cells) - 1
    given = [column for column in numeric if is_number(column.cells[last])]
    unnamed = not first.cells[last]
    if last < (2 if unnamed else 3) or len(given) < (1 if unnamed else 2):
        return False
    if not all(_is_sum(column.cells[last], column.cells[:last]) for column in given):
        return False
    if unnamed:
        return True
    where, label = f"{first.grid.origin}, {first.record_name(last)}", first.cells[last]
    alike = shape_of(label) in map(shape_of, first.cells[:last][-50:])
    if is_number(label) or (alike and (len(given) < 3 or shape_of(label) != "aa")):
        warn(f"{where} is the sum of the others, but was read as a job. If it is a total, label it 'Total'.")
        return False
    warn(f"{where}: {quote(label)} is the sum of the others, so it was left out. If it is a job, move it up.")
    return True


def sums_up(column: Column, others: Sequence[Column]) -> bool:
    """Whether a column is the sum of the others in every record."""
    return len(others) > 1 and all(
        cell.startswith("=SUM(") or _is_sum(cell, [other.cells[index] for other in others])
        for index, cell in enumerate(column.cells[:200])
    )


def _is_sum(cell: str, parts: Sequence[str]) -> bool:
    return cell.startswith("=SUM(") or (
        0 < rough(cell) < math.inf and math.isclose(rough(cell), sum(map(rough, parts)))
    )
