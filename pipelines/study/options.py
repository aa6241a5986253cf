"""The `key=value` arguments of the commands that are not composed by Hydra."""

from collections.abc import Iterable
from pathlib import Path

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.reports.folder import check_output


def read_options(command: str, arguments: Iterable[str], keys: Iterable[str]) -> dict[str, str]:
    """
    >>> read_options("compare", ["experiment='a b'"], ["experiment", "output"])
    {'experiment': 'a b'}
    """
    options, known = {}, list(keys)
    for key, _, value in (each.partition("=") for each in arguments):
        if key not in known:
            raise InputError(f"Unknown key '{key}' for {command}. {suggest(key, known)}")
        if not value:
            raise InputError(f"'{key}' needs a value: write {key}=VALUE.")
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
        options[key] = value[1:-1] if quoted else value
    return options


def output_folder(options: dict[str, str]) -> Path | None:
    if "output" not in options:
        return None
    folder = Path(options["output"]).expanduser()
    check_output(folder, [])
    return folder
