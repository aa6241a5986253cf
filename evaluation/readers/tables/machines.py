"""Which columns of a table of jobs by machines are the machines."""

import re
from collections.abc import Sequence
from itertools import pairwise

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.cells.headings import like_machine, numbered_machine, role_of
from flowshop.evaluation.readers.cells.measures import measure_in, split_amount
from flowshop.evaluation.readers.cells.spelling import counts_up, is_blank, is_date, is_number
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import quoted, setting, warn
from flowshop.evaluation.readers.tables.evidence import MACHINE, SURELY_NONE, Verdict, weigh
from flowshop.evaluation.readers.tables.job_labels import take_unheaded_labels
from flowshop.evaluation.readers.tables.roles import Roles, named_roles, number_share
from flowshop.evaluation.readers.tables.route import doubt_sorted_text
from flowshop.evaluation.readers.tables.stated_units import states_units
from flowshop.evaluation.readers.tables.times import machine_name, pair_setups, stem_of
from flowshop.evaluation.readers.tables.totals import sums_up


def wide_roles(columns: Sequence[Column], hints: Hints) -> Roles:
    """The roles in a table with a column for each machine."""
    own = columns if hints.names else _without_side_table(columns)
    roles = _listed_roles(columns, hints) if hints.machines else named_roles(own, hints, ())
    roles.left_out |= dict.fromkeys(columns[len(own) :], "it is of another table")
    job = roles.named.get("job")
    if "job" not in hints.named and (job is None or role_of(job.heading) == "row number"):
        take_unheaded_labels(roles, columns)
    if not hints.machines:
        _find_machines(roles, columns, hints)
    for column in list(roles.free):
        roles.leave(column, "it is not in columns.machines")
    if not roles.machines:
        raise InputError(
            f"{columns[0].grid.origin} has no column of processing times. Put a column of numbers for each "
            "machine, or name them with columns.machines=[A,B]."
        )
    return roles


def _listed_roles(columns: Sequence[Column], hints: Hints) -> Roles:
    """A name such as "Cut" in `columns.machines` stands for "Cut set-up" and "Cut run" together."""
    headings, listed = {fold(column.heading) for column in columns}, set(map(fold, hints.machines))
    pairs = {
        stem: (run, setups)
        for run, setups in pair_setups(columns).items()
        if (stem := fold(stem_of(run.heading))) in listed - headings
    }
    names = [pairs[fold(name)][0].key if fold(name) in pairs else name for name in hints.machines]
    roles = named_roles(columns, hints, names)
    for run, setups in pairs.values():
        roles.setups[run] = [column for column in setups if column in roles.free]
        roles.free = [column for column in roles.free if column not in setups]
    return roles


def _find_machines(roles: Roles, columns: Sequence[Column], hints: Hints) -> None:
    numeric: list[Column] = []
    for column in list(roles.free):
        if reason := _why_no_times(column, roles, hints, after_numbers=bool(numeric)):
            roles.leave(column, reason)
        else:
            numeric.append(column)
    roles.free, pairs = [], pair_setups(numeric)
    added = {column for setups in pairs.values() for column in setups}
    candidates = [column for column in numeric if column not in added]
    verdicts = dict(zip(candidates, weigh(candidates, columns, list(pairs)), strict=True))
    roles.machines = [
        column for column in candidates if verdicts[column].score >= MACHINE or verdicts[column].doubtful
    ]
    roles.setups = {run: setups for run, setups in pairs.items() if run in roles.machines}
    _drop_total_column(roles)
    _check_headings(roles.machines, hints)
    for column, verdict in verdicts.items():
        if column not in roles.left_out:
            _tell(column, verdict, roles, candidates, hints)
        if column in roles.left_out:
            roles.left_out |= dict.fromkeys(pairs.get(column, []), "its machine is left out")
    amounts = [
        x
        for x, verdict in verdicts.items()
        if verdict.score <= SURELY_NONE and role_of(x.heading) == "amount"
    ]
    if headings := [column.heading for column in amounts]:
        fate = "was left out: it holds" if len(headings) == 1 else "were left out: they hold"
        warn(f"{columns[0].grid.origin}: {quoted(headings)} {fate} no processing times.")
    doubt_sorted_text([column.heading for column in roles.machines], columns[0].grid.origin)


def _tell(column: Column, verdict: Verdict, roles: Roles, candidates: Sequence[Column], hints: Hints) -> None:
    """Ask about a column that may be a machine or not, and warn of a close decision."""
    if verdict.score >= MACHINE and not verdict.reason:
        return
    where = f"{column.grid.origin}: {column.name}"
    with_it = [machine_name(x, roles) or x.key for x in candidates if x is column or x in roles.machines]
    listed = setting("columns.machines", with_it) if len(with_it) <= 30 else "columns.machines"
    if verdict.doubtful:
        rate = " A speed must be turned into a time." * ("/" in measure_in(column).other)
        raise InputError(
            f"{where} holds numbers, but may not be a machine: {verdict.reason}.{rate} Leave it out with "
            f"{hints.ignoring(column)}, or make it one with {listed}. Or give it a role with columns.due, "
            "columns.release, columns.weight, columns.quantity or columns.job."
        )
    if verdict.score >= MACHINE:
        warn(
            f"{where} was read as a machine, though {verdict.reason}. If it is none, set "
            f"{hints.ignoring(column)}, or give it a role as with {setting('columns.due', column.key)}."
        )
        return
    roles.leave(column, verdict.reason)
    if verdict.score > SURELY_NONE and not counts_up(column.cells):
        warn(f"{where} was left out: {verdict.reason}. If it is a machine, set {listed}.")


