"""From what the user types after `instance=` to an instance."""

import glob
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData, make_instance
from flowshop.evaluation.model.limits import check_size
from flowshop.evaluation.model.parse_report import LeftOut, ParseReport
from flowshop.evaluation.notices import Topic, about, collecting
from flowshop.evaluation.published.taillard import INSTANCES, taillard
from flowshop.evaluation.readers.cells.words import natural
from flowshop.evaluation.readers.choice import Part, choose, likely, selectors, warn_of_others
from flowshop.evaluation.readers.draws import draw_times
from flowshop.evaluation.readers.files.access import MissingFileError, is_file, locate
from flowshop.evaluation.readers.hints import Hints, make_hints
from flowshop.evaluation.readers.messages import size
from flowshop.evaluation.readers.parts import find_parts
from flowshop.evaluation.readers.rules.equipment import equipment_of
from flowshop.evaluation.readers.rules.labels import Names

TAILLARD = r"(?i:ta)(\d{1,9})"


def read_instance(
    source: str | os.PathLike[str],
    *,
    rows: str | None = None,
    columns: Mapping[str, Any] | None = None,
    clock: Mapping[str, Any] | None = None,
) -> InstanceData:
    """Return the instance that `source` names. The public `load_instance` describes the arguments."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"load_instance takes a name or a path; found {type(source).__name__}.")
    hints = make_hints(rows, columns, clock)
    with collecting() as heard:
        instance = _load(os.fspath(source), hints)
    return instance.replace(unit=instance.unit or hints.unit, notices=tuple(heard))


def _load(text: str, hints: Hints) -> InstanceData:
    if not is_file(text):
        if found := re.fullmatch(TAILLARD, text):
            return taillard(int(found[1]))
        if text.startswith("random:"):
            return _random_instance(text)
    path, selector = _locate(text)
    parts = find_parts(path, hints)
    part, scope = choose(parts, selector, path)
    others = [each for each in parts if each.sheet != part.sheet]
    used: list[str] = []
    if any(each.equipment for each in others):
        with collecting(drop=about(Topic.BLANK_TIME)):
            instance, used = _equip(part.read(), others, path)
    if not used:
        instance = part.read()
    warn_of_others([each for each in scope if each.sheet not in used], parts, part, path)
    unused = dict.fromkeys(each.sheet for each in others if each.sheet not in used)
    left_out = [LeftOut("sheet", sheet, "the jobs are in another") for sheet in unused]
    summary = instance.report.summary
    if part.sheet and len(parts) > 1:
        summary += f" Sheet: {part.sheet!r}."
    if used:
        summary += f" The shop is described in {' and '.join(map(repr, used))}."
    return instance.replace(
        name=path.name if selector is None else f"{path.name}#{selectors(parts)[id(part)]}",
        report=replace(instance.report, summary=summary, left_out=(*instance.report.left_out, *left_out)),
    )


def _equip(instance: InstanceData, others: list[Part], path: Path) -> tuple[InstanceData, list[str]]:
    """Return the instance with the workbook's sheets of machines and changeovers, and those sheets' names."""
    grid = next((part.equipment for part in others if part.equipment), None)
    names = Names(instance.machine_names, units=True)
    if grid is None or not any(names.count(row.cells) for row in grid.rows):
        return instance, []
    instance = instance.replace(equipment=equipment_of(grid))
    sheets = list(dict.fromkeys(part.sheet for part in others if part.rule == "setups"))
    if len(sheets) != 1:
        return instance, [grid.sheet]
    return instance.replace(setups_sheet=f"{path}#{sheets[0]}"), [grid.sheet, *sheets]


def expand_instances(pattern: str) -> list[str]:
    """The instances that one value of a sweep stands for: a range, a file glob, `PATH#*`, or itself.

    >>> expand_instances("ta009..ta011")
    ['ta009', 'ta010', 'ta011']
    """
    if is_file(pattern):
        return [pattern]
    if found := re.fullmatch(rf"{TAILLARD}\.\.{TAILLARD}", pattern):
        first, last = int(found[1]), int(found[2])
        if not 1 <= first <= last <= len(INSTANCES):
            raise InputError(
                f"{pattern} is no range of Taillard's instances; they run upwards, ta001..ta120."
            )
        return [f"ta{number:03}" for number in range(first, last + 1)]
    if pattern.endswith("#*"):
        return [source for file in _files(pattern[:-2]) for source in _instances_in(file)]
    try:
        locate(pattern)
    except InputError:
        files, mark, selector = pattern.rpartition("#")
        if not mark or re.search(r"[*?/\\]", selector):
            files, mark, selector = pattern, "", ""
        return [file + mark + selector for file in _files(files)]
    return [pattern]


def _files(pattern: str) -> list[str]:
    if is_file(pattern) or not re.search(r"[*?\[]", pattern):
        return [pattern]
    pattern = os.path.expanduser(pattern)  # noqa: PTH111
    # Brackets are as likely part of a folder's name as a set of characters.
    for reading in (pattern.replace("[", "[[]"), pattern):
        found = glob.glob(reading, recursive=True)  # noqa: PTH207
        # Excel keeps a lock file beside a workbook that is open.
        if files := [file for file in found if is_file(file) and not Path(file).name.startswith("~$")]:
            return sorted(files, key=natural)
    raise InputError(f"No file matches '{pattern}'.")


def _instances_in(file: str) -> list[str]:
    with collecting(quiet=True):  # each run gives its own warnings
        parts = find_parts(_locate(file)[0], Hints())
    typed = selectors(parts)
    return [f"{file}#{typed[id(part)]}" for part in likely(parts)]


def _locate(source: str) -> tuple[Path, str | None]:
    try:
        path, selector = locate(source)
    except MissingFileError as error:
        if re.fullmatch(rf"{TAILLARD}\.\.{TAILLARD}|.*[*?].*", source):
            raise InputError(f"{source} stands for several instances, which takes a sweep: add -m.") from None
        raise InputError(f"{error} An instance is a path, ta001 to ta120, or random:20x5:0.") from None
    return path, selector


def _random_instance(name: str) -> InstanceData:
    found = re.fullmatch(r"random:(\d{1,18})[xX×](\d{1,18}):(\d{1,40})", name)
    if not found:
        raise InputError(
            f"'{name}' is not random:JOBSxMACHINES:SEED with whole numbers, as in random:20x5:0."
        )
    jobs, machines, seed = map(int, found.groups())
    check_size(jobs, machines)
    report = ParseReport(f"{size(jobs, machines)}, with random times from 1 to 99.")
    return make_instance(draw_times("times", seed, jobs, machines), name=name, report=report)
