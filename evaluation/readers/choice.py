"""The choice of one instance among those that a file holds."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.grid import Grid
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.side_tables.sheets import SheetKind


@dataclass(eq=False)
class Part:
    """Something in a file that may be an instance: a table, a block of numbers or an entry of JSON."""

    name: str  # empty where only its number tells it from the others
    read: Callable[[], InstanceData]  # raises InputError if it is none after all
    headings: Sequence[str] = ()
    is_minor: bool = False  # it is unlikely to be one, since it is hidden or has hardly any numbers
    is_header_only: bool = False  # it has the header of a table of orders, but no times
    setting: str = ""  # the `line.*` key that it seems meant for, by its title or its content
    advice: str = ""  # another way out, for the error that asks which of several parts is meant
    grid: Grid | None = None  # its sheet, in a workbook
    kind: SheetKind | None = None  # of the side table that its sheet seems to hold

    @property
    def is_hidden(self) -> bool:
        """Whether it is on a hidden sheet."""
        return self.grid is not None and self.grid.hidden

    @property
    def sheet(self) -> str:
        """The name of its sheet, or "" outside a workbook."""
        return self.grid.sheet if self.grid else ""


def likely(parts: list[Part]) -> list[Part]:
    """Return the parts that are instances rather than notes or side tables, or else the next best."""
    visible = [part for part in parts if not part.is_hidden]
    return _of_orders([part for part in visible if not part.setting]) or _next_best(visible) or parts


def _of_orders(parts: list[Part]) -> list[Part]:
    """Return the parts that hold orders, or else one that has only their header, so as to refuse it."""
    full = [part for part in parts if not part.is_minor]
    empty = [part for part in parts if part.is_header_only]
    if any(map(_is_named_orders, full)):
        return full
    # Beside an empty sheet that is called "Orders", the times on another sheet are not the orders.
    return list(filter(_is_named_orders, empty)) or full or empty[:1]


def _is_named_orders(part: Part) -> bool:
    return role_of(part.sheet) == "job"


def _next_best(parts: list[Part]) -> list[Part]:
    """Return those with only the title of a side table, or else the small tables, or else any large one."""
    major = [part for part in parts if not part.is_minor]
    only_titled = [part for part in major if not (part.kind and part.kind.shaped)]
    return only_titled or [part for part in parts if part.headings and not part.setting] or major


def selectors(parts: list[Part]) -> dict[Part, str]:
    """Return what follows # for each part: its name if it is the only one with it, and else its number."""
    uses = Counter(fold(part.name) for part in parts)
    return {
        part: part.name if part.name not in ("", "*") and uses[fold(part.name)] == 1 else str(number)
        for number, part in enumerate(parts, 1)
    }


def choose(parts: list[Part], selector: str | None, path: Path) -> Part:
    """Return the part with that name or number, or else the only instance. Raises InputError."""
    found = likely(selected(parts, selector))
    if len(found) == 1:
        return found[0]
    problem = f"holds {len(found)} instances" if found else f"has no {quote(selector or '')}; it holds"
    candidates = found or likely(parts)
    typed = selectors(parts)
    options = listing([f"#{typed[part]}" for part in candidates], 40)
    example = parts.index(candidates[0]) + 1
    raise InputError(
        f"{path.name} {problem}: {options}. Choose one, as in instance={path}#{example}. "
        f"A sweep takes them all with #*.{candidates[0].advice}"
    )


def selected(parts: list[Part], selector: str | None) -> list[Part]:
    """Return the parts that the text after # names, by their own name, their sheet's or their number."""
    if selector is None:
        return parts
    return (
        [part for part in parts if part.name == selector]
        or [part for part in parts if fold(selector) in (fold(part.name), fold(part.sheet))]
        or [part for number, part in enumerate(parts, 1) if str(number) == selector.lstrip("0")]
    )
