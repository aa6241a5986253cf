"""Write docs/operators.md from conf/ and the operators' docstrings and annotations.

python tests/operator_reference.py
"""

import inspect
import typing
from pathlib import Path

import yaml

from flowshop.pipelines.cli.listing import entries, show
from flowshop.pipelines.configuration.groups import GROUPS, LIST_GROUPS, options
from flowshop.pipelines.wiring.targets import find_target

PAGE = Path(__file__).parents[1] / "docs" / "operators.md"
INTRODUCTION = """\
# Operators

Every option of every group, with its parameters. `python tests/operator_reference.py` writes this page
from `conf/` and the docstrings: edit those.

Choose an option with `GROUP=OPTION`, and set a parameter with `GROUP.OPTION.PARAMETER=VALUE`. A preset may
set other defaults; `flowshop list` shows them. A number may be a formula in the jobs `n` and machines `m`,
such as `n/2`. See [composing](composing.md) for how the groups work together.
"""


def values(hint):
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Literal:
        return ", ".join(f"`{each}`" for each in arguments)
    if origin is typing.Annotated:
        least, most = arguments[1]
        return f"{values(arguments[0])} from {least}" + (f" to {most:,}" if most < 2**31 else "")
    if type(None) in arguments:
        return " or ".join("`null`" if each is type(None) else values(each) for each in arguments)
    return {bool: "`true`, `false`", int: "whole number", float: "number", str: "text"}.get(hint, "any")


def section(group, entry):
    node = yaml.safe_load(options(group)[entry.name].read_text(encoding="utf-8"))[entry.name]
    function = find_target(group, entry.name, node)
    hints = typing.get_type_hints(function, include_extras=True)
    yield f"### `{group}={entry.name}`"
    yield inspect.getdoc(function).partition(">>>")[0].strip()
    if group == "loop":
        yield f"It uses: {', '.join(f'`{each}`' for each in function.traits.reads) or 'no operators'}."
    if entry.settings:
        rows = [
            f"| `{key}` | `{show(value)}` | {values(hints[key])} |" for key, value in entry.settings.items()
        ]
        yield "\n".join(["| Parameter | Default | Values |", "|---|---|---|", *rows])


def render():
    rows = [
        f"| `{group}`{' (a list)' * (group in LIST_GROUPS)} | "
        + ", ".join(f"[`{name}`](#{group}{name})" for name in options(group))
        + " |"
        for group in GROUPS[1:]
    ]
    parts = [INTRODUCTION.strip(), "\n".join(["| Group | Options |", "|---|---|", *rows])]
    for group in GROUPS[1:]:
        parts.append(f"## {group.replace('_', ' ').capitalize()}")
        parts += [part for entry in entries(group) for part in section(group, entry)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