def _without_side_table(columns: Sequence[Column]) -> Sequence[Column]:
    """A shorter table with labels of its own may stand to the right, beyond an empty column."""
    for index, (left, right) in enumerate(pairwise(columns), 1):
        apart = not right.lying and index > 1 and right.at > left.at + 1 and not number_share(right)
        shorter = apart and not any(column.cells[-1] for column in columns[index:])
        if shorter and any(number_share(x) and role_of(x.heading) is None for x in columns[index:]):
            warn(f"{right.grid.origin}: the table from {right.position} on stands apart, and was left out.")
            return columns[:index]
    return columns


def _why_no_times(column: Column, roles: Roles, hints: Hints, *, after_numbers: bool) -> str:
    """What shows at a glance that a column is no machine's."""
    where, role = f"{column.grid.origin}: {column.name}", role_of(column.heading)
    cells = [cell for cell in column.cells[:50] if not is_blank(cell)]
    unknown = role in (None, "time", "machine", "step")
    if not any(column.cells) and (not column.heading or not unknown):
        return "it is empty"
    if column.grid.hides_formulas and not any(column.cells):
        raise InputError(
            f"{where} is empty, or holds formulas with no saved value. Open the file in a spreadsheet and "
            f"save it. If it is no machine, set {hints.ignoring(column)}."
        )
    job = roles.named.get("job")
    if not column.heading and not after_numbers and job and column.at < job.at and counts_up(column.cells):
        return "it numbers the rows"
    if cells and all(map(split_amount, cells)):
        return f"it is in {(split_amount(cells[0]) or 'other units')[-1]}"
    if number_share(column) > 0.5 or (
        unknown and (numbered_machine(column.heading) or any(map(is_number, column.cells)))
    ):
        return ""
    if unknown and not states_units(column):
        # A machine's cells may all be mistyped the same way, such as "5 mns".
        mistyped = all(is_blank(x) or (re.match(r"[-=\d]", x) and not is_date(x)) for x in column.cells)
        known = like_machine(column.heading) or measure_in(column).unit
        if (after_numbers and (mistyped or known)) or (mistyped and (known or cells[0][0] == "=")):
            return ""
        if after_numbers or mistyped or known or len(column.cells) < 3:
            warn(f"{where} holds no numbers, so it was left out. {hints.ignoring(column)} confirms that.")
    return "it holds no numbers"


def _drop_total_column(roles: Roles) -> None:
    """A last column that sums up the others under a heading that we do not know, or none."""
    if not roles.machines:
        return
    *others, last = roles.machines
    if like_machine(last.heading) or not sums_up(last, others):
        return
    unheaded = not last.heading and any(column.heading for column in others)
    if unheaded or len(last.cells) >= 4:
        roles.leave(roles.machines.pop(), "it is the sum of the other times")
    if not unheaded and len(last.cells) >= 3:
        fate, key = ("read as a machine", "ignore") if last in roles.machines else ("left out", "machines")
        warn(
            f"{last.grid.origin}: {last.name} is the sum of the other times, and was {fate}. "
            f"To change that, list it in columns.{key}."
        )


def _check_headings(machines: Sequence[Column], hints: Hints) -> None:
    if not any(column.heading for column in machines):
        return
    seen: dict[str, Column] = {}
    for column in machines:
        where = f"{column.grid.origin}: {column.name}"
        if not column.heading:
            index = next(index for index, cell in enumerate(column.cells) if cell)
            raise InputError(
                f"{column.place(index)} has a value but no heading. Give the machine a name, remove the "
                f"extra cell, or set {hints.ignoring(column)}."
            )
        if _numbers_machines(column, machines):
            raise InputError(
                f"{where} holds numbers, but may not be a machine. Leave it out with "
                f"{hints.ignoring(column)}, or list all machines in columns.machines."
            )
        if seen.setdefault(column.heading, column) is not column:
            raise InputError(
                f"{where} heads both {seen[column.heading].position} and {column.position}; "
                "each machine needs its own name."
            )


def _numbers_machines(column: Column, machines: Sequence[Column]) -> bool:
    """Whether it is the first of pairs such as "Machine 1, Time 1"."""
    if column is not machines[0] or len(machines) < 4:
        return False
    return [role_of(x.heading.rstrip("0123456789 _")) for x in machines[:4]] == ["machine", "time"] * 2
