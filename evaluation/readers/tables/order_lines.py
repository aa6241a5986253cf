"""Orders with several lines, each of which is a job."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from flowshop.evaluation.readers.cells.headings import like_machine, role_of
from flowshop.evaluation.readers.cells.spelling import is_blank, is_date
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quote, setting, warn
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.roles import Roles, number_share
from flowshop.evaluation.readers.tables.stated_units import states_units

RANKS = ("product", "identifier", "job", "name", "row number", "line", None)
MOST_TRIED = 5


def name_lines(roles: Roles, hints: Hints, report: ReportDraft, machines: Column | None = None) -> None:
    """Where orders repeat, or are written once, the job is named by its order and its item.

    `machines` is the column that names them, in a table with one row an operation.
    """
    if not (order := roles.named.get("job")):
        return
    typed = roles.further.get("job")
    if not typed and (machines or all(order.cells)) and _is_distinct(filled_down(order).cells, machines):
        return
    for items in [typed] if typed else _item_columns(roles, by_operation=machines is not None):
        names = _names([order, *items], fill=machines is not None)
        if typed or (_is_distinct(names, machines) and _is_named(order, items, machines)):
            break
    else:
        return
    roles.named["job"] = replace(order, cells=names)
    for column in items:
        if column is not roles.named.get("family") and not typed:
            roles.use(column, "job names")
    for role in ("release", "due", "weight"):
        if role in roles.named:
            roles.named[role] = _for_each_line(roles.named[role], _names([order]))
    if not typed:
        _announce(order, items, names[0], report)


def _announce(order: Column, items: Sequence[Column], example: str, report: ReportDraft) -> None:
    text = f"Each line is a job, named by {order.name} and {items[0].name}, as {quote(example)}."
    change = setting("columns.job", [order.key, *(column.key for column in items)])
    if _kind(items[0]) is None:
        warn(f"{order.grid.origin}: {text} {change} confirms that.")
    else:
        report.assume(text, "columns.job=[ORDER,ITEM]")


def _kind(column: Column) -> str | None:
    role = role_of(column.heading)
    return "line" if role not in RANKS[:4] and WORDS["line"] & set(words_of(column.heading)[-2:]) else role


def _item_columns(roles: Roles, *, by_operation: bool) -> Iterator[Sequence[Column]]:
    """The columns, and then the pairs, that may tell an order's lines apart. Operations do not."""
    family = roles.named.get("family")
    found = [
        column
        for column in [*roles.unused(), *([family] if family and _kind(family) in RANKS[:-1] else [])]
        if _kind(column) in RANKS
        and any(column.cells)
        and not states_units(column)
        and (_kind(column) or not (by_operation or number_share(column) or is_date(column.cells[0])))
        and (by_operation or len(roles.machines) > 1 or _kind(column) == "product")
        and not all(map(like_machine, column.cells[:20]))
    ]
    found = sorted(found, key=lambda column: RANKS.index(_kind(column)))[:MOST_TRIED]
    yield from ([column] for column in found)
    yield from combinations(found, 2)


def _names(columns: Sequence[Column], *, fill: bool = False) -> list[str]:
    """An order is often written once, in a merged cell or on its first row. With `fill`, so is an item."""
    names, last = [], [""] * len(columns)
    for cells in zip(*(column.cells for column in columns), strict=True):
        same = cells[0] in ("", last[0])
        last = [
            cell or (old if same and (fill or not at) else "")
            for at, (cell, old) in enumerate(zip(cells, last, strict=True))
        ]
        names.append("/".join(filter(None, last)))
    return names


def _is_distinct(names: Sequence[str], machines: Column | None) -> bool:
    return len(set(zip(names, machines.cells, strict=True) if machines else names)) == len(names)


def _is_named(order: Column, items: Sequence[Column], machines: Column | None) -> bool:
    """Whether each row has a name, and each job a route rather than one operation."""
    if machines:
        return 3 * len(set(_names([order, *items], fill=True))) <= 2 * len(order.cells)
    return bool(order.cells[0]) and all(map(any, zip(order.cells, items[0].cells, strict=True)))


def _for_each_line(column: Column, orders: Sequence[str]) -> Column:
    """A blank stands for what the order's line above has."""
    cells = list(column.cells)
    for index in range(1, len(cells)):
        if is_blank(cells[index]) and orders[index] == orders[index - 1]:
            cells[index] = cells[index - 1]
    return replace(column, cells=cells)


def filled_down(column: Column) -> Column:
    return column if all(column.cells) else replace(column, cells=_names([column]))
