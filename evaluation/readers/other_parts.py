"""What becomes of the rest of a file, once its instance is chosen. Nothing is dropped in silence.

Each other sheet that could change the plan becomes a `SideSheet`. `rules/table_files.py` then reads it, asks
about it or warns of it, since that depends on the `line.*` keys.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData, SheetUse, SideSheet
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import JOB_DATA_ROLES, like_machine, role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.choice import Part
from flowshop.evaluation.readers.grid import Grid
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote, setting
from flowshop.evaluation.readers.side_tables.cell_types import HOURS
from flowshop.evaluation.readers.side_tables.headings import SAMPLE, names_other_quantity
from flowshop.evaluation.readers.side_tables.leftovers import is_inventory
from flowshop.evaluation.readers.side_tables.lists import RecordList
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.schemas import CHANGEOVERS, MACHINES, SHIFTS, WAITS
from flowshop.evaluation.readers.side_tables.sheets import SheetKind, holds_table
from flowshop.evaluation.readers.side_tables.square_matrix import on_diagonal
from flowshop.evaluation.readers.side_tables.words import is_wildcard, mentions, plain, words

_TIME_OFF = words("off")


def warn_of_other_tables(parts: list[Part], selected: list[Part], chosen: Part, path: Path) -> None:
    """Name the further tables on the instance's own sheet or in its text file, unless # rules them out."""
    for part in parts:
        if part is chosen or part.sheet != chosen.sheet:
            continue
        if part.setting:
            key = f"line.{part.setting}"
            text = f"the table {quote(part.name)} is not used."
            remedy = f"To use it, give it a sheet or a file of its own, and set {key}=FILE."
            warn(Topic.UNUSED_TABLE, text, place=path.name, remedy=remedy, key=key)
        elif part in selected:
            number = parts.index(part) + 1
            remedy = f"To plan it instead, set {setting('instance', f'{path}#{number}')}."
            warn(
                Topic.UNUSED_TABLE,
                f"a further table, #{number}, was left out.",
                place=path.name,
                remedy=remedy,
            )


def find_side_sheets(
    parts: list[Part], chosen: Part, instance: InstanceData, path: Path, *, is_selected: bool
) -> tuple[SideSheet, ...]:
    """Return the other sheets that could change the plan. `is_selected` says that # named the instance."""
    by_sheet = {part.sheet: part for part in reversed(parts) if part.sheet != chosen.sheet}
    sheets = []
    for part in reversed(by_sheet.values()):
        assert part.grid
        if _is_another_instance(part, chosen) or _holds_other_orders(part, chosen, instance):
            continue
        content = _Content.of(part.grid, instance)
        if not is_selected:
            _ask_about_unsupported(part.grid, content, f"{path}#{chosen.sheet}")
        if decision := _decide(part.grid, part.kind, content):
            sheets.append(_side_sheet(part.grid, path, *decision))
    return _with_one_table_of_machines(sheets)


def why_left_out(part: Part) -> str:
    """Return why a sheet that is no `SideSheet` has no part in the plan."""
    if part.is_hidden:
        return "it is hidden"
    return "the jobs are in another" if part.grid and holds_table(part.grid) else "it holds no table"


def _is_another_instance(part: Part, chosen: Part) -> bool:
    """Return whether a sheet is like the chosen one, as another week's orders or a template are."""
    if (part.kind and part.kind.shaped) or (part.is_minor and not part.is_header_only):
        return False
    if not part.headings:
        return not chosen.headings and not part.setting
    own = set(map(fold, chosen.headings))
    alike = sum(fold(heading) in own or like_machine(heading) for heading in part.headings)
    return not part.setting and 2 * alike > len(part.headings)


def _holds_other_orders(part: Part, chosen: Part, instance: InstanceData) -> bool:
    """Return whether a sheet such as "Waiting" has the very header of the orders, and none of their jobs."""
    if not part.grid or not part.headings or list(part.headings) != list(chosen.headings):
        return False
    jobs = Names(instance.job_names)
    is_of_limits = mentions(part.sheet, words("limit"))
    return not is_of_limits and not any(jobs.count(row.filled[:1]) for row in part.grid.rows[:SAMPLE])


