"""What each column of a table is for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells import counts_up, is_blank, is_date, is_number, rough
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints, find_column
from flowshop.evaluation.readers.messages import warn
from flowshop.evaluation.readers.totals import sums_up
from flowshop.evaluation.readers.vocabulary import LABEL_ROLES, like_machine, numbered_machine, role_of

SYMBOLS = {"j": "job", "r": "release", "d": "due", "w": "weight"}
MASS = re.compile(r"(?i)(?<![a-z])(kg|g|lbs?|t|tons?|tonnes?)\W*$")
SAMPLE = 500


@dataclass
class Roles:
    """The columns that have a role, and the rest in their order."""

    named: dict[str, Column] = field(default_factory=dict)  # by the keys of `columns.*`
    machines: list[Column] = field(default_factory=list)
    left_out: list[Column] = field(default_factory=list)
    free: list[Column] = field(default_factory=list)

    def take(self, column: Column, role: str | None) -> None:
        """Give a free column a role, or none to leave it out."""
        self.free.remove(column)
        if role is None:
            self.left_out.append(column)
        else:
            self.named[role] = column

    def with_role(self, *roles: str) -> list[Column]:
        return [column for column in self.free if role_of(column.heading) in roles]


def number_share(column: Column) -> float:
    """The share of numbers among the cells that are not blank; 1 if all are."""
    cells = [cell for cell in column.cells[:: len(column.cells) // SAMPLE + 1] if not is_blank(cell)]
    return sum(map(is_number, cells)) / len(cells) if cells else 1


def named_roles(columns: Sequence[Column], hints: Hints, machines: Sequence[str]) -> Roles:
    """The roles that the user gave, then the job's name and data by their usual headings."""
    roles = Roles(free=list(columns))
    wishes = [
        *hints.named.items(),
        *(("machines", x) for x in machines),
        *(("ignore", x) for x in hints.ignore),
    ]
    for key, name in wishes:
        column = find_column(columns, name, key)
        if column not in roles.free:
            raise InputError(f"columns.{key}: {column.name} is named twice; give each column one role.")
        if key == "machines":
            roles.free.remove(column)
            roles.machines.append(column)
        else:
            roles.take(column, None if key == "ignore" else key)
    lettered = sum(len(column.heading) == 1 and column.heading.lower() not in "rdwjp#" for column in columns)
    for role in ("release", "due", "weight", "family"):
        found = [x for x in roles.free if role == role_of(x.heading) or (not lettered and role == _symbol(x))]
        if role == "weight" and not found:
            found = roles.with_role("priority")
        _take_job_data(roles, role, found, hints)
    symbol = next((x for x in roles.free[:1] if not lettered and _symbol(x) == "job"), None)
    if "job" not in roles.named and (job := _job_column(roles) or symbol):
        roles.take(job, "job")
    return roles


def _symbol(column: Column) -> str | None:
    return SYMBOLS.get(column.heading.lower())


def _take_job_data(roles: Roles, role: str, found: list[Column], hints: Hints) -> None:
    usable = [column for column in found if role not in roles.named and _is_usable(column, role, hints)]
    if len(usable) > 1 and role != "family":
        raise InputError(
            f"{usable[0].grid.origin}: both {usable[0].name} and {usable[1].name} could be the {role} column. "
            f"Choose with columns.{role}=NAME."
        )
    usable.sort(key=lambda column: "fam" not in column.heading.lower())
    for column in found:
        roles.take(column, role if column in usable[:1] else None)


def _is_usable(column: Column, role: str, hints: Hints) -> bool:
    """Whether a column holds what its heading suggests. The user hears why one does not."""
    where = f"{column.grid.origin}: {column.name}"
    if all(map(is_blank, column.cells)):
        return False
    if role == "due" and not hints.start and all(is_blank(cell) or is_date(cell) for cell in column.cells):
        warn(
            f"{where} holds calendar dates, so it was left out. To use them, say when the schedule starts and "
            "what the times are in: clock.start='2026-12-21 06:00' clock.unit=minutes."
        )
        return False
    if role == "weight" and (MASS.search(column.heading) or not number_share(column)):
        warn(f"{where} was left out: weights are bare numbers, larger for the jobs that matter more.")
        return False
    if role_of(column.heading) == "priority":
        warn(
            f"{where} was read as weights, so a larger number matters more. If 1 is the most urgent, "
            f"leave it out with columns.ignore=[{column.key}]."
        )
    return True


