"""The choice of one instance among those that a file holds."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from flowshop.evaluation import notices
from flowshop.evaluation.errors import InputError, listing
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.notices import Topic
from flowshop.evaluation.readers.cells.headings import JOB_DATA_ROLES, role_of
from flowshop.evaluation.readers.grid import Grid
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote, warn


@dataclass
class Part:
    """Something in a file that may be an instance."""

    name: str  # empty where only its number tells it from the others
    read: Callable[[], InstanceData]
    sheet: str = ""
    aside: bool = False  # unlikely to be one: a sheet of notes, a hidden sheet
    rule: str | None = None  # the `line.*` key that it seems meant for
    equipment: Grid | None = None  # the sheet, if it has a row for each machine
    advice: str = ""  # another way out, for the error that asks which of several parts is meant


def likely(parts: list[Part]) -> list[Part]:
    """The parts that are instances rather than notes or rules."""
    return [x for x in parts if not x.aside and not x.rule] or [x for x in parts if not x.aside] or parts


def selectors(parts: list[Part]) -> dict[int, str]:
    """What follows # for each part, by its id: the name if it is the only one with it, else the number."""
    uses = Counter(fold(part.name) for part in parts)
    return {
        id(part): part.name if part.name and uses[fold(part.name)] == 1 and part.name != "*" else str(number)
        for number, part in enumerate(parts, 1)
    }


def choose(parts: list[Part], selector: str | None, path: Path) -> tuple[Part, list[Part]]:
    """The part with that name or number, or else the only instance; and all that it was chosen from."""
    scope = parts
    if selector is not None:
        scope = (
            [part for part in parts if part.name == selector]
            or [part for part in parts if fold(selector) in (fold(part.name), fold(part.sheet))]
            or [part for number, part in enumerate(parts, 1) if str(number) == selector.lstrip("0")]
        )
    found = likely(scope)
    if len(found) != 1:
        typed = selectors(parts)
        options = [f"#{typed[id(part)]}" for part in found or likely(parts)]
        problem = f"holds {len(found)} instances" if found else f"has no {quote(selector or '')}; it holds"
        example = parts.index((found or likely(parts))[0]) + 1
        raise InputError(
            f"{path.name} {problem}: {listing(options, 40)}. Choose one, as in instance={path}#{example}. "
            f"A sweep takes them all with #*.{(found or parts)[0].advice}"
        )
    return found[0], scope


def warn_of_others(unused: list[Part], parts: list[Part], chosen: Part, path: Path) -> None:
    for part in unused:
        if part.rule and part is not chosen:
            table = f"{path}#{part.sheet}" if part.sheet and part.sheet != chosen.sheet else "FILE"
            key = f"line.{part.rule}"
            remedy = f"To use it, set {key}={table}."
            notices.warn(
                Topic.UNUSED_TABLE,
                f"{quote(part.name)} is not used.",
                place=path.name,
                remedy=remedy,
                key=key,
            )
        elif part is not chosen and role_of(part.sheet) in JOB_DATA_ROLES:
            warn(f"{path.name}: the sheet {quote(part.sheet)} is not used. Make it a column beside the jobs.")
        elif part is not chosen and part.sheet == chosen.sheet:
            warn(f"{path.name} has a further table, #{parts.index(part) + 1}, which was left out.")
