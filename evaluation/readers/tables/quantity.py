"""Find the column of quantities, by which the times for one piece are multiplied."""

from collections.abc import Sequence
from dataclasses import replace

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import role_of, spliced_words
from flowshop.evaluation.readers.cells.measures import measure_in, split_amount
from flowshop.evaluation.readers.cells.spelling import is_blank, is_error, is_number
from flowshop.evaluation.readers.cells.words import WORDS, phrase_of, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.messages import quoted, setting
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.roles import Roles


def take_quantity(
    per_piece: Sequence[Column], roles: Roles, hints: Hints, report: ReportDraft
) -> Column | None:
    """Return the quantities for the columns of times `per_piece`, or None if the table has none."""
    origin = per_piece[0].grid.origin
    headings = quoted([column.heading for column in per_piece])
    found = _quantity_columns(roles)
    if len({tuple(column.cells) for column in found}) > 1:
        raise InputError(f"{origin}: the times are for one piece, but of how many? Set {_choices(found)}.")
    if not found:
        _doubt_single_pieces(origin, headings, roles, hints)
        return None
    quantity = found[0]
    if "quantity" not in roles.named:
        roles.use(quantity, "quantity")
    roles.quantity = quantity
    _warn_of_other_quantities(quantity, roles, hints)
    report.assume(f"{headings} is multiplied by {quantity.name}.", hints.ignoring(quantity))
    return replace(quantity, cells=[(split_amount(cell) or [cell])[0] for cell in quantity.cells])


def doubt_unused_quantity(runs: Sequence[Column], roles: Roles, hints: Hints) -> None:
    """Warn or ask about a quantity beside times that do not say whether they are for one piece."""
    found = [column for column in _quantity_columns(roles) if set(column.cells) != {"1"}]
    unstated = [column for column in runs if measure_in(column).per is None]
    if not found or not unstated or hints.per is not None:
        return
    origin = found[0].grid.origin
    for column in unstated:
        if {"cycle", "takt"} & {*spliced_words(column.heading), *words_of(column.above)}:
            raise InputError(
                f"{origin}: {found[0].name} is a quantity, and {column.name} may be for one piece or for the "
                f"whole job. Set {_choices(found)} to multiply, or {hints.ignoring(*found)}."
            )
    warn(
        Topic.UNUSED_COLUMN,
        f"{found[0].name} was left out: the times are taken as they stand.",
        place=origin,
        remedy=f"If they are for one piece, set {_choices(found)}.",
    )


def _warn_of_other_quantities(quantity: Column, roles: Roles, hints: Hints) -> None:
    """Warn of each unused column of other quantities, such as a lot size."""
    for column in filter(_is_quantity, roles.unused()):
        if list(column.cells) != list(quantity.cells):
            warn(
                Topic.UNUSED_COLUMN,
                f"{column.name} was left out: each job is one lot, of {quantity.name} pieces.",
                place=column.grid.origin,
                remedy=f"{hints.ignoring(column)} confirms that, and {_choices([column])} uses it instead.",
            )


def _doubt_single_pieces(origin: str, headings: str, roles: Roles, hints: Hints) -> None:
    """Warn that each job counts as one piece, or ask if a column with another heading may be the quantity."""
    if others := list(filter(_may_be_quantity, roles.unused())):
        raise InputError(
            f"{origin}: the times in {headings} are for one piece, and {others[0].name} may be the quantity. "
            f"Set {setting('columns.quantity', others[0].key)} or {hints.ignoring(*others)}."
        )
    text = f"the times in {headings} are for one piece, as each job was taken to be."
    warn(Topic.MISSING_VALUE, text, place=origin, remedy="If not, set columns.quantity.")


def _quantity_columns(roles: Roles) -> list[Column]:
    if "quantity" in roles.named:
        return [roles.named["quantity"]]
    return list(filter(_is_quantity, roles.unused()))


def _choices(columns: Sequence[Column]) -> str:
    return " or ".join(setting("columns.quantity", column.key) for column in columns)


def _is_quantity(column: Column) -> bool:
    """Return whether a column holds numbers, and its heading or its unit says that they count pieces."""
    phrase = phrase_of(column.heading)
    unit = measure_in(column).other
    if unit.lower() in WORDS["piece"]:
        return _is_numeric(column)
    if phrase == "amount" and unit:
        return False  # of money
    headed = role_of(column.heading) == "quantity" or phrase in WORDS["quantity"] | {"count"}
    return headed and _is_numeric(column)


def _is_numeric(column: Column) -> bool:
    """Return whether most cells are numbers, with a unit such as "pcs" or without, or failed formulas."""
    cells = [cell for cell in column.cells[:50] if not is_blank(cell)]
    return 2 * sum(is_number(cell) or is_error(cell) or bool(split_amount(cell)) for cell in cells) > len(
        cells
    )


def _may_be_quantity(column: Column) -> bool:
    """Return whether a column holds whole numbers under a heading that does not rule out a quantity."""
    vague = role_of(column.heading) is None or phrase_of(column.heading) in ("batch", "lot", "size", "volume")
    return vague and not measure_in(column) and all(map(str.isdecimal, column.cells[:50]))
