"""Find the column of job names by its cells, where no known heading shows it."""

import re
from collections.abc import Sequence

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import like_machine, numbered_machine, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up, is_date, is_number, rough
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import setting
from flowshop.evaluation.readers.tables.roles import SAMPLE, Roles, has_repeats, number_share


def take_unheaded_labels(roles: Roles, columns: Sequence[Column]) -> None:
    """Give the role of job names to a leading column of words, or to a first column of job numbers."""
    leading = _leading_columns(roles, columns)
    if not leading:
        return
    first = leading[0]
    worded = list(filter(_holds_words, leading))
    may_be_numbers = (
        "job" not in roles.named and first is columns[0] and first not in worded and len(columns) > 1
    )
    if may_be_numbers and (_has_corner(columns) or _holds_job_numbers(first, roles.free[1:], bool(worded))):
        roles.take(first, "job")
    if worded and (worded[0] is first or first not in roles.free):
        _take_names(worded[0], roles)


def _leading_columns(roles: Roles, columns: Sequence[Column]) -> list[Column]:
    """Return up to two of the first three columns whose headings allow them to hold the names."""
    unknown = roles.with_role(None, "machine", "step", "remark")
    return [
        column for column in unknown[:2] if column in columns[:3] and not numbered_machine(column.heading)
    ]


def _holds_words(column: Column) -> bool:
    return number_share(column) < 0.5 and not all(map(is_date, column.cells))


def _has_corner(columns: Sequence[Column]) -> bool:
    """Return whether a header starts with a blank, "Job/Machine", or a word that names no machine."""
    heading = columns[0].heading
    if not heading:
        return any(column.heading for column in columns)
    return bool(re.search(r"[\\/]", heading) or role_of(heading))


def _take_names(names: Column, roles: Roles) -> None:
    """Let a column of words name the jobs. It replaces a running number only if its cells all differ."""
    if "job" in roles.named:
        if has_repeats(names) or not counts_up(roles.named["job"].cells):
            return
        roles.leave(roles.named.pop("job"), "it numbers the rows")
    roles.take(names, "job")


def _holds_job_numbers(column: Column, others: Sequence[Column], beside_names: bool) -> bool:
    """Return whether a first column numbers the jobs. Raises InputError if it may as well hold times."""
    cells = column.cells
    if like_machine(column.heading) or has_repeats(column) or not all(map(str.isdecimal, cells)):
        return False
    if beside_names or _are_padded(cells):
        return True
    origin = column.grid.origin
    choice = (
        f"Set {setting('columns.job', column.key)} for job names, or list it in columns.machines for times."
    )
    if len(cells) >= 3 and (counts_up(cells) or _are_consecutive(cells)):
        taken = len(cells) > 3 or bool(column.heading)
        text = f"{column.name} counts up, and was read as {'job numbers' if taken else 'times'}."
        warn(Topic.COLUMN_ROLE, text, place=origin, remedy=choice)
        return taken
    if _is_far_larger(column, others):
        raise InputError(
            f"{origin}: {column.name} may hold order numbers, such as {cells[0][:20]}, or times. {choice}"
        )
    return False


def _are_padded(cells: Sequence[str]) -> bool:
    """Return whether numbers are filled up with zeros to one length, as 007 and 112 are."""
    return len(set(map(len, cells))) == 1 and any(re.match(r"0\d\d", cell) for cell in cells)


def _are_consecutive(cells: Sequence[str]) -> bool:
    """Return whether numbers of three digits or more follow each other, as 101, 102, 103 do."""
    if not 3 <= len(cells[0]) < 20:
        return False
    return all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))


def _is_far_larger(column: Column, others: Sequence[Column]) -> bool:
    """Return whether all of a column's numbers are so far above the others' that they may be no times."""
    cells = column.cells
    sample = [cell for other in others[:20] for cell in other.cells[:SAMPLE] if is_number(cell)]
    largest_other = max(map(rough, sample), default=0)
    least = min(map(rough, cells))
    if len(cells) > 1 and len(set(map(len, cells))) == 1 and least > max(10 * largest_other, 999):
        return True
    return bool(column.heading) and len(cells) > 3 and least > 5 * largest_other
