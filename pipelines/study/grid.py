"""Expand a sweep's arguments into the overrides of each of its jobs."""

import glob
import itertools
import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.readers import LINE_KEYS, expand_instances
from flowshop.pipelines.configuration.grammar import MOST_JOBS
from flowshop.pipelines.configuration.groups import GROUPS, Folders, options
from flowshop.pipelines.configuration.overrides import (
    FOLDER_KEYS,
    is_quoted,
    is_text_key,
    parse,
    quote_text_value,
)

_PATH_KEYS = (*FOLDER_KEYS, "tracking.uri")  # a comma in one of these is part of the name
_SHARED_KEYS = ("json", "resume", "tracking.enabled")
_KEYS_WITH_COMMAS = {f"line.{key}" for key, line_key in LINE_KEYS.items() if line_key.keeps_commas}
_FUNCTION = re.compile(r"(range|choice|sort|shuffle)\(.*\)")
_WORD = re.compile(r"[^=]+=(?!(true|false|inf|nan)$)[a-z][\w./-]*", re.ASCII | re.IGNORECASE)
_PIECE = re.compile(r"""\s*(?:'(?:\\.|[^'])*'|"(?:\\.|[^"])*"|\[[^\]]*\]|\{[^}]*\})(?=,|$)|[^,]*""")


class Job(NamedTuple):
    """One run of a sweep, as its overrides."""

    overrides: tuple[str, ...]  # as one would type them for a single run
    swept: tuple[str, ...]  # those that tell it from the other jobs

    def __str__(self) -> str:
        return " ".join(self.swept or self.overrides) or "the default run"


def expand(arguments: Iterable[str], folders: Folders = ()) -> list[Job]:
    """Return a job for every combination of the arguments' values, the last key changing fastest.

    >>> [str(job) for job in expand(["instance=ta001..ta002", "algorithm=ig", "mutation=[],[rebuild]"])][:3]
    ['instance=ta001 mutation=[]', 'instance=ta001 mutation=[rebuild]', 'instance=ta002 mutation=[]']
    """
    axes = list({each.partition("=")[0]: expand_argument(each, folders) for each in arguments}.values())
    if math.prod(map(len, axes)) > MOST_JOBS:
        raise InputError(f"This sweep has more than {MOST_JOBS:,} runs. Split it.")
    varying = [len(each) > 1 for each in axes]
    return [Job(each, tuple(itertools.compress(each, varying))) for each in itertools.product(*axes)]


def in_hydras_grammar(argument: str, folders: Folders) -> str:
    """Return an argument as a Hydra sweeper can read it, with ranges of instances listed and text quoted.

    >>> print(in_hydras_grammar("instance=ta001..ta002,May 2.csv", None))
    instance=ta001,ta002,'May 2.csv'
    """
    key, _, text = argument.partition("=")
    if re.search(r"\bsort\(.*\brange\(", text) and not is_text_key(key):  # Hydra's own would sort it wrongly
        return f"{key}={','.join(_hydra_values(argument, folders))}"
    if not is_text_key(key) or re.fullmatch(r"(interval|range|tag|int|float)\(.*\)", text):
        return argument if is_text_key(key) else quote_text_value(argument)
    values = (
        each if _WORD.fullmatch(each) else quote_text_value(each)
        for each in expand_argument(argument, folders)
    )
    return f"{key}={','.join(each.partition('=')[2] for each in values)}"


def check_may_vary(argument: str) -> None:
    """Raise InputError if the argument's key must be the same for all the jobs of a sweep."""
    if (key := argument.partition("=")[0]) in _SHARED_KEYS or key.lstrip("+").startswith(
        ("hydra/", "hydra.")
    ):
        raise InputError(f"'{argument}': {key} takes one value for the whole sweep.")


def expand_argument(argument: str, folders: Folders) -> list[str]:
    """Return one override for each of the values that a sweep's argument lists."""
    key, equals, text = argument.partition("=")
    if not equals or key in _PATH_KEYS:
        return [argument]
    if is_text_key(key) and not _FUNCTION.fullmatch(text):
        values = _split(text)
        if key in _KEYS_WITH_COMMAS and not all(map(_is_complete_value, values)):
            values = [text]
    else:
        values = _hydra_values(argument, folders)
    if key == "instance":
        values = [each for value in values for each in expand_instances(_unquoted(value))]
    if not values:
        raise InputError(f"'{argument}' matches nothing.")
    if len(values) > 1:
        check_may_vary(argument)
    return [f"{key}={value}" for value in dict.fromkeys(values)]


def _is_complete_value(text: str) -> bool:
    """Return whether text between commas is a value of its own, and no part of one such as a shift plan."""
    return is_quoted(text) or text == "null" or text[:1] in "[{" or _names_files(text)


def _hydra_values(argument: str, folders: Folders) -> list[str]:
    """Return the values that an argument lists in Hydra's grammar: a,b or range(), choice() or glob()."""
    override = parse(argument)
    group = override.key_or_group
    if not override.is_sweep_override():
        return [argument.partition("=")[2]]
    if not override.is_discrete_sweep():
        raise InputError(f"'{argument}' is no list of values. Write a,b,c or range(START,STOP,STEP).")
    if pattern := getattr(override.value(), "filter", None):
        if group not in GROUPS:
            raise InputError(f"'{argument}': glob() picks among a group's options. {suggest(group, GROUPS)}")
        return list(pattern(list(options(group, folders))))
    return list(itertools.islice(override.sweep_string_iterator(), MOST_JOBS + 1))


def _split(text: str) -> list[str]:
    """Cut at commas, except in quotes, in a list or in the name of a file that exists.

    >>> _split("ta001,'May, week 2.csv',[3,1,2]")
    ['ta001', "'May, week 2.csv'", '[3,1,2]']
    """
    pieces: list[str] = []
    while (start := sum(len(piece) + 1 for piece in pieces)) <= len(text):
        pieces.append(next(_PIECE.finditer(text, start))[0])
    values = []
    while pieces:
        longest_first = range(min(len(pieces), 10), 1, -1)
        count = next((count for count in longest_first if _names_files(",".join(pieces[:count]))), 1)
        values.append(",".join(pieces[:count]))
        del pieces[:count]
    return values


def _names_files(text: str) -> bool:
    """Return whether the text is a path or a glob of existing files, perhaps followed by `#NAME`."""
    path = re.sub(r"#[^,]*$", "", text)
    patterns = (glob.escape(text), glob.escape(path), path)
    return any(next(glob.iglob(each, recursive=True), None) for each in patterns)  # noqa: PTH207


def _unquoted(value: str) -> str:
    return str(parse(f"instance={value}").value()) if is_quoted(value) else value
