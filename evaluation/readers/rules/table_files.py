"""Where the tables of a `line.*` key come from: a file that it names, or the sheets beside the orders.

No sheet is left out in silence. It is used, asked about, or named in a warning.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from flowshop.evaluation.errors import InputError, LimitError
from flowshop.evaluation.model.instance import InstanceData, SheetUse, SideSheet
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.error_cells import refuse_error_cells
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.messages import quote, quoted, setting
from flowshop.evaluation.readers.rules.grids import read_grids
from flowshop.evaluation.readers.side_tables.log import TableLog, log_sheet
from flowshop.evaluation.readers.side_tables.schema import MatrixForm, Schema, TableQuestionError
from flowshop.evaluation.readers.side_tables.schemas import SCHEMAS
from flowshop.evaluation.readers.side_tables.sheets import holds_table, is_about_time_off, recognise

_SCHEMAS = {schema.setting: schema for schema in SCHEMAS}
_KEYS = ", ".join(f"line.{key}" for key in _SCHEMAS)


class OwnSheets(NamedTuple):
    """Stands for the value of a key that was not set, and takes its tables from the instance's workbook."""

    sheets: Sequence[SideSheet]


class TableFile(NamedTuple):
    """The grids in which a key's tables are looked for."""

    grids: list[Grid]
    name: str  # of the file
    source: str  # the path, as it is typed for the key
    holds_orders: bool = False  # it is the instance's own workbook, of which these are some sheets

    @property
    def found(self) -> str:
        """A sentence on the first row, for an error that no table was found. It is "" if there is no row."""
        rows = self.grids[0].rows if self.grids else []
        if len(rows) == 1:
            return f" Its only row has {quoted(rows[0].filled)}, and nothing is below that."
        return f" Its first row has {quoted(rows[0].filled)}." if rows else ""

    def source_of(self, grid: Grid) -> str:
        """Return what is typed for a key to name one of the grids."""
        return f"{self.source}#{grid.sheet}" if self.holds_orders else self.source


def open_table_file(value: object, schema: Schema) -> TableFile:
    """Return the grids that a key's value stands for. Of several sheets, those of other kinds are dropped."""
    if isinstance(value, OwnSheets):
        grids = [_as_grid(sheet) for sheet in value.sheets]
        for grid in grids:
            refuse_error_cells(grid)
        return TableFile(grids, grids[0].origin, value.sheets[0].path, holds_orders=True)
    grids, name = read_grids(value, f"line.{schema.setting}", schema.expected)
    for grid in grids:
        if len(grids) > 1 and holds_table(grid):
            log_sheet(grid.origin, f"{value}#{grid.sheet}")
    if len(grids) > 1:
        grids = _of_schema(grids, schema)
        for grid in grids:
            if (kind := recognise(grid)) and kind.schema is schema:
                refuse_error_cells(grid)
    return TableFile(grids, name, str(value))


def _as_grid(sheet: SideSheet) -> Grid:
    rows = [Row(*row) for row in sheet.rows]
    return Grid(sheet.origin, rows, sheet=sheet.name, row_word="row", length=sheet.length)


def _of_schema(grids: list[Grid], schema: Schema) -> list[Grid]:
    """Return the sheets that may hold a schema's tables. Changeovers may be on any that names no other."""
    names = [_schema_by_name(grid) for grid in grids]
    by_name = schema in names and schema.matrix is not MatrixForm.SQUARE
    wanted = (schema,) if by_name else (schema, None)
    return [grid for grid, name in zip(grids, names, strict=True) if name in wanted] or grids


def _schema_by_name(grid: Grid) -> Schema | None:
    kind = recognise(grid)
    return kind.schema if kind and kind.named else None


def declines_own_sheets(instance: InstanceData, values: Mapping[str, object]) -> bool:
    """Return whether `line.machines=false` turns off a sheet of machines, and with it all other sheets."""
    return values.get("machines") is False and bool(instance.sheets_for("machines"))


def with_own_sheets(instance: InstanceData, values: Mapping[str, object]) -> dict[str, object]:
    """Return the values of the `line.*` keys, with `OwnSheets` for those that the workbook's sheets supply.

    Raises InputError for a sheet that must be asked about.
    """
    chosen = dict(values)
    if values.get("machines") is True:
        chosen["machines"] = None
    if declines_own_sheets(instance, values):
        return chosen
    for key, schema in _SCHEMAS.items():
        sheets = instance.sheets_for(key)
        if sheets and chosen.get(key) is None:
            _ask_if_unclear(sheets, schema)
            chosen[key] = OwnSheets(sheets)
    return chosen


def _ask_if_unclear(sheets: Sequence[SideSheet], schema: Schema) -> None:
    """Raise InputError if a sheet may hold a schema's table, but may as well hold something else."""
    unclear = [sheet for sheet in sheets if sheet.use is SheetUse.ASK]
    if not unclear:
        return
    first = unclear[0]
    advice = f"To use it, set {_setting_for(first)}."
    if len(sheets) > 1 and schema.matrix is MatrixForm.SQUARE:  # each machine may have a sheet
        advice += f" To use all such sheets, set {setting(f'line.{schema.setting}', first.path)}."
    raise InputError(
        f"{first.origin}: the sheet {quote(first.name)} may hold the shop's {schema.title}. {advice} "
        f"To plan without it, set {schema.off_switch}."
    )


def _setting_for(sheet: SideSheet, key: str = "") -> str:
    return setting(f"line.{key or sheet.setting}", f"{sheet.path}#{sheet.name}")


@contextmanager
def offering_to_do_without(key: str, value: object) -> Iterator[None]:
    """Add to an InputError about a sheet that the user never named how to plan without it."""
    try:
        yield
    except InputError as error:
        if not isinstance(value, OwnSheets) or isinstance(error, LimitError):
            raise
        schema, names = _SCHEMAS[key], [sheet.name for sheet in value.sheets]
        advice = ""
        if not isinstance(error, TableQuestionError):
            advice += f" To plan without {quoted(names)}, set {schema.off_switch}."
        if len(names) > 1:
            advice += f" To use only one sheet, name it, as in {_setting_for(value.sheets[0])}."
        raise InputError(f"{error}{advice}") from None


def warn_of_unused_sheets(instance: InstanceData, values: Mapping[str, object], log: TableLog) -> None:
    """Name each sheet that could matter but gave no table, be it beside the orders or in a key's own file."""
    used = {table.origin for table in log.tables}
    for sheet in instance.side_sheets:
        if sheet.origin not in used and values.get(sheet.setting) is not False:
            _warn_of_sheet(sheet.origin, _remedy(sheet))
    own_file = instance.name.partition("#")[0]
    for origin, source in log.opened.items():
        if origin not in used and origin.partition("#")[0] != own_file:
            _warn_of_sheet(origin, f"To use it, set one of {_KEYS} to {source}.")


def _remedy(sheet: SideSheet) -> str:
    if sheet.use is SheetUse.READ and is_about_time_off(sheet.name):
        return "To use it, give clock.start a date, and set neither line.machines=false nor line.shifts=FILE."
    if sheet.setting:
        return f"To use it, set {_setting_for(sheet)}."
    return (
        f"If it describes the shop, name it in one of {_KEYS}, as in "
        f"{_setting_for(sheet, 'machines')}. If it does not matter, hide it."
    )


def _warn_of_sheet(origin: str, remedy: str) -> None:
    warn(Topic.UNUSED_TABLE, "the sheet is not used.", place=origin, remedy=remedy)
