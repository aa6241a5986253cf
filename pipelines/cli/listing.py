"""`flowshop list`: every option of every group, read from the YAML files themselves."""

from collections.abc import Iterator
from typing import NamedTuple

import yaml

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.groups import GROUPS, Folders, options
from flowshop.pipelines.configuration.keys import flatten


class Entry(NamedTuple):
    """One option of a group, as `flowshop list` shows it."""

    name: str
    summary: str  # the file's first comment
    settings: dict[str, object]  # an operator's parameters, or a preset's choices


def entries(group: str, folders: Folders = ()) -> list[Entry]:
    """Return an entry for each of a group's options, built-in or in the user's folders."""
    found = []
    for name, file in options(group, folders).items():
        text = file.read_text(encoding="utf-8")
        comments = [
            line[1:].strip() for line in text.splitlines() if line.startswith("#") and "@package" not in line
        ]
        try:
            node = yaml.safe_load(text) or {}
        except yaml.YAMLError as error:
            raise InputError(f"{file} is not valid YAML: {' '.join(str(error).split())}") from None
        if not isinstance(node, dict):
            raise InputError(f"{file} must hold keys and their values; found {node!r}.")
        nested = node.get(name)
        settings = _settings(nested if isinstance(nested, dict) else node)
        found.append(Entry(name, comments[0] if comments else "", dict(settings)))
    return found


def list_options(groups: list[str], folders: Folders) -> int:
    """Print the options of the given groups, or of all groups. Return the exit status."""
    lines = []
    for group in groups or GROUPS:
        if group not in GROUPS:
            raise InputError(f"Unknown group '{group}'. {suggest(group, GROUPS)}")
        lines.append(group)
        for name, summary, settings in entries(group, folders):
            shown = " ".join(f"{key}={show(value)}" for key, value in settings.items())
            lines.append(f"  {name:<16}{summary}" + (f"  ({shown})" if shown else ""))
        lines.append("")
    print("\n".join(lines[:-1]))
    return 0


def show(value: object) -> str:
    """Return a value as it would be typed in an override."""
    if isinstance(value, list):
        return f"[{','.join(repr(each) if ' ' in str(each) else show(each) for each in value)}]"
    if str(value).startswith("${oc.select:"):
        return "inherited"
    return {"None": "null", "True": "true", "False": "false"}.get(str(value), str(value))


def _settings(node: dict[str, object]) -> Iterator[tuple[str, object]]:
    """Yield the keys and values to show for an option. A preset's base is shown as `like=BASE`."""
    for key, value in flatten(node).items():
        if key == "defaults" and isinstance(value, list):
            for choice in value:
                if isinstance(choice, dict):
                    yield from ((group.removeprefix("override /"), name) for group, name in choice.items())
                elif choice != "_self_":
                    yield "like", choice
        elif not key.rpartition(".")[2].startswith("_"):
            yield key, value
