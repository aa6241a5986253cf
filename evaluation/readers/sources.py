"""From what the user types after `instance=` to an instance."""

import glob
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData, make_instance
from flowshop.evaluation.model.limits import check_size
from flowshop.evaluation.model.parse_report import ParseReport
from flowshop.evaluation.notices import collecting
from flowshop.evaluation.published.taillard import INSTANCES, taillard
from flowshop.evaluation.readers.cells.words import natural
from flowshop.evaluation.readers.draws import draw_times
from flowshop.evaluation.readers.files.access import MissingFileError, is_file, locate
from flowshop.evaluation.readers.hints import Hints, make_hints
from flowshop.evaluation.readers.messages import size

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
    return instance.replace(unit=instance.unit or hints.unit, date_order=hints.dates, notices=tuple(heard))


def _load(text: str, hints: Hints) -> InstanceData:
    """Return a built-in instance, unless a file has that name, or else the instance in a file."""
    if not is_file(text):
        if found := re.fullmatch(TAILLARD, text):
            return taillard(int(found[1]))
        if text.startswith("random:"):
            return _random_instance(text)
    from flowshop.evaluation.readers.instance_file import read_instance_file  # slow to import

    return read_instance_file(*_locate(text), hints)


def expand_instances(pattern: str) -> list[str]:
    """Return the instances that one value of a sweep stands for: a range, a file glob, `PATH#*`, or itself.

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
    """Return the files that a glob matches, with M2 before M10. Anything but a glob is returned as it is."""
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
    """Return `FILE#NAME` for each instance in a file."""
    from flowshop.evaluation.readers.instance_file import selectors_in  # slow to import

    return [f"{file}#{selector}" for selector in selectors_in(_locate(file)[0])]


def _locate(source: str) -> tuple[Path, str | None]:
    """Return the file that a source names, and the text after its #. Raises InputError."""
    try:
        path, selector = locate(source)
    except MissingFileError as error:
        if re.fullmatch(rf"{TAILLARD}\.\.{TAILLARD}|.*[*?].*", source):
            raise InputError(f"{source} stands for several instances, which takes a sweep: add -m.") from None
        raise InputError(f"{error} An instance is a path, ta001 to ta120, or random:20x5:0.") from None
    return path, selector


def _random_instance(name: str) -> InstanceData:
    """Return the instance `random:JOBSxMACHINES:SEED`."""
    found = re.fullmatch(r"random:(\d{1,18})[xX×](\d{1,18}):(\d{1,40})", name)
    if not found:
        raise InputError(
            f"'{name}' is not random:JOBSxMACHINES:SEED with whole numbers, as in random:20x5:0."
        )
    jobs, machines, seed = map(int, found.groups())
    check_size(jobs, machines)
    report = ParseReport(f"{size(jobs, machines)}, with random times from 1 to 99.")
    return make_instance(draw_times("times", seed, jobs, machines), name=name, report=report)
