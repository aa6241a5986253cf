"""Give the columns of a table their roles, by the user's settings and by the usual headings."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.measures import measure_in
from flowshop.evaluation.readers.cells.spelling import counts_up, is_blank, is_number
from flowshop.evaluation.readers.cells.words import WORDS, name_set, phrase_of, words_of
from flowshop.evaluation.readers.grid import Column, keep_records
from flowshop.evaluation.readers.hints import Hints, find_column
from flowshop.evaluation.readers.messages import setting

SYMBOLS = {"j": "job", "r": "release", "d": "due", "w": "weight"}  # as textbooks head their columns
MASS = re.compile(r"(?i)(?<![a-z])(kg|g|lbs?|t|tons?|tonnes?)\W*$")
ORDER_WORDS = name_set("order ordre orden ordem ordine")  # they mean a job, or a place in a sequence
SAMPLE = 500


@dataclass
class Roles:
    """What each column of a table is for, as far as that has been decided."""

    free: list[Column]  # those with no role yet, in the order of the file
    named: dict[str, Column] = field(default_factory=dict)  # by the keys of `columns.*`
    further: dict[str, list[Column]] = field(default_factory=dict)  # the rest, where a key lists several
    machines: list[Column] = field(default_factory=list)
    setups: dict[Column, list[Column]] = field(default_factory=dict)  # what is added to a column of times
    quantity: Column | None = None  # the one by which times are multiplied
    statuses: list[Column] = field(default_factory=list)  # those that say which orders are finished
    other_uses: dict[Column, str] = field(default_factory=dict)  # in words, for the parse report
    left_out: dict[Column, str] = field(default_factory=dict)  # with the reason
    barred: set[Column] = field(default_factory=set)  # those of `left_out` that must not find a use later

    def take(self, column: Column, role: str) -> None:
        """Give a free column one of the roles that `columns.*` can name."""
        self.free.remove(column)
        self.named[role] = column

    def leave(self, column: Column, reason: str) -> None:
        """Leave a column out, unless a later step finds a use for it."""
        if column in self.free:
            self.free.remove(column)
        self.left_out[column] = reason

    def bar(self, column: Column, reason: str) -> None:
        """Leave a column out for good."""
        self.leave(column, reason)
        self.barred.add(column)

    def use(self, column: Column, meaning: str) -> None:
        """Note a use for a column that was free or left out."""
        if column in self.free:
            self.free.remove(column)
        self.left_out.pop(column, None)
        self.other_uses[column] = meaning

    def with_rows(self, kept: Sequence[int]) -> "Roles":
        """Return the same roles for the table that has only the rows with those indices."""

        @cache
        def cut(column: Column) -> Column:
            return keep_records([column], kept)[0]

        def cut_all(columns: Iterable[Column]) -> list[Column]:
            return list(map(cut, columns))

        return Roles(
            free=cut_all(self.free),
            named={role: cut(column) for role, column in self.named.items()},
            further={role: cut_all(columns) for role, columns in self.further.items()},
            machines=cut_all(self.machines),
            setups={cut(run): cut_all(setups) for run, setups in self.setups.items()},
            quantity=cut(self.quantity) if self.quantity else None,
            statuses=cut_all(self.statuses),
            other_uses={cut(column): use for column, use in self.other_uses.items()},
            left_out={cut(column): reason for column, reason in self.left_out.items()},
            barred=set(cut_all(self.barred)),
        )

    def unused(self) -> list[Column]:
        """Return the columns that may yet find a use."""
        return [*self.free, *(column for column in self.left_out if column not in self.barred)]

    def with_role(self, *roles: str | None) -> list[Column]:
        """Return the free columns whose heading names one of those roles."""
        return [column for column in self.free if role_of(column.heading) in roles]


def number_share(column: Column) -> float:
    """Return the share of numbers among a sample of the cells that are not blank, or 1 if all are blank."""
    sample = Counter(column.cells[:: len(column.cells) // SAMPLE + 1])
    filled = sum(count for cell, count in sample.items() if not is_blank(cell))
    numbers = sum(count for cell, count in sample.items() if is_number(cell))
    return numbers / filled if filled else 1


def has_repeats(column: Column) -> bool:
    """Return whether two cells of a column are equal."""
    return len(set(column.cells)) < len(column.cells)


def may_be_process(column: Column) -> bool:
    """Return whether a column such as "Label" or "Load" holds numbers, as it would on a bottling line."""
    return phrase_of(column.heading) in WORDS["also a process"] and number_share(column) > 0.5


def named_roles(columns: Sequence[Column], hints: Hints, machines: Sequence[str]) -> Roles:
    """Return the roles that the user set, and then those of the jobs' data and names by their headings.

    `machines` names the columns that the user listed as machines.
    """
    roles = _set_roles(columns, hints, machines)
    # Beside machines A, B and C, a column D is a machine too.
    has_symbols = not any(
        len(column.heading) == 1 and column.heading.lower() not in "rdwjp#" for column in columns
    )
    for role in ("release", "due", "weight", "family"):
        _take_job_data(roles, role, _headed_as(role, roles, has_symbols=has_symbols), hints)
    if "job" not in roles.named:
        job = _job_column(roles)
        if job is None and has_symbols and roles.free and _symbol(roles.free[0]) == "job":
            job = roles.free[0]
        if job:
            roles.take(job, "job")
    return roles


def _set_roles(columns: Sequence[Column], hints: Hints, machines: Sequence[str]) -> Roles:
    """Return the roles that the `columns.*` settings give."""
    roles = Roles(free=list(columns))
    settings = [
        *hints.named.items(),
        *((key, name) for key, names in hints.further.items() for name in names),
        *(("machines", name) for name in machines),
        *(("ignore", name) for name in hints.ignore),
    ]
    for key, name in settings:
        column = find_column(columns, name, key)
        if column not in roles.free:
            raise InputError(f"columns.{key}: {column.name} is named twice; give each column one role.")
        roles.free.remove(column)
        if key == "machines":
            roles.machines.append(column)
        elif key == "ignore":
            roles.bar(column, "it is in columns.ignore")
        elif key in roles.named:
            roles.further.setdefault(key, []).append(column)
        else:
            roles.named[key] = column
    return roles


def _symbol(column: Column) -> str | None:
    return SYMBOLS.get(column.heading.lower())


def _headed_as(role: str, roles: Roles, *, has_symbols: bool) -> list[Column]:
    """Return the free columns whose heading names a role. Priorities stand in for missing weights."""
    found = [
        column
        for column in roles.free
        if role == role_of(column.heading) or (has_symbols and role == _symbol(column))
    ]
    if role == "weight" and not found:
        return roles.with_role("priority")
    return found


def _take_job_data(roles: Roles, role: str, found: list[Column], hints: Hints) -> None:
    """Give the role to the one of the `found` columns that can have it, and leave the others out."""
    usable = [] if role in roles.named else [column for column in found if _is_usable(column, role, hints)]
    if len(usable) > 1 and role != "family":
        options = " or ".join(setting(f"columns.{role}", column.key) for column in usable[:2])
        raise InputError(
            f"{usable[0].grid.origin}: both {usable[0].name} and {usable[1].name} could be the {role} "
            f"column. Choose with {options}."
        )
    if usable:
        roles.take(min(usable, key=lambda column: "fam" not in column.heading.lower()), role)
    reason = "another column has its role" if role in roles.named else "its cells do not fit its heading"
    for column in found:
        if column in roles.free:
            roles.leave(column, reason)


def _is_usable(column: Column, role: str, hints: Hints) -> bool:
    """Return whether a column holds what its heading suggests, and warn if that is in doubt."""
    origin = column.grid.origin
    if all(map(is_blank, column.cells)):
        return False
    if role == "weight" and (
        MASS.search(column.heading) or measure_in(column).other or not number_share(column)
    ):
        warn(
            Topic.UNUSED_COLUMN,
            f"{column.name} was left out: weights are bare numbers, larger for the jobs that matter more.",
            place=origin,
            remedy=f"{hints.ignoring(column)} confirms that.",
        )
        return False
    if role_of(column.heading) == "priority":
        warn(
            Topic.COLUMN_ROLE,
            f"{column.name} was read as weights, so a larger number matters more.",
            place=origin,
            remedy=f"If 1 is the most urgent, leave it out with {hints.ignoring(column)}.",
        )
    return True


def _job_column(roles: Roles) -> Column | None:
    """Return the free column whose heading and cells best name the jobs."""
    found = [column for column in roles.with_role(*LABEL_ROLES) if any(column.cells)]
    found = [column for column in found if column is roles.free[0] or not may_be_process(column)]
    if machines := roles.named.get("machine"):
        found = [column for column in found if not _numbers_steps(column, machines)]
        if len(found) == 1:
            return found[0]
        return min(found, key=lambda column: _rank_beside_machines(column, machines), default=None)
    return min(found, key=_rank_as_names, default=None)


def _rank_as_names(column: Column) -> float:
    """Return a lower number for better names: an order before a product, and either before a row number."""
    role = role_of(column.heading)
    if role == "product" and has_repeats(column):
        return len(LABEL_ROLES)  # several orders for one product
    if counts_up(column.cells) and role != "row number":
        return 0.5 if role == "job" else LABEL_ROLES.index("product") + 0.5
    return LABEL_ROLES.index(role or "")


def _rank_beside_machines(column: Column, machines: Column) -> tuple[bool, float]:
    """Return the same for a table with one row an operation, where a job's name is on several rows."""
    names_orders = role_of(column.heading) == "job" and "task" not in words_of(column.heading)
    return not names_orders and _names_operations(column, machines), _rank_as_names(column)


def _numbers_steps(column: Column, machines: Column) -> bool:
    """Return whether a column such as "Seq" has one number twice on a machine, as no job's number can."""
    phrase = phrase_of(column.heading)
    if phrase not in WORDS["sequence"] | ORDER_WORDS:
        return False
    visits = len(set(zip(column.cells, machines.cells, strict=True)))
    if phrase in ORDER_WORDS:  # an order with several items does come to a machine twice
        numbers = list(dict.fromkeys(column.cells))
        if not counts_up(numbers) or not 1 < len(numbers) == len(set(machines.cells)) == visits:
            return False
    return visits < len(column.cells)


def _names_operations(column: Column, machines: Column) -> bool:
    """Return whether a column has another value in each row, or one value for each machine."""
    visits = set(zip(column.cells, machines.cells, strict=True))
    follows_machines = len(visits) == len(set(machines.cells)) > 1 and len(set(column.cells)) > 1
    return all(column.cells) and (follows_machines or not has_repeats(column))
