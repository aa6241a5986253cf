"""Which columns of a table of jobs by machines are the machines."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells.headings import is_unclear, like_machine, numbered_machine, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up, is_blank, is_date, is_number, rough
from flowshop.evaluation.readers.cells.words import words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import warn
from flowshop.evaluation.readers.tables.job_labels import take_unheaded_labels
from flowshop.evaluation.readers.tables.roles import Roles, may_be_process, named_roles, number_share
from flowshop.evaluation.readers.tables.route import doubt_sorted_text
from flowshop.evaluation.readers.tables.totals import sums_up

DESCRIBING_ROLES = ("name", "identifier", "product", "remark", "statistic")


def wide_roles(columns: Sequence[Column], hints: Hints) -> Roles:
    """The roles in a table with a column for each machine."""
    roles = named_roles(columns if hints.names else _without_side_table(columns), hints, hints.machines)
    job = roles.named.get("job")
    if "job" not in hints.named and (job is None or role_of(job.heading) == "row number"):
        take_unheaded_labels(roles, columns)
    for column in list(roles.free):
        if hints.machines or not _is_machine(column, roles):
            roles.take(column, None)
        else:
            roles.free.remove(column)
            roles.machines.append(column)
    if not hints.machines:
        _drop_total_column(roles)
        _refuse_strangers(roles.machines)
        _doubt_outsized(roles.machines)
        doubt_sorted_text([column.heading for column in roles.machines], columns[0].grid.origin)
    if not roles.machines:
        raise InputError(
            f"{columns[0].grid.origin} has no column of processing times. Put a column of numbers for each "
            "machine, or name them with columns.machines=[A,B]."
        )
    return roles


def _without_side_table(columns: Sequence[Column]) -> Sequence[Column]:
    """A shorter table with labels of its own may stand to the right, beyond an empty column."""
    for index, (left, right) in enumerate(pairwise(columns), 1):
        apart = not right.lying and index > 1 and right.at > left.at + 1 and not number_share(right)
        shorter = apart and not any(column.cells[-1] for column in columns[index:])
        if shorter and any(number_share(x) and role_of(x.heading) is None for x in columns[index:]):
            warn(f"{right.grid.origin}: the table from {right.position} on stands apart, and was left out.")
            return columns[:index]
    return columns


def _is_machine(column: Column, roles: Roles) -> bool:
    where = f"{column.grid.origin}: {column.name}"
    role, share = role_of(column.heading), number_share(column)
    if not column.heading and not any(column.cells):
        return False  # it held only a total
    if may_be_process(column) and (roles.machines or words_of(column.heading) == ["load"]):
        warn(f"{where} was read as a machine. If it is none, set columns.ignore=[{column.key}].")
        return True
    if role == "amount" and share and any(column.cells):
        warn(f"{where} was left out: it is not a machine, and the times are taken as they stand.")
    elif role in DESCRIBING_ROLES and _may_be_times(column):
        warn(f"{where} was left out. If it is a machine, list all machines in columns.machines.")
    index = not column.heading and not roles.machines and "job" in roles.named and counts_up(column.cells)
    if role not in (None, "time", "machine", "step") or (index and column.at < roles.named["job"].at):
        return False
    if share or numbered_machine(column.heading) or any(map(is_number, column.cells)):
        return True
    # A machine's cells may all be mistyped the same way, such as "5 mns".
    mistyped = all(is_blank(x) or (re.match(r"[-=\d]", x) and not is_date(x)) for x in column.cells)
    if roles.machines and (mistyped or like_machine(column.heading)):
        return True
    if roles.machines or mistyped or like_machine(column.heading) or len(column.cells) < 3:
        warn(f"{where} holds no numbers, so it was left out. columns.ignore=[{column.key}] confirms that.")
    return False


def _may_be_times(column: Column) -> bool:
    cells = column.cells[:50]
    return all(is_number(cell) and len(cell) < 4 for cell in cells) and not counts_up(cells)


def _drop_total_column(roles: Roles) -> None:
    """A last column that sums up the others under a heading that we do not know, or none."""
    if not roles.machines:
        return
    *others, last = roles.machines
    if like_machine(last.heading) or not sums_up(last, others):
        return
    unheaded = not last.heading and any(column.heading for column in others)
    if unheaded or len(last.cells) >= 4:
        roles.left_out.append(roles.machines.pop())
    if not unheaded and len(last.cells) >= 3:
        fate, key = ("read as a machine", "ignore") if last in roles.machines else ("left out", "machines")
        warn(
            f"{last.grid.origin}: {last.name} is the sum of the other times, and was {fate}. "
            f"To change that, list it in columns.{key}."
        )


def _refuse_strangers(machines: Sequence[Column]) -> None:
    """Refuse numbers that stand beside the machines without looking like one of them."""
    numbered = sum(numbered_machine(column.heading) for column in machines)
    headed = any(column.heading for column in machines)
    seen: dict[str, Column] = {}
    for column in machines:
        where = f"{column.grid.origin}: {column.name}"
        if headed and not column.heading:
            index = next(index for index, cell in enumerate(column.cells) if cell)
            raise InputError(
                f"{column.place(index)} has a value but no heading. Give the machine a name, remove the "
                f"extra cell, or set columns.ignore=[{column.key}]."
            )
        unlike = numbered > 1 and 2 * numbered > len(machines) and not like_machine(column.heading)
        general = len(machines) > 2 and len(column.heading) > 2 and role_of(column.heading) == "time"
        if unlike or general or is_unclear(column.heading) or _numbers_machines(column, machines):
            raise InputError(
                f"{where} holds numbers, but may not be a machine. Leave it out with "
                f"columns.ignore=[{column.key}], give it a role with columns.job, columns.due, "
                "columns.release or columns.weight, or list all machines in columns.machines."
            )
        if headed and seen.setdefault(column.heading, column) is not column:
            raise InputError(
                f"{where} heads both {seen[column.heading].position} and {column.position}; "
                "each machine needs its own name."
            )


def _numbers_machines(column: Column, machines: Sequence[Column]) -> bool:
    """Whether it is the first of pairs such as "Machine 1, Time 1"."""
    if column is not machines[0] or len(machines) < 4:
        return False
    return [role_of(x.heading.rstrip("0123456789 _")) for x in machines[:4]] == ["machine", "time"] * 2


def _doubt_outsized(machines: Sequence[Column]) -> None:
    """Due dates under a heading that we do not know are far larger than any machine's times."""
    if len(machines) < 3 or len(machines[0].cells) < 5:
        return
    for column in (machines[0], machines[-1]):
        if column.heading and not like_machine(column.heading):
            others = max(_typical(other) for other in machines[:20] if other is not column)
            if _typical(column) > 4 * others > 0:
                warn(
                    f"{column.grid.origin}: {column.name} was read as a machine, though its numbers are far "
                    f"larger. If it is none, set columns.due={column.key} or columns.ignore=[{column.key}]."
                )


def _typical(column: Column) -> float:
    return median(map(rough, column.cells[:: len(column.cells) // 50 + 1]))
