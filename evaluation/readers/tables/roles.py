"""What each column of a table is for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.measures import measure_in
from flowshop.evaluation.readers.cells.spelling import counts_up, is_blank, is_number
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints, find_column
from flowshop.evaluation.readers.messages import warn

SYMBOLS = {"j": "job", "r": "release", "d": "due", "w": "weight"}
MASS = re.compile(r"(?i)(?<![a-z])(kg|g|lbs?|t|tons?|tonnes?)\W*$")
SAMPLE = 500
IGNORED = "it is in columns.ignore"


@dataclass
class Roles:
    """The columns that have a role, and the rest in their order."""

    named: dict[str, Column] = field(default_factory=dict)  # by the keys of `columns.*`
    machines: list[Column] = field(default_factory=list)
    setups: dict[Column, list[Column]] = field(default_factory=dict)  # what is added to a column of times
    further: dict[str, list[Column]] = field(default_factory=dict)  # the user's, after the one in `named`
    helping: dict[Column, str] = field(default_factory=dict)  # units, a quantity or items, in words
    left_out: dict[Column, str] = field(default_factory=dict)  # with the reason
    free: list[Column] = field(default_factory=list)

    def take(self, column: Column, role: str) -> None:
        self.free.remove(column)
        self.named[role] = column

    def leave(self, column: Column, reason: str) -> None:
        if column in self.free:
            self.free.remove(column)
        self.left_out[column] = reason

    def use(self, column: Column, meaning: str) -> None:
        """Find a use for a column that had none."""
        self.leave(column, "")
        del self.left_out[column]
        self.helping[column] = meaning

    def unused(self) -> list[Column]:
        """Those that may yet find one."""
        return [*self.free, *(column for column, reason in self.left_out.items() if reason != IGNORED)]

    def with_role(self, *roles: str) -> list[Column]:
        return [column for column in self.free if role_of(column.heading) in roles]


def number_share(column: Column) -> float:
    """The share of numbers among the cells that are not blank; 1 if all are."""
    cells = [cell for cell in column.cells[:: len(column.cells) // SAMPLE + 1] if not is_blank(cell)]
    return sum(map(is_number, cells)) / len(cells) if cells else 1


def may_be_process(column: Column) -> bool:
    """Whether a column such as "Label" or "Load" holds numbers, as it would on a bottling line."""
    return " ".join(words_of(column.heading)) in WORDS["also a process"] and number_share(column) > 0.5


def named_roles(columns: Sequence[Column], hints: Hints, machines: Sequence[str]) -> Roles:
    """The roles that the user gave, then the job's name and data by their usual headings."""
    roles = Roles(free=list(columns))
    wishes = [
        *hints.named.items(),
        *((key, x) for key, names in hints.further.items() for x in names),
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
        elif key == "ignore":
            roles.leave(column, IGNORED)
        elif key in roles.named:
            roles.free.remove(column)
            roles.further.setdefault(key, []).append(column)
        else:
            roles.take(column, key)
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
            f"{usable[0].grid.origin}: both {usable[0].name} and {usable[1].name} could be the {role} "
            f"column. Choose with columns.{role}=NAME."
        )
    usable.sort(key=lambda column: "fam" not in column.heading.lower())
    for column in found:
        if column in usable[:1]:
            roles.take(column, role)
        else:
            roles.leave(
                column,
                "another column has its role"
                if role in roles.named or usable
                else "its cells do not fit its heading",
            )


def _is_usable(column: Column, role: str, hints: Hints) -> bool:
    """Whether a column holds what its heading suggests. The user hears why one does not."""
    where = f"{column.grid.origin}: {column.name}"
    if all(map(is_blank, column.cells)):
        return False
    if role == "weight" and (
        MASS.search(column.heading) or measure_in(column).other or not number_share(column)
    ):
        warn(f"{where} was left out: weights are bare numbers, larger for the jobs that matter more.")
        return False
    if role_of(column.heading) == "priority":
        warn(
            f"{where} was read as weights, so a larger number matters more. If 1 is the most urgent, "
            f"leave it out with {hints.ignoring(column)}."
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
    found = [column for column in found if column in roles.free[:1] or not may_be_process(column)]
    return min(found, key=rank, default=None)
