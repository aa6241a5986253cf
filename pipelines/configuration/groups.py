"""Hydra's config groups, and the files of their options, in conf/ and in the user's folders."""

import itertools
import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import flowshop.conf
from flowshop.evaluation.errors import InputError

BUILT_IN = Path(flowshop.conf.__file__).parent
# The groups of which a run may choose several options.
LIST_GROUPS = ("initialization", "crossover", "mutation", "local_search", "restart")
OPERATOR_GROUPS = (
    *("initialization", "selection", "crossover", "mutation", "local_search"),
    *("replacement", "acceptance", "restart", "guide"),
)
GROUPS = ("algorithm", "loop", *OPERATOR_GROUPS)

Folders = tuple[Path, ...]  # of the user's own options, each from a `--config-dir`
ConfigDir = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


def config_folders(config_dir: ConfigDir) -> Folders:
    """Return the folders that the argument `config_dir` names: none, one or a list of them."""
    names = [config_dir] if isinstance(config_dir, str | os.PathLike) else config_dir or ()
    return read_folders(names, "config_dir")


def read_folders(names: Iterable[str | os.PathLike[str]], label: str) -> Folders:
    """Return the named folders as absolute paths, each once. `label` is the flag or argument, for errors.

    Raises InputError if two hold different files of one name, since one would hide the other.
    """
    folders: dict[Path, None] = {}
    for name in names:
        if not os.path.isdir(name):  # noqa: PTH112 (`Path.is_dir` raises for a name that is too long)
            raise InputError(f"{label} {name} is not a folder.")
        folders[Path(name).resolve()] = None
    if len(folders) > 1:
        _check_that_none_hides_another(tuple(folders))
    return tuple(folders)


def _check_that_none_hides_another(folders: Folders) -> None:
    """Raise InputError if two folders hold different YAML files or modules under one name.

    A module that a `_target_` names may also be in the folder above a config folder.
    """
    patterns = ("*.py", "*.yaml", "*/*.yaml", "hydra/*/*.yaml")
    files = [(home, file) for home in folders for pattern in patterns for file in sorted(home.glob(pattern))]
    texts = (
        file.read_text(encoding="utf-8", errors="replace") for _, file in files if file.suffix == ".yaml"
    )
    modules = sorted({name for text in texts for name in re.findall(r"_target_: *[\"']?(\w+)", text)})
    for home, module in itertools.product((*folders, *(each.parent for each in folders)), modules):
        files += [(home, file) for name in (f"{module}.py", f"{module}/**/*.py") for file in home.glob(name)]
    first: dict[Path, Path] = {}
    for home, file in files:
        other = first.setdefault(file.relative_to(home), file)
        if other.read_bytes() != file.read_bytes():
            raise InputError(f"{other} and {file} differ, but have the same name. Rename or delete one.")


def own_files(folder: Path) -> list[Path]:
    """Return the modules and the option files in a folder of the user's."""
    options = (file for group in (*GROUPS, "objective") for file in folder.glob(f"{group}/*.yaml"))
    return sorted([*folder.glob("*.py"), *options])


def options(group: str, folders: Folders = ()) -> dict[str, Path]:
    """Return the file of each of a group's options, by the option's name."""
    return {
        file.stem: file for each in (BUILT_IN, *folders) for file in sorted((each / group).glob("*.yaml"))
    }


def allow_user_code(folders: Folders) -> None:
    """Let `_target_` name a module in the current folder, a config folder or the one above that."""
    for each in (Path.cwd(), *folders, *(folder.parent for folder in folders)):
        if str(each) not in sys.path:
            sys.path.append(str(each))


def in_use(node: dict[str, Any], name: str) -> dict[str, Any]:
    """Return the chosen options in a group's node, each under its name.

    An option's file normally nests its keys under its name. One that does not is returned under `name`.
    """
    if "_target_" in node:
        return {name: {key: value for key, value in node.items() if not isinstance(value, dict)}}
    # If the user replaced an option, the preset's parameters for it remain, but with no `_target_`.
    return {name: each for name, each in node.items() if isinstance(each, dict) and "_target_" in each}
