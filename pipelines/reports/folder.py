"""Write files so that each is either whole or absent, and no input is overwritten."""

import os
import uuid
from codecs import BOM_UTF8
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from flowshop.evaluation.errors import InputError

FILE_NAMES = (
    "result.json",
    "config.yaml",
    "schedule.csv",
    "gantt.svg",
    "report.html",
    "schedule.xlsx",
    "front.csv",
)


def check_folder(folder: Path, key: str) -> None:
    """Raise InputError if files could not be written to the folder that `key` names. Create nothing."""
    try:
        nearest = next(place for place in (folder, *folder.absolute().parents) if os.path.lexists(place))
        if not nearest.is_dir():
            raise InputError(f"{key}={folder}: {nearest} is not a folder. Name a folder, new or existing.")
        # Not `tempfile`: on Windows it tries a folder that is denied again and again, for hours.
        probe = nearest / f".{uuid.uuid4().hex[:8]}.part"
        probe.touch(exist_ok=False)
        probe.unlink()
        (folder / "result.json").exists()  # raises for a name that is too long
    except OSError as error:
        raise InputError(f"{key}={folder} cannot be written: {error.strerror}. Choose another.") from None


def check_output(folder: Path, inputs: Iterable[Path]) -> None:
    """Raise InputError if a run's files could not be written there, or would overwrite one of the inputs."""
    check_folder(folder, "output")
    sources = [source for source in inputs if os.path.exists(source)]  # noqa: PTH110 (Path.exists may raise)
    for target in (folder / name for name in FILE_NAMES):
        if target.is_dir():
            raise InputError(f"output={folder}: {target} is a folder. Move it, or choose another output.")
        if target.exists() and any(target.samefile(source) for source in sources):
            raise InputError(f"output={folder} would overwrite the input {target}. Choose another folder.")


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


def drop_stale_front(folder: Path) -> None:
    """Delete an earlier run's front.csv, which would pass for this run's. Keep one that we did not write."""
    with suppress(OSError):
        if (folder / "front.csv").read_bytes().removeprefix(BOM_UTF8).startswith(b"point,"):
            (folder / "front.csv").unlink()
