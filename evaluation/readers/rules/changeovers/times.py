"""From one table of changeovers to the time between every two jobs or families.

A label may be a wildcard such as `*`. A time for both labels wins over one for either, and that over one for
neither. A wildcard stands for any other family, so it gives no time from a family to itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from flowshop.evaluation.errors import InputError, counted, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.numbers import Mask, Numbers, Ticks
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.measures import stated_measure
from flowshop.evaluation.readers.cells.quantities import blanks_in, read_in_unit
from flowshop.evaluation.readers.messages import quote, quoted
from flowshop.evaluation.readers.rules.changeovers.tables import ChangeoverTable
from flowshop.evaluation.readers.rules.changeovers.unsupported import refuse_first_and_last, without_forbidden
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.square_matrix import is_start_label
from flowshop.evaluation.readers.side_tables.words import is_wildcard

UNKNOWN = -1  # in place of the group of a label that the instance lacks


@dataclass
class _Entries:
    """A table's times, [group before, group after]. The last row and column are the wildcard's."""

    times: Numbers
    given: Mask


def read_times(
    table: ChangeoverTable, names: Names, instance: InstanceData, general: Numbers | None
) -> Numbers:
    """Return the times [group before, group after] in the instance's unit. Raises InputError.

    `general` has the times for all machines, if they come from the same list and so fill this table's gaps.
    """
    size = len(names.names)
    before, after = _groups_of(table.before, names), _groups_of(table.after, names)
    has_wildcard = size in before or size in after
    if not table.is_list and not has_wildcard:
        _refuse_missing_labels(table, before, after, names)
    table = without_forbidden(table, before != UNKNOWN, after != UNKNOWN)
    refuse_first_and_last(table, names)
    values, filled = _read_cells(table, instance, blanks_are_gaps=has_wildcard and not table.is_list)
    if table.is_list:
        entries = _list_entries(table, before, after, values[:, 0], size)
    else:
        entries = _matrix_entries(before, after, values, filled, size)
    _report_unknown_labels(
        table, before, after, is_complete=bool(_settled(entries.given[:size, :size]).all())
    )
    times, given = _expand_wildcards(table, entries, names)
    if general is not None:
        return np.where(given, times, general)
    _warn_of_gaps(table, ~_settled(given), names)
    return times


def _groups_of(labels: Sequence[str], names: Names) -> Ticks:
    """Return each label's group, with the number of groups for a wildcard, or else `UNKNOWN`."""
    groups = {}
    for label in set(labels):
        found = names.find(label)
        if found is None:
            found = len(names.names) if is_wildcard(label) else UNKNOWN
        groups[label] = found
    return np.array([groups[label] for label in labels], np.int64)


def _settled(given: Mask) -> Mask:
    """Return which pairs need no further time: those that have one, and each group with itself."""
    return given | np.eye(len(given), dtype=bool)


def _refuse_missing_labels(table: ChangeoverTable, before: Ticks, after: Ticks, names: Names) -> None:
    for side, groups in (("row", before), ("column", after)):
        if missing := sorted(set(range(len(names.names))) - set(groups.tolist())):
            labels = quoted([names.names[group] for group in missing])
            raise InputError(
                f"{table.place}: the table has no {side} for {labels}. "
                f"Add {counted(len(missing), side)}, with 0 for no changeover."
            )


def _read_cells(
    table: ChangeoverTable, instance: InstanceData, *, blanks_are_gaps: bool
) -> tuple[Numbers, Mask]:
    """Return a table's cells as numbers, and which of them give a time. A blank is 0, unless it is a gap."""
    unit = next(filter(None, (stated_measure(title).unit for title in table.titles)), "")
    columns = [replace(column, above=column.above or unit) for column in table.columns]
    if blanks_are_gaps:
        return read_in_unit(columns, instance), np.column_stack(list(map(blanks_in, columns))) == 0
    values = read_in_unit(columns, instance, meaning="a blank changeover time counts as 0")
    return values, np.ones(values.shape, bool)


def _no_entries(size: int, values: Numbers) -> _Entries:
    return _Entries(np.zeros((size + 1, size + 1), values.dtype), np.zeros((size + 1, size + 1), bool))