@dataclass(frozen=True)
class _Content:
    """What the first cells of a sheet hold."""

    names_machines: bool  # the instance's
    names_jobs: bool  # the instance's jobs or families
    pairs_machines: bool  # a row names several machines, as in a table of distances
    has_wildcard: bool
    has_times_of_day: bool
    names_time_off: bool  # a cell or the sheet's name has a word such as "holiday"
    is_table: bool  # rather than a remark
    has_bare_numbers: bool  # a row has several numbers and no word, as in a matrix without labels
    most_numbers: int  # in one row
    top: str  # the sheet's name and its first rows

    @classmethod
    def of(cls, grid: Grid, instance: InstanceData) -> "_Content":
        """Return what a sheet holds, given the instance's names."""
        rows = [row.filled[:SAMPLE] for row in grid.rows[:SAMPLE]]
        cells = {cell for row in rows for cell in row}
        texts = [cell for cell in cells if not is_number(cell)]
        machines = Names(instance.machine_names, units=True)
        return cls(
            names_machines=any(map(machines.mentioned, texts)),
            names_jobs=Names({*instance.job_names, *(instance.families or ())}).count(texts) > 0,
            pairs_machines=any(machines.count(row) > 1 for row in rows),
            has_wildcard=any(map(is_wildcard, texts)),
            has_times_of_day=any(map(HOURS.accepts, cells)),
            names_time_off=any(mentions(text, _TIME_OFF) for text in (grid.sheet, *texts)),
            is_table=max(map(len, rows), default=0) > 1,
            has_bare_numbers=any(map(_is_bare_row, rows)),
            most_numbers=max((sum(map(is_number, row)) for row in rows), default=0),
            top=" ".join([grid.sheet, *(row.text for row in grid.rows[:2])]),
        )


