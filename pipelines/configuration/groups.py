"""The groups of conf/, and where their options are."""

import sys
from pathlib import Path
from typing import Any

import flowshop.conf

BUILT_IN = Path(flowshop.conf.__file__).parent
LIST_GROUPS = ("initialization", "crossover", "mutation", "local_search", "restart")
OPERATOR_GROUPS = (
    *("initialization", "selection", "crossover", "mutation", "local_search"),
    *("replacement", "acceptance", "restart", "guide"),
)
GROUPS = ("algorithm", "loop", *OPERATOR_GROUPS)


def options(group: str, folder: Path | None = None) -> dict[str, Path]:
    """A group's options and their files."""
    folders = [BUILT_IN, *([folder] if folder else [])]
    return {file.stem: file for each in folders for file in sorted((each / group).glob("*.yaml"))}


def allow_user_code(folder: Path | None) -> None:
    """Let `_target_` name a module in the current folder, the config folder or the one above that."""
    for each in (Path.cwd(), *([folder, folder.parent] if folder else [])):
        if str(each) not in sys.path:
            sys.path.append(str(each))


def in_use(node: dict[str, Any], name: str) -> dict[str, Any]:
    """The options in a group's node. `name` is for a file that does not nest itself under its own."""
    if "_target_" in node:
        return {name: {key: value for key, value in node.items() if not isinstance(value, dict)}}
    # A preset's parameters for an option that the user replaced are left without a target.
    return {name: each for name, each in node.items() if isinstance(each, dict) and "_target_" in each}
