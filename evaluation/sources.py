"""From what the user types after `instance=` to an instance."""

import glob
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.instance import Instance, check_size
from flowshop.evaluation.readers.draws import draw_times
from flowshop.evaluation.taillard import taillard


def load_instance(
    source: str | os.PathLike[str], *, rows: str | None = None, columns: Mapping[str, Any] | None = None
) -> Instance:
    """Load `ta001` to `ta120`, `random:JOBSxMACHINES:SEED`, a path, `PATH#NAME` or `PATH#3`."""
    text = os.fspath(source)
    if found := re.fullmatch(r"ta(\d{1,3})", text):
        return taillard(int(found[1]))
    if found := re.fullmatch(r"random:(\d+)x(\d+):(\d+)", text):
        jobs, machines, seed = map(int, found.groups())
        check_size(jobs, machines)
        return Instance(draw_times("times", seed, jobs, machines), name=text)
    if not Path(text).is_file():
        raise InputError(f"There is no file {text}.")
    lines = [line.replace(",", " ").split() for line in Path(text).read_text().splitlines()]
    return Instance(lines, name=Path(text).name)


def expand_instances(pattern: str) -> list[str]:
    """The instances that one value of a sweep stands for."""
    if found := re.fullmatch(r"ta(\d{1,3})\.\.ta(\d{1,3})", pattern):
        return [f"ta{number:03}" for number in range(int(found[1]), int(found[2]) + 1)]
    return sorted(glob.glob(pattern)) or [pattern]  # noqa: PTH207