def _matrix_entries(before: Ticks, after: Ticks, values: Numbers, filled: Mask, size: int) -> _Entries:
    entries = _no_entries(size, values)
    cells = np.ix_(before != UNKNOWN, after != UNKNOWN)
    pairs = np.ix_(before[before != UNKNOWN], after[after != UNKNOWN])
    entries.times[pairs] = values[cells]
    entries.given[pairs] = filled[cells]
    return entries


def _list_entries(
    table: ChangeoverTable, before: Ticks, after: Ticks, values: Numbers, size: int
) -> _Entries:
    entries = _no_entries(size, values)
    for row in np.flatnonzero((before != UNKNOWN) & (after != UNKNOWN)).tolist():
        pair = before[row], after[row]
        if entries.given[pair] and entries.times[pair] != values[row]:
            raise InputError(
                f"{table.columns[0].place(row)}: the changeover from {quote(table.before[row])} to "
                f"{quote(table.after[row])} already has the time {entries.times[pair]}; give it one."
            )
        entries.times[pair] = values[row]
        entries.given[pair] = True
    return entries


def _expand_wildcards(table: ChangeoverTable, entries: _Entries, names: Names) -> tuple[Numbers, Mask]:
    """Return the most specific time for each pair of groups, and which pairs have one."""
    times, given = entries.times[:-1, :-1].copy(), entries.given[:-1, :-1].copy()
    to_any, from_any, any_to_any = np.s_[:-1, -1:], np.s_[-1:, :-1], np.s_[-1:, -1:]
    ties = ~_settled(given) & entries.given[to_any] & entries.given[from_any]
    disagreements = np.argwhere(ties & (entries.times[to_any] != entries.times[from_any]))
    if len(disagreements):
        raise _disagreement(table, entries, names, *disagreements[0])
    for wildcard in (to_any, from_any, any_to_any):
        covered = ~_settled(given) & entries.given[wildcard]
        times = np.where(covered, entries.times[wildcard], times)
        given |= covered
    if entries.given[-1].any() or entries.given[:, -1].any():
        table.use.remarks.append("A wildcard gives no time between two jobs of one family; its own row can.")
    return times, given


def _disagreement(
    table: ChangeoverTable, entries: _Entries, names: Names, before: int, after: int
) -> InputError:
    first, second = quote(names.names[before]), quote(names.names[after])
    return InputError(
        f"{table.place}: the changeover from {first} to {second} has two times: "
        f"{entries.times[before, -1]:g} from {first} to any, and {entries.times[-1, after]:g} from any to "
        f"{second}. Give the time from {first} to {second} itself, which wins over both."
    )


def _report_unknown_labels(table: ChangeoverTable, before: Ticks, after: Ticks, *, is_complete: bool) -> None:
    """Report the labels that the instance lacks. A plant keeps one table, so they are usual and harmless.

    They get a warning if one may be a slip for a pair that has no time of its own, or if it is only ever
    changed from, as the state before the first job would be.
    """
    unknown_before = [
        label for label in compress(table.before, before == UNKNOWN) if not is_start_label(label)
    ]
    unknown_after = list(compress(table.after, after == UNKNOWN))
    labels = list(dict.fromkeys([*unknown_before, *unknown_after]))
    if not labels:
        return
    text = f"no job is of {quoted(labels)}, so those times are not used."
    table.use.remarks.append(text[0].upper() + text[1:])
    if not is_complete or not set(unknown_before) <= set(unknown_after):
        remedy = "If a label means one of the orders' jobs or families, spell it as they do."
        warn(Topic.UNUSED_ROW, text, place=table.grid.origin, remedy=remedy)


def _warn_of_gaps(table: ChangeoverTable, gaps: Mask, names: Names) -> None:
    if len(missing := np.argwhere(gaps)):
        pairs = [
            f"{quote(names.names[before])} to {quote(names.names[after])}" for before, after in missing[:8]
        ]
        warn(
            Topic.MISSING_VALUE,
            f"a changeover with no row counts as 0: {listing(pairs, 8, len(missing))}.",
            place=table.grid.origin + (f", machine {quote(table.machine)}" if table.machine else ""),
            remedy="Add the rows, or one from * to * for all of them.",
        )
