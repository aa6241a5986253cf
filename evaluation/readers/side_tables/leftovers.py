"""What a side table holds but a plan does not use. Whatever could change the plan is warned of or refused."""

import re
from collections.abc import Collection, Sequence

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.measures import stated_measure
from flowshop.evaluation.readers.cells.spelling import is_blank, is_number
from flowshop.evaluation.readers.cells.words import WORDS, words_of
from flowshop.evaluation.readers.grid import Column, Grid, Row
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.side_tables.cell_types import COUNT, FLAG, is_one
from flowshop.evaluation.readers.side_tables.headings import SAMPLE, has_type, names_other_quantity
from flowshop.evaluation.readers.side_tables.lists import RecordList
from flowshop.evaluation.readers.side_tables.schema import Labels, Schema, TableQuestionError, Unsupported
from flowshop.evaluation.readers.side_tables.words import phrases, plain, words
from flowshop.evaluation.readers.tables.table import is_comment

MOST_SUGGESTIONS = 9
MOST_IDENTICAL_MACHINES = 50  # larger whole numbers are more likely years, prices or inventory numbers
_DESCRIPTIONS = words("description") | phrases(words("description"), words("description"))
_PHYSICAL_UNIT = re.compile(r"(?i)(^|[\d (\[])(kw|kva|hp|kg|kn|mm|cm|m[23²³]?|rpm|bar|°c)[)\]]?$")


def check_columns(table: RecordList, labels: Labels, settings: Collection[str]) -> None:
    """Refuse or warn of each column of a list that is not used. `settings` are the `line.*` keys in use."""
    _refuse_long_rows(table)
    unknown = [column for column in table.unknown if not all(map(is_blank, column.cells))]
    harmless = []
    for column, field in table.fields.items():
        if not field.unsupported:
            continue
        if field.unsupported.answered_by in settings:
            if field.unsupported.warns_if_answered:
                harmless.append(column)
        elif field.unsupported.may_describe and _only_describes(column):
            harmless.append(column)
        else:
            _refuse_unless_neutral(column, field.unsupported, table.schema)
    advice = f"The usual headings are {_titles(table.schema)}."
    for column in unknown:
        if _is_suspicious(column, table) or _may_name_machines(column, table, labels):
            raise TableQuestionError.about(
                table.schema,
                f"{table.grid.origin}: the heading {column.name} is unknown, and its column may change the "
                f"plan. {advice} Give it the one that it means, or 'Notes' to leave it out.",
            )
    warn_of_columns(
        [*unknown, *harmless], f"{advice} Give a column the one that it means, or 'Notes' to leave it out."
    )


def is_inventory(table: RecordList) -> bool:
    """Return whether a list of machines only describes them, as by their costs, years and operators."""
    for column, field in table.fields.items():
        is_description = field.unsupported and field.unsupported.may_describe and _only_describes(column)
        if not (field.name == "machine" or field.is_note or is_description):
            return False
    numeric = [column for column in table.unknown if any(map(is_number, column.cells))]
    return all(_is_description(column.heading) for column in numeric)


def _titles(schema: Schema) -> str:
    titles = [field.title for field in schema.fields if not (field.unsupported or field.is_note)]
    return ", ".join(titles[:MOST_SUGGESTIONS])


def _refuse_long_rows(table: RecordList) -> None:
    """Refuse a row of a text file that an unquoted separator has split."""
    if not table.grid.separator or table.schema.value:
        return
    for row in table.rows:
        if any(row.cells[len(table.header.cells) :]):
            raise InputError(
                f"{table.grid.place(row.number)} has more cells than the header. Put quotes around a cell "
                "that holds the separator."
            )


def _only_describes(column: Column) -> bool:
    """Return whether a column that sounds like a rule only describes the machines, as their power does."""
    if any(map(_PHYSICAL_UNIT.search, column.cells[:SAMPLE])) or _PHYSICAL_UNIT.search(column.heading):
        return True
    if plain(column.heading) in _DESCRIPTIONS:  # "Leistung" is a power, or a share of the usual speed
        return not any("%" in cell or cell in ("1", "100") for cell in (column.heading, *column.cells))
    return _holds_only_names(column)


def _holds_only_names(column: Column) -> bool:
    """Return whether a column has names, such as the operators', and neither numbers nor yes or no."""
    return has_type(
        column, lambda cell: not re.search(r"(?i)\d|^(none|inf|unlimited)$", cell) and not FLAG.accepts(cell)
    )


def _refuse_unless_neutral(column: Column, unsupported: Unsupported, schema: Schema) -> None:
    in_percent = "%" in column.heading or set(filter(None, column.cells)) == {"100"}
    for index, cell in enumerate(column.cells):
        text = f"{cell}%" if in_percent and "%" not in cell else cell
        if not is_blank(cell) and not unsupported.is_neutral(text):
            reason = f"and {column.name} {unsupported.problem}. {unsupported.advice}"
            raise TableQuestionError.about(schema, column.refusal(index, reason))


def _is_description(heading: str) -> bool:
    """Return whether a heading names what no plan depends on: a code, a cost, a year, a place or a size."""
    is_code = not WORDS["identifier"].isdisjoint(words_of(heading))
    is_physical = _PHYSICAL_UNIT.search(heading) is not None
    return is_code or is_physical or names_other_quantity(heading) or plain(heading) in _DESCRIPTIONS


def _is_suspicious(column: Column, table: RecordList) -> bool:
    """Return whether a column with an unknown heading holds what one of the schema's fields might."""
    if _is_description(column.heading) or has_type(column, is_one):
        return False
    for cell_type, field_name in table.schema.suspicious:
        if has_type(column, cell_type.accepts) and not table.columns(field_name):
            counts = [COUNT.parse(cell) or 0 for cell in column.cells]
            return cell_type is not COUNT or max(counts) <= MOST_IDENTICAL_MACHINES
    return False


def _may_name_machines(column: Column, table: RecordList, labels: Labels) -> bool:
    """Return whether a column has some machines' names, in a table that would otherwise hold for all."""
    is_for_all = not table.columns("machine") and not table.columns("stage")
    return is_for_all and labels.machines.count(column.cells) > 0


def warn_of_columns(columns: Sequence[Column], remedy: str) -> None:
    """Name the columns of one table that are left out."""
    if columns:
        names = listing([column.name.removeprefix("column ") for column in columns])
        text = (
            f"the column {names} is not used." if len(columns) == 1 else f"the columns {names} are not used."
        )
        warn(Topic.UNUSED_COLUMN, text, place=columns[0].grid.origin, remedy=remedy)


def check_rows(grid: Grid, rows: Sequence[Row], first_header: int, labels: Labels) -> None:
    """Warn of the rows that belong to no table and could matter. `first_header` is a row's number."""
    doubtful = [row for row in rows if _could_matter(row, row.number > first_header, labels)]
    if doubtful:
        names = [f"{grid.row_name(row.number)} ({quote(row.text)})" for row in doubtful[:5]]
        warn(
            Topic.UNUSED_ROW,
            f"left out as no part of a table: {listing(names, 5, len(doubtful))}.",
            place=grid.origin,
            remedy="If that should count, write it like the table's other rows.",
        )


def _could_matter(row: Row, is_below_header: bool, labels: Labels) -> bool:
    """A title matters only if it has several numbers, and a footnote if it has a digit or is a name."""
    if is_comment(row) or role_of(row.filled[0]) == "total":
        return False
    if not is_below_header:
        return sum(map(is_number, row.cells)) > 1
    if any(map(is_number, row.cells)) or labels.has(row.text):
        return True
    return re.search(r"\d", row.text) is not None and not stated_measure(row.text)