def _job_column(roles: Roles) -> Column | None:
    """The column that best names the jobs: an order before a product, and either before a row number."""

    def rank(column: Column) -> float:
        role = role_of(column.heading)
        if role == "product" and len(set(column.cells)) < len(column.cells):
            return len(LABEL_ROLES)  # several orders for one product
        if counts_up(column.cells) and role != "row number":
            return LABEL_ROLES.index("product") + 0.5 if role != "job" else 0.5
        return LABEL_ROLES.index(role or "")

    found = [column for column in roles.with_role(*LABEL_ROLES) if any(column.cells)]
    return min(found, key=rank, default=None)


def wide_roles(columns: Sequence[Column], hints: Hints) -> Roles:
    """The roles in a table with a column for each machine."""
    roles = named_roles(columns, hints, hints.machines)
    job = roles.named.get("job")
    if "job" not in hints.named and (job is None or role_of(job.heading) == "row number"):
        _take_unheaded_labels(roles, columns)
    for column in list(roles.free):
        if hints.machines or not _is_machine(column, roles):
            roles.take(column, None)
        else:
            roles.free.remove(column)
            roles.machines.append(column)
    if not hints.machines:
        _drop_total_column(roles)
        _refuse_strangers(roles.machines)
    if not roles.machines:
        raise InputError(
            f"{columns[0].grid.origin} has no column of processing times. Put a column of numbers for each "
            "machine, or name them with columns.machines=[A,B]."
        )
    return roles


def _take_unheaded_labels(roles: Roles, columns: Sequence[Column]) -> None:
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
            roles.left_out.append(roles.named.pop("job"))
        roles.take(worded[0], "job")


def _holds_numbered_labels(column: Column, others: Sequence[Column], *, beside_names: bool) -> bool:
    cells = column.cells
    if like_machine(column.heading) or len(set(cells)) < len(cells) or not all(map(str.isdecimal, cells)):
        return False
    if beside_names or (len({len(x) for x in cells}) == 1 and any(re.match(r"0\d\d", x) for x in cells)):
        return True
    where = f"{column.grid.origin}: {column.name}"
    choice = f"Set columns.job={column.key} for job names, or list it in columns.machines for times."
    if len(cells) >= 3 and counts_up(cells):
        taken = len(cells) > 3 or bool(column.heading)
        warn(f"{where} counts up, and was read as {'job numbers' if taken else 'times'}. {choice}")
        return taken
    rest = max(
        (rough(cell) for other in others[:20] for cell in other.cells[:SAMPLE] if is_number(cell)), default=0
    )
    if len(cells) > 1 and len({len(x) for x in cells}) == 1 and min(map(rough, cells)) > max(10 * rest, 999):
        raise InputError(f"{where} may hold order numbers, such as {cells[0][:20]}, or times. {choice}")
    return False


def _is_machine(column: Column, roles: Roles) -> bool:
    where = f"{column.grid.origin}: {column.name}"
    role, share = role_of(column.heading), number_share(column)
    if role == "amount" and share and any(column.cells):
        warn(f"{where} was left out: it is not a machine, and the times are taken as they stand.")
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
        if numbered > 1 and 2 * numbered > len(machines) and not like_machine(column.heading):
            raise InputError(
                f"{where} holds numbers but is not named like the machines beside it. Leave it out with "
                f"columns.ignore=[{column.key}], give it a role with columns.job, columns.due, "
                "columns.release or columns.weight, or list all machines in columns.machines."
            )
        if headed and seen.setdefault(column.heading, column) is not column:
            raise InputError(
                f"{where} heads both {seen[column.heading].position} and {column.position}; "
                "each machine needs its own name."
            )
