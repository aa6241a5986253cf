"""From a file to the instance that is wanted of it, together with the sheets that describe its shop."""

from dataclasses import replace
from pathlib import Path

from flowshop.evaluation.model.instance import InstanceData, SheetUse
from flowshop.evaluation.model.parse_report import LeftOut, ParseReport
from flowshop.evaluation.notices import Notice, Topic, announce, collecting
from flowshop.evaluation.readers.choice import Part, choose, likely, selected, selectors
from flowshop.evaluation.readers.hints import Hints
from flowshop.evaluation.readers.other_parts import find_side_sheets, warn_of_other_tables, why_left_out
from flowshop.evaluation.readers.parts import find_parts


def read_instance_file(path: Path, selector: str | None, hints: Hints) -> InstanceData:
    """Return the instance in a file. `selector` is the text after the #, which names one of several."""
    parts = find_parts(path, hints)
    part = choose(parts, selector, path)
    if any(other.sheet != part.sheet for other in parts):
        instance = _read_with_side_sheets(parts, part, path, is_selected=selector is not None)
    else:
        instance = part.read()
    warn_of_other_tables(parts, selected(parts, selector), part, path)
    return instance.replace(
        name=path.name if selector is None else f"{path.name}#{selectors(parts)[part]}",
        report=_report_with_sheets(instance, parts, part),
    )


def selectors_in(path: Path) -> list[str]:
    """Return what follows the # for each instance in a file."""
    with collecting(quiet=True):  # each run gives its own warnings
        parts = find_parts(path, Hints())
    typed = selectors(parts)
    return [typed[part] for part in likely(parts)]


def _read_with_side_sheets(parts: list[Part], part: Part, path: Path, *, is_selected: bool) -> InstanceData:
    """Return the instance on one sheet, with the workbook's other sheets.

    A sheet of machines may give blank times a meaning, so their warning waits until it is known to be absent.
    """
    of_blanks: list[Notice] = []

    def hold_back(notice: Notice) -> bool:
        if notice.topic is Topic.BLANK_TIME:
            of_blanks.append(notice)
        return notice.topic is Topic.BLANK_TIME

    with collecting(drop=hold_back):
        instance = part.read()
    instance = instance.replace(
        side_sheets=find_side_sheets(parts, part, instance, path, is_selected=is_selected)
    )
    if not instance.has_machine_table:
        for notice in of_blanks:
            announce(notice)
    return instance


def _report_with_sheets(instance: InstanceData, parts: list[Part], part: Part) -> ParseReport:
    """Return the instance's report, with what each sheet of its workbook was taken for."""
    report = instance.report
    if not part.sheet or len(parts) == 1:
        return report
    read = [sheet.name for sheet in instance.side_sheets if sheet.use is SheetUse.READ]
    sentences = [*report.sentences, f"Sheet: {part.sheet!r}."]
    if read:
        sentences.append(f"The shop is described in {' and '.join(map(repr, read))}.")
    known = {part.sheet, *(sheet.name for sheet in instance.side_sheets)}
    reasons = {other.sheet: why_left_out(other) for other in parts if other.sheet not in known}
    left_out = [LeftOut("sheet", sheet, reason) for sheet, reason in reasons.items()]
    return replace(report, sentences=tuple(sentences), left_out=(*report.left_out, *left_out))
