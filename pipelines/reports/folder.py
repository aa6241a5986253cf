"""Writing files so that each is whole or absent, and no input is lost."""

import os
import tempfile
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from flowshop.evaluation.errors import InputError

FILE_NAMES = ("result.json", "config.yaml", "schedule.csv", "gantt.svg", "report.html", "schedule.xlsx")


def check_output(folder: Path, inputs: Iterable[Path]) -> None:
    """Refuse, before the search, a folder that cannot take the run's files. Creates nothing."""
    sources = [source for source in inputs if source.exists()]
    try:
        nearest = next(place for place in (folder, *folder.absolute().parents) if os.path.lexists(place))
        if not nearest.is_dir():
            raise InputError(f"output={folder}: {nearest} is not a folder. Name a folder, new or existing.")
        tempfile.TemporaryFile(dir=nearest).close()
        for target in (folder / name for name in FILE_NAMES):
            if target.is_dir():
                raise InputError(f"output={folder}: {target} is a folder. Move it, or choose another output.")
            if target.exists() and any(target.samefile(source) for source in sources):
                raise InputError(
                    f"output={folder} would overwrite the input {target}. Choose another folder."
                )
    except OSError as error:
        raise InputError(f"output={folder} cannot be written: {error.strerror}. Choose another.") from None


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write every file under a draft name, then rename them: a full disk leaves the earlier plan as it was.

    Raises OSError. A file that cannot be replaced, such as a workbook open in Excel, does not stop the rest.
    """
    folder.mkdir(parents=True, exist_ok=True)
    drafts = {name: folder / f".{name}.{uuid.uuid4().hex[:8]}.part" for name in files}
    try:
        for name, draft in drafts.items():
            with draft.open("xb") as file:
                file.write(files[name])
                file.flush()
                os.fsync(file.fileno())
        refusals = []
        for name, draft in drafts.items():
            try:
                draft.replace(folder / name)
            except OSError as error:
                refusals.append(OSError(error.errno, error.strerror, str(folder / name)))
        if refusals:
            raise refusals[0]
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
