"""The column of job names, where no heading that we know shows it."""

import re
from collections.abc import Sequence

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells.headings import like_machine, numbered_machine, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up, is_date, is_number, rough
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import warn
from flowshop.evaluation.readers.tables.roles import SAMPLE, Roles, number_share


def take_unheaded_labels(roles: Roles, columns: Sequence[Column]) -> None:
    """Find the jobs' names by their cells, where no heading that we know says so."""
    unknown = [x for x in roles.free if role_of(x.heading) in (None, "machine", "step", "remark")]
    unknown = [x for x in unknown[:2] if x in columns[:3] and not numbered_machine(x.heading)]
    if not unknown:
        return
    first, headed = unknown[0], any(column.heading for column in columns)
    worded = [x for x in unknown if number_share(x) < 0.5 and not all(map(is_date, x.cells))]
    if "job" not in roles.named and first not in worded and first is columns[0] and len(columns) > 1:
        corner = headed and (
            not first.heading or re.search(r"[\\/]", first.heading) or role_of(first.heading)
        )
        if corner or _holds_numbered_labels(first, roles.free[1:], beside_names=bool(worded)):
            roles.take(first, "job")
    if worded and (worded[0] is first or first not in roles.free):
        if "job" in roles.named:
            if len(set(worded[0].cells)) < len(worded[0].cells) or not counts_up(roles.named["job"].cells):
                return
            roles.leave(roles.named.pop("job"), "it numbers the rows")
        roles.take(worded[0], "job")


def _holds_numbered_labels(column: Column, others: Sequence[Column], *, beside_names: bool) -> bool:
    cells = column.cells
    if like_machine(column.heading) or len(set(cells)) < len(cells) or not all(map(str.isdecimal, cells)):
        return False
    if beside_names or (len({len(x) for x in cells}) == 1 and any(re.match(r"0\d\d", x) for x in cells)):
        return True
    where = f"{column.grid.origin}: {column.name}"
    choice = f"Set columns.job={column.key} for job names, or list it in columns.machines for times."
    if len(cells) >= 3 and (counts_up(cells) or _is_serial(cells)):
        taken = len(cells) > 3 or bool(column.heading)
        warn(f"{where} counts up, and was read as {'job numbers' if taken else 'times'}. {choice}")
        return taken
    rest = max(
        (rough(cell) for other in others[:20] for cell in other.cells[:SAMPLE] if is_number(cell)), default=0
    )
    least, alike = min(map(rough, cells)), len(cells) > 1 and len(set(map(len, cells))) == 1
    if (alike and least > max(10 * rest, 999)) or (column.heading and len(cells) > 3 and least > 5 * rest):
        raise InputError(f"{where} may hold order numbers, such as {cells[0][:20]}, or times. {choice}")
    return False


def _is_serial(cells: Sequence[str]) -> bool:
    """Whether numbers of three digits or more follow each other, as 101, 102, 103."""
    return 3 <= len(cells[0]) < 20 and all(x == str(n) for n, x in enumerate(cells, int(cells[0])))
