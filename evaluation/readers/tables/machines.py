"""Decide which columns of a table of jobs by machines are the machines."""

import re
from collections.abc import Sequence
from itertools import pairwise

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import like_machine, numbered_machine, role_of, week_word
from flowshop.evaluation.readers.cells.measures import measure_in, split_amount
from flowshop.evaluation.readers.cells.spelling import counts_up, is_blank, is_date, is_number
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import quoted, setting
from flowshop.evaluation.readers.tables.evidence import MACHINE, NO_MACHINE, SURELY_NONE, Verdict, weigh
from flowshop.evaluation.readers.tables.job_labels import take_unheaded_labels
from flowshop.evaluation.readers.tables.planning_columns import set_aside_planning_columns
from flowshop.evaluation.readers.tables.roles import Roles, named_roles, number_share
from flowshop.evaluation.readers.tables.route import doubt_sorted_text
from flowshop.evaluation.readers.tables.stated_units import states_units
from flowshop.evaluation.readers.tables.sums import sums_up
from flowshop.evaluation.readers.tables.times import machine_name, pair_setups, stem_of

_MACHINE_ROLES = (None, "time", "machine", "step")  # those that the heading of a machine may have


def wide_roles(columns: Sequence[Column], hints: Hints) -> Roles:
    """Return the roles of the columns in a table with a column for each machine."""
    main = columns if hints.names else _without_side_table(columns)
    roles = _listed_roles(columns, hints) if hints.machines else named_roles(main, hints, ())
    roles.left_out |= dict.fromkeys(columns[len(main) :], "it is of another table")
    set_aside_planning_columns(roles, columns, hints)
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
    """Return the roles under `columns.machines`, in which "Cut" stands for "Cut set-up" and "Cut run"."""
    stems = set(map(fold, hints.machines)) - {fold(column.heading) for column in columns}
    pairs = {}
    for run, setups in pair_setups(columns).items():
        if (stem := fold(stem_of(run.heading))) in stems:
            pairs[stem] = (run, setups)
    names = [pairs[fold(name)][0].key if fold(name) in pairs else name for name in hints.machines]
    roles = named_roles(columns, hints, names)
    for run, setups in pairs.values():
        roles.setups[run] = [column for column in setups if column in roles.free]
        roles.free = [column for column in roles.free if column not in setups]
    return roles


def _find_machines(roles: Roles, columns: Sequence[Column], hints: Hints) -> None:
    """Make each free column a machine or the set-up times of one, or leave it out."""
    numeric = _take_numeric_columns(roles, hints)
    pairs = pair_setups(numeric)
    setups = {column for paired in pairs.values() for column in paired}
    candidates = [column for column in numeric if column not in setups]
    verdicts = dict(zip(candidates, weigh(candidates, columns, list(pairs)), strict=True))
    roles.machines = [column for column, verdict in verdicts.items() if verdict.score > NO_MACHINE]
    _drop_total_column(roles)
    _check_headings(roles.machines, hints)
    _pair_and_explain(verdicts, pairs, roles, hints)
    _warn_of_amounts(verdicts, roles)
    doubt_sorted_text([column.heading for column in roles.machines], columns[0].grid.origin)


def _pair_and_explain(
    verdicts: dict[Column, Verdict], pairs: dict[Column, list[Column]], roles: Roles, hints: Hints
) -> None:
    """Give the machines their set-up times, leave out other columns, and tell of close decisions."""
    roles.setups = {run: setups for run, setups in pairs.items() if run in roles.machines}
    for column, verdict in verdicts.items():
        if column not in roles.left_out and (verdict.score < MACHINE or verdict.reason):
            _explain(column, verdict, roles, list(verdicts), hints)
        if column in roles.left_out:
            roles.left_out |= dict.fromkeys(pairs.get(column, []), "its machine is left out")