def _is_bare_row(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and all(is_number(on_diagonal(cell)) for cell in cells)


def _ask_about_unsupported(grid: Grid, content: _Content, own_sheet: str) -> None:
    """Refuse a sheet of crews, batches, buffers or speeds for the instance's machines."""
    is_named = plain(grid.sheet) in words("crew", "batch", "buffer", "speed") or mentions(
        grid.sheet, words("buffer")
    )
    if is_named and content.names_machines and content.most_numbers and not grid.hidden:
        raise InputError(
            f"{grid.origin}: the sheet {quote(grid.sheet)} says something of the machines that cannot be "
            f"planned with yet. To plan without it, name the orders' sheet: {setting('instance', own_sheet)}."
        )


def _decide(grid: Grid, kind: SheetKind | None, content: _Content) -> tuple[str, SheetUse] | None:
    """Return a sheet's `line.*` key, or "", and what becomes of it. None is for a harmless one."""
    if grid.hidden:
        return (kind.schema.setting, SheetUse.WARN) if kind and kind.shaped else None
    if kind and kind.schema is MACHINES and mentions(grid.sheet, words("summary")):
        return MACHINES.setting, SheetUse.WARN  # its "Count" is rather one of orders
    is_roster = plain(grid.sheet) in words("crew", "person")
    if kind and grid.rows and not is_roster and not _holds_other_pairs(grid, kind, content):
        return kind.schema.setting, _USES.get(kind.schema, _use_by_name)(kind, content)
    return _decide_unknown(grid, content)


def _holds_other_pairs(grid: Grid, kind: SheetKind, content: _Content) -> bool:
    """Return whether a from-to table holds costs, or distances between places, instead of changeovers."""
    if kind.schema is not CHANGEOVERS:
        return False
    may_be_of_jobs = content.has_wildcard or mentions(content.top, words("changeovers"))
    is_between_places = not content.names_jobs and (content.pairs_machines or not may_be_of_jobs)
    return is_between_places or names_other_quantity(grid.sheet)


def _decide_unknown(grid: Grid, content: _Content) -> tuple[str, SheetUse] | None:
    """Return the key and the use of a sheet of no known kind. One of due dates is warned of at once."""
    if not grid.rows and not grid.refusal:
        return None
    if role_of(grid.sheet) in JOB_DATA_ROLES:
        warn(
            Topic.UNUSED_TABLE,
            "the sheet is not used.",
            place=grid.origin,
            remedy="Make it a column beside the jobs.",
        )
        return None
    if _speaks_of_limits(content) and (content.names_jobs or content.names_machines):
        return WAITS.setting, SheetUse.ASK
    return ("", SheetUse.WARN) if grid.refusal or holds_table(grid) else None


def _use_of_machines(kind: SheetKind, content: _Content) -> SheetUse:
    """A sheet whose headings are unknown is read all the same, so that the error names them."""
    if kind.table and not content.has_times_of_day and is_inventory(kind.table):
        return SheetUse.WARN
    says_something = kind.shaped or content.most_numbers > 0 or content.has_times_of_day
    is_about_shop = content.names_machines or (kind.shaped and (kind.named or content.has_wildcard))
    return SheetUse.READ if says_something and is_about_shop else SheetUse.WARN


def _use_of_shifts(kind: SheetKind, content: _Content) -> SheetUse:
    """Times of day are taken for shifts if the sheet says so, or if they are of the shop's machines.

    The holidays of people are no shifts, and neither is a calendar of events.
    """
    if not kind.table:
        return SheetUse.READ if content.has_times_of_day and content.is_table else SheetUse.WARN
    others = [column.heading for column in kind.table.unknown]
    is_of_people = any(plain(heading) in words("person") for heading in others)
    if is_of_people or not (_says_when(kind.table, content) or content.names_machines):
        return SheetUse.WARN
    if kind.named or content.names_machines:
        return SheetUse.READ
    return SheetUse.WARN if others else SheetUse.ASK  # a list of meetings also has their topics


def _says_when(table: RecordList, content: _Content) -> bool:
    """Return whether a list gives hours, be it as bare numbers, or days that are off."""
    has_bare_hours = any(re.search(r"\d\D+\d", cell) for cell in table.cells("shifts"))
    has_fields = any(map(table.columns, ("from", "kind")))
    return content.has_times_of_day or content.names_time_off or has_bare_hours or has_fields


def _use_of_changeovers(kind: SheetKind, content: _Content) -> SheetUse:
    """A from-to table with no telling name may as well hold costs."""
    if not kind.named:
        return SheetUse.ASK if content.names_jobs else SheetUse.WARN
    has_labelled_times = content.most_numbers > 0 and (content.names_jobs or content.names_machines)
    return SheetUse.READ if kind.shaped or has_labelled_times or content.has_bare_numbers else SheetUse.WARN


def _use_of_waits(kind: SheetKind, content: _Content) -> SheetUse:
    """Waiting times are only limits if the sheet says so. They may as well be times for drying."""
    if not content.most_numbers:
        return SheetUse.WARN
    if _speaks_of_limits(content):
        return SheetUse.READ
    return SheetUse.ASK if content.names_jobs or content.names_machines else SheetUse.WARN


def _use_by_name(kind: SheetKind, content: _Content) -> SheetUse:
    """A table of any other schema is read if both its name and its header fit, and else asked about."""
    return SheetUse.READ if kind.named and kind.shaped else SheetUse.ASK


def _speaks_of_limits(content: _Content) -> bool:
    return mentions(content.top, words("wait")) and mentions(content.top, words("limit"))


_USES = {
    MACHINES: _use_of_machines,
    SHIFTS: _use_of_shifts,
    CHANGEOVERS: _use_of_changeovers,
    WAITS: _use_of_waits,
}


def _side_sheet(grid: Grid, path: Path, key: str, use: SheetUse) -> SideSheet:
    rows = grid.rows if use is SheetUse.READ else ()
    return SideSheet(grid.sheet, str(path), grid.origin, key, use, rows, grid.length)


def _with_one_table_of_machines(sheets: Sequence[SideSheet]) -> tuple[SideSheet, ...]:
    """Of several sheets of machines, read the one that is called just that. If that leaves several, ask."""
    rivals = [sheet for sheet in sheets if sheet.setting == MACHINES.setting and sheet.use is SheetUse.READ]
    if len(rivals) < 2:
        return tuple(sheets)
    named = [sheet for sheet in rivals if plain(sheet.name) in words("machines", "machine")]
    losers = [sheet.name for sheet in rivals if [sheet] != named]
    use = SheetUse.WARN if len(named) == 1 else SheetUse.ASK
    return tuple(sheet._replace(use=use) if sheet.name in losers else sheet for sheet in sheets)
