"""How each side table was understood. `flowshop inspect` shows it, and it tells which sheets were used."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from flowshop.evaluation.model.parse_report import ColumnUse


@dataclass
class TableUse:
    """One table that was read."""

    origin: str  # its file and sheet
    description: str  # its kind and form, as in "a list of shifts, with 3 rows"
    columns: list[ColumnUse] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # sentences on what was assumed or passed over


@dataclass
class TableLog:
    """The tables that were read, and the sheets that were searched for some."""

    tables: list[TableUse] = field(default_factory=list)
    opened: dict[str, str] = field(default_factory=dict)  # by a sheet's origin: what is typed to name it


_LOGS: ContextVar[tuple[TableLog, ...]] = ContextVar("logs", default=())


@contextmanager
def logging_tables() -> Iterator[TableLog]:
    """Collect what a block reads in the log that this yields."""
    log = TableLog()
    token = _LOGS.set((*_LOGS.get(), log))
    try:
        yield log
    finally:
        _LOGS.reset(token)


def log_table(use: TableUse) -> TableUse:
    """Note that a table was read, and return the entry, to which remarks can still be added."""
    for log in _LOGS.get():
        log.tables.append(use)
    return use


def log_sheet(origin: str, source: str) -> None:
    """Note that a sheet was searched for tables. `source` is the path and the sheet, as they are typed."""
    for log in _LOGS.get():
        log.opened[origin] = source