def _explain(
    column: Column, verdict: Verdict, roles: Roles, candidates: Sequence[Column], hints: Hints
) -> None:
    """Ask about a doubtful column, or act on the verdict and warn if it is close."""
    origin = column.grid.origin
    with_it = [
        machine_name(each, roles) or each.key
        for each in candidates
        if each is column or each in roles.machines
    ]
    listed = setting("columns.machines", with_it) if len(with_it) <= 30 else "columns.machines"
    if verdict.doubtful:
        speed = " A speed must be turned into a time." if "/" in measure_in(column).other else ""
        raise InputError(
            f"{origin}: {column.name} holds numbers, but may not be a machine: {verdict.reason}.{speed} "
            f"Leave it out with {hints.ignoring(column)}, or make it one with {listed}. Or give it a "
            "role with columns.due, columns.release, columns.weight, columns.quantity or columns.job."
        )
    if verdict.score >= MACHINE:
        warn(
            Topic.COLUMN_ROLE,
            f"{column.name} was read as a machine, though {verdict.reason}.",
            place=origin,
            remedy=f"If it is none, set {hints.ignoring(column)}, or give it a role as with "
            f"{setting('columns.due', column.key)}.",
        )
        return
    roles.leave(column, verdict.reason)
    if verdict.score > SURELY_NONE and not _numbers_rows(column):
        text = f"{column.name} was left out: {verdict.reason}."
        warn(Topic.UNUSED_COLUMN, text, place=origin, remedy=f"If it is a machine, set {listed}.")


def _numbers_rows(column: Column) -> bool:
    """Return whether a column counts up. 0 and 1 may as well be flags."""
    return counts_up(column.cells) and list(column.cells) != ["0", "1"]


def _warn_of_amounts(verdicts: dict[Column, Verdict], roles: Roles) -> None:
    """Name in one warning the columns of prices, sizes and the like."""
    amounts = [
        column
        for column, verdict in verdicts.items()
        if verdict.score <= SURELY_NONE and role_of(column.heading) == "amount"
    ]
    if not amounts:
        return
    fate = "was left out: it holds" if len(amounts) == 1 else "were left out: they hold"
    remedy = "A column is used if columns.machines, columns.due or columns.weight names it."
    weeks = [column for column in amounts if week_word(column.heading)]
    if weeks and "due" not in roles.named:
        remedy = f"If the jobs are due in those weeks, set {setting('columns.due', weeks[0].key)}."
    text = f"{quoted([column.heading for column in amounts])} {fate} no processing times."
    warn(Topic.UNUSED_COLUMN, text, place=amounts[0].grid.origin, remedy=remedy)


def _without_side_table(columns: Sequence[Column]) -> Sequence[Column]:
    """Return the columns without a shorter table that stands to the right, beyond an empty column."""
    for index, (left, right) in enumerate(pairwise(columns), 1):
        starts_with_labels = (
            not right.lying and index > 1 and right.at > left.at + 1 and not number_share(right)
        )
        if starts_with_labels and _is_shorter_table(columns[index:]):
            warn(
                Topic.UNUSED_TABLE,
                f"the table from {right.position} on stands apart, and was left out.",
                place=right.grid.origin,
                remedy="If it has machines of this line, list all the machines in columns.machines.",
            )
            return columns[:index]
    return columns


def _is_shorter_table(columns: Sequence[Column]) -> bool:
    """Return whether the columns all end early, and one of them has numbers under an unknown heading."""
    if any(column.cells[-1] for column in columns):
        return False
    return any(number_share(column) and role_of(column.heading) is None for column in columns)


def _take_numeric_columns(roles: Roles, hints: Hints) -> list[Column]:
    """Return the free columns that may hold times, and leave out the others. None is free afterwards."""
    numeric: list[Column] = []
    for column in list(roles.free):
        if reason := _why_no_times(column, roles, hints, after_numbers=bool(numeric)):
            roles.leave(column, reason)
        else:
            numeric.append(column)
    roles.free = []
    return numeric


