"""The `key=value` arguments of the commands that are not composed by Hydra."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.overrides import is_quoted
from flowshop.pipelines.reports.folder import check_output


def read_options(command: str, arguments: Iterable[str], keys: Iterable[str]) -> dict[str, str]:
    """Return the value of each `key=value` argument. Raises InputError for a key that is not in `keys`.

    >>> read_options("compare", ["experiment='a b'"], ["experiment", "output"])
    {'experiment': 'a b'}
    """
    options, known = {}, list(keys)
    for key, _, value in (each.partition("=") for each in arguments):
        if key not in known:
            raise InputError(f"Unknown key '{key}' for {command}. {suggest(key, known)}")
        if not value:
            raise InputError(f"'{key}' needs a value: write {key}=VALUE.")
        options[key] = value[1:-1] if is_quoted(value) else value
    return options


def read_flag(options: Mapping[str, str], key: str) -> bool:
    """Return an option that is true or false. The default is false."""
    if (text := options.get(key, "false").lower()) not in ("true", "false"):
        raise InputError(f"{key} must be true or false; found {options[key]!r}.")
    return text == "true"


def read_count(options: Mapping[str, str], key: str, most: int) -> int | None:
    """Return an option that is a whole number from 1 to `most`, or None if it is not given."""
    if key not in options:
        return None
    if not re.fullmatch(r"[0-9]{1,9}", options[key]) or not 1 <= int(options[key]) <= most:
        raise InputError(f"{key} must be a whole number from 1 to {most:,}; found {options[key]!r}.")
    return int(options[key])


def output_folder(options: Mapping[str, str]) -> Path | None:
    """Return the `output` folder, after checking that it can be written, or None if it is not given."""
    if "output" not in options:
        return None
    folder = Path(options["output"]).expanduser()
    check_output(folder, [])
    return folder
