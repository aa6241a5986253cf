"""Name the jobs of orders that have several lines, each of which is a job."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import like_machine, role_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_date
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.messages import quote, setting
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.roles import Roles, number_share
from flowshop.evaluation.readers.tables.stated_units import states_units

# The kinds of column that may tell the lines of an order apart, best first. None is an unknown heading.
ITEM_KINDS = ("product", "identifier", "job", "name", "row number", "line", None)
MOST_TRIED = 5
ORDER_DATA = ("release", "due", "weight")  # the roles that an order's first line gives for the others too


def name_lines(roles: Roles, report: ReportDraft, machines: Column | None = None) -> None:
    """Name each job by its order and its item, as 5001/Door, where orders repeat or are written once.

    `machines` is the column that names the machines, in a table with one row an operation.
    """
    order = roles.named.get("job")
    if order is None:
        return
    listed = roles.further.get("job")
    items = listed or _find_items(order, roles, machines)
    if not items:
        return
    names = _joined_names([order, *items], fill_items=machines is not None)
    roles.named["job"] = replace(order, cells=names)
    for role in ORDER_DATA:
        if role in roles.named:
            roles.named[role] = _for_each_line(roles.named[role], filled_down(order).cells)
    if not listed:
        for column in items:
            if column is not roles.named.get("family"):
                roles.use(column, "job names")
        _announce(order, items, names[0], report)


def filled_down(column: Column) -> Column:
    """Return a column in which each blank is replaced by the cell above it."""
    return column if all(column.cells) else replace(column, cells=_joined_names([column]))


def _find_items(order: Column, roles: Roles, machines: Column | None) -> Sequence[Column]:
    """Return the columns that tell the lines of an order apart; none if none are needed, or none do."""
    if (machines or all(order.cells)) and _are_distinct(filled_down(order).cells, machines):
        return ()
    for items in _item_candidates(roles, by_operation=machines is not None):
        names = _joined_names([order, *items], fill_items=machines is not None)
        if _are_distinct(names, machines) and _name_jobs(names, order, items[0], machines):
            return items
    return ()


def _announce(order: Column, items: Sequence[Column], example: str, report: ReportDraft) -> None:
    """Say how the jobs are named: in a warning if the item's heading is unknown, and else in the report."""
    text = f"Each line is a job, named by {order.name} and {items[0].name}, as {quote(example)}."
    if _item_kind(items[0]) is None:
        confirmation = setting("columns.job", [order.key, *(column.key for column in items)])
        warn(Topic.COLUMN_ROLE, text, place=order.grid.origin, remedy=f"{confirmation} confirms that.")
    else:
        report.assume(text, "columns.job=[ORDER,ITEM]")


def _item_kind(column: Column) -> str | None:
    """Return a column's role, or "line" for headings such as "Order line" and "Pos."."""
    role = role_of(column.heading)
    is_line = not WORDS["line"].isdisjoint(words_of(column.heading)[-2:])
    return "line" if is_line and role not in ITEM_KINDS[:4] else role


def _item_candidates(roles: Roles, *, by_operation: bool) -> Iterator[Sequence[Column]]:
    """Yield the columns, and then the pairs of columns, that may tell an order's lines apart."""
    columns = roles.unused()
    family = roles.named.get("family")
    if family and _item_kind(family):
        columns.append(family)
    found = [column for column in columns if _may_hold_items(column, by_operation=by_operation)]
    if not by_operation and len(roles.machines) <= 1:  # the lines may be operations, which are no items
        found = [column for column in found if _item_kind(column) == "product"]
    found = sorted(found, key=lambda column: ITEM_KINDS.index(_item_kind(column)))[:MOST_TRIED]
    yield from ([column] for column in found)
    yield from combinations(found, 2)


def _may_hold_items(column: Column, *, by_operation: bool) -> bool:
    """Return whether a column may name items. Under an unknown heading it must hold words."""
    kind = _item_kind(column)
    if kind not in ITEM_KINDS or not any(column.cells) or states_units(column):
        return False
    if kind is None and (by_operation or number_share(column) or is_date(column.cells[0])):
        return False
    return not all(map(like_machine, column.cells[:20]))


def _joined_names(columns: Sequence[Column], *, fill_items: bool = False) -> list[str]:
    """Return for each row its order and its items, joined by slashes.

    A blank order is the one above. With `fill_items`, so is a blank item within an order.
    """
    names = []
    above = [""] * len(columns)
    for order, *items in zip(*(column.cells for column in columns), strict=True):
        if fill_items and order in ("", above[0]):
            items = [item or last for item, last in zip(items, above[1:], strict=True)]
        above = [order or above[0], *items]
        names.append("/".join(filter(None, above)))
    return names


def _are_distinct(names: Sequence[str], machines: Column | None) -> bool:
    """Return whether no name is repeated, or in a table of operations none on the same machine."""
    return len(set(zip(names, machines.cells, strict=True) if machines else names)) == len(names)


def _name_jobs(names: Sequence[str], order: Column, item: Column, machines: Column | None) -> bool:
    """Return whether each row has a name, and in a table of operations a name stands for several rows."""
    if machines:
        return 3 * len(set(names)) <= 2 * len(names)
    return bool(order.cells[0]) and all(map(any, zip(order.cells, item.cells, strict=True)))


def _for_each_line(column: Column, orders: Sequence[str]) -> Column:
    """Return a column in which a blank has the value of the line above, if that is of the same order."""
    cells = list(column.cells)
    for index in range(1, len(cells)):
        if is_blank(cells[index]) and orders[index] == orders[index - 1]:
            cells[index] = cells[index - 1]
    return replace(column, cells=cells)