def _why_no_times(column: Column, roles: Roles, hints: Hints, *, after_numbers: bool) -> str:
    """Return what shows at a glance that a column is no machine's, or "" if nothing does.

    `after_numbers` says that a column to its left may hold times.
    """
    if not any(column.cells):
        return _why_empty_is_no_machine(column, hints)
    if not after_numbers and _is_row_index(column, roles.named.get("job")):
        return "it numbers the rows"
    amounts = [split_amount(cell) for cell in column.cells[:50] if not is_blank(cell)]
    if amounts and amounts[0] and all(amounts):
        return f"it is in {amounts[0][1]}"
    return "" if _is_meant_as_numbers(column, hints, after_numbers=after_numbers) else "it holds no numbers"


def _is_row_index(column: Column, job: Column | None) -> bool:
    """Return whether a column with no heading counts up to the left of the jobs' names."""
    return job is not None and column.at < job.at and not column.heading and counts_up(column.cells)


def _why_empty_is_no_machine(column: Column, hints: Hints) -> str:
    """Return the reason to leave out an empty column, or "" if its heading may be that of an idle machine."""
    if not column.heading or role_of(column.heading) not in _MACHINE_ROLES:
        return "it is empty"
    if column.grid.hides_formulas:
        raise InputError(
            f"{column.grid.origin}: {column.name} is empty, or holds formulas with no saved value. Open the "
            f"file in a spreadsheet and save it. If it is no machine, set {hints.ignoring(column)}."
        )
    return ""


def _is_meant_as_numbers(column: Column, hints: Hints, *, after_numbers: bool) -> bool:
    """Return whether a column holds numbers, or mistyped ones, which are refused later."""
    if number_share(column) > 0.5:
        return True
    if role_of(column.heading) not in _MACHINE_ROLES:
        return False
    if numbered_machine(column.heading) or any(map(is_number, column.cells)):
        return True
    return not states_units(column) and _is_mistyped_machine(column, hints, after_numbers=after_numbers)


def _is_mistyped_machine(column: Column, hints: Hints, *, after_numbers: bool) -> bool:
    """Return whether a column with no number in it seems to be a machine's, and warn if it only may be."""
    filled = [cell for cell in column.cells if not is_blank(cell)]
    mistyped = all(map(_is_mistyped_number, filled))
    headed = bool(like_machine(column.heading) or measure_in(column).unit)
    signs_of_machine = sum([after_numbers, mistyped, headed])
    if signs_of_machine >= 2 or (mistyped and filled[0].startswith("=")):
        return True
    if signs_of_machine or len(column.cells) < 3:
        text = f"{column.name} holds no numbers, so it was left out."
        warn(
            Topic.UNUSED_COLUMN,
            text,
            place=column.grid.origin,
            remedy=f"{hints.ignoring(column)} confirms that.",
        )
    return False


def _is_mistyped_number(cell: str) -> bool:
    """Return whether a cell starts like a number or a formula, as "5 mns" does, and is no date."""
    return re.match(r"[-=\d]", cell) is not None and not is_date(cell)


def _drop_total_column(roles: Roles) -> None:
    """Leave out a last machine that is the sum of the others, under an unknown heading or none."""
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
            Topic.COLUMN_ROLE,
            f"{last.name} is the sum of the other times, and was {fate}.",
            place=last.grid.origin,
            remedy=f"To change that, list it in columns.{key}.",
        )


def _check_headings(machines: Sequence[Column], hints: Hints) -> None:
    """Raise InputError unless each machine has a heading of its own, or none has any."""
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
        if column is machines[0] and _are_machine_time_pairs(machines):
            raise InputError(
                f"{where} holds numbers, but may not be a machine. Leave it out with "
                f"{hints.ignoring(column)}, or list all machines in columns.machines."
            )
        if seen.setdefault(column.heading, column) is not column:
            raise InputError(
                f"{where} heads both {seen[column.heading].position} and {column.position}; "
                "each machine needs its own name."
            )


def _are_machine_time_pairs(columns: Sequence[Column]) -> bool:
    """Return whether the headings start like "Machine 1, Time 1, Machine 2, Time 2"."""
    roles = [role_of(column.heading.rstrip("0123456789 _")) for column in columns[:4]]
    return roles == ["machine", "time", "machine", "time"]
