"""Parse and check overrides before Hydra composes anything. Paths and names are taken as plain text."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.readers import LINE_KEYS
from flowshop.pipelines.configuration.grammar import make_parser
from flowshop.pipelines.configuration.groups import GROUPS, LIST_GROUPS, Folders, options

FOLDER_KEYS = ("output", "checkpoint")  # each run needs a folder of its own
_TEXT_KEY = re.compile(r"instance|start|output|checkpoint|experiment|tracking\.uri|(clock|columns)\.\w+")
_TAKES = {f"line.{key}": line_key.takes for key, line_key in LINE_KEYS.items()}
_LIST_KEY = re.compile(r"start|columns\.(machines|ignore|job|time|ignore_rows|keep_rows)")
_ITEM = re.compile(r"""\s*(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|([^,]*?))\s*,""")
_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def read_override(typed: str, folders: Folders, stored: Path | None) -> Override:
    """Parse an override of a single run.

    Raises InputError if it is malformed or chooses an unknown option.
    """
    override = parse(quote_text_value(typed))
    if override.is_sweep_override():
        raise InputError(
            f"'{override.input_line}' lists several values: add -m to sweep, or [a,b] for a list."
        )
    if stored and override.key_or_group in GROUPS and b"defaults:" not in stored.read_bytes():
        raise InputError(f"'{override.input_line}' cannot change a stored config; edit {stored} instead.")
    _check_choice(override, folders)
    return override


def parse(text: str) -> Override:
    """Parse an override by Hydra's grammar alone. Raises InputError if that fails."""
    with suppress(HydraException):
        if (override := make_parser().parse_overrides([text])[0]).key_or_group:
            return override
    raise InputError(
        f"Cannot read '{text}'. Write key=value, in quotes if it has spaces; "
        "`flowshop --help` lists the keys."
    )


def single_valued(arguments: Iterable[str]) -> list[str]:
    """Return the arguments of a sweep that do not list several values."""

    def sweeps(text: str) -> bool:
        try:
            return parse(text).is_sweep_override()
        except InputError:  # it may be an unquoted path
            return False

    return [each for each in arguments if not sweeps(each)]


def key_of(override: str) -> str:
    """Return an override's key, without a leading `+` or `~`."""
    return override.partition("=")[0].lstrip("+~")


def is_quoted(value: str) -> bool:
    """Return whether a value is enclosed in single or double quotes."""
    return len(value) > 1 and value[0] == value[-1] and value[0] in "'\""


def is_text_key(key: str) -> bool:
    """Return whether a key holds a path or a name, in which commas, brackets and `${` are plain text."""
    return bool(_TEXT_KEY.fullmatch(key := key.lstrip("+"))) or str in _TAKES.get(key, ())


def literal(text: str) -> str:
    """Return the text with each `${` escaped, so that OmegaConf will not interpolate it."""
    return re.sub(r"(\\*)\$\{", lambda found: found[1] * 2 + "\\${", text)


def quote_text_value(override: str) -> str:
    """Return an override with its value in quotes if that is text, so that Hydra takes it as typed.

    >>> print(*map(quote_text_value, ["instance=May, week [2].csv", "start=[007,B]", "crossover=null"]))
    instance='May, week [2].csv' start=['007','B'] crossover=[]
    """
    key, equals, value = override.partition("=")
    if key in LIST_GROUPS and value == "null":
        return f"{key}=[]"
    if not equals or not is_text_key(key) or not _is_unquoted_text(key, value):
        return override
    if _LIST_KEY.fullmatch(key.lstrip("+")) and value.startswith("[") and value.endswith("]"):
        return f"{key}=[{','.join(quote(literal(item)) for item in _items(value[1:-1]))}]"
    if key.lstrip("+") in FOLDER_KEYS:
        return f"{key}={quote(_literal_but_for_keys(value))}"
    return f"{key}={quote(literal(value))}"


def _is_unquoted_text(key: str, value: str) -> bool:
    """Return False for null, for a quoted value, and for a number or a boolean if the key takes one."""
    types = _TAKES.get(key, ())
    is_number = float in types and _NUMBER.fullmatch(value)
    is_boolean = bool in types and value.lower() in ("true", "false")
    return not (value == "null" or is_quoted(value) or is_number or is_boolean)


def _literal_but_for_keys(text: str) -> str:
    """Escape a folder's name, but leave a plain key such as ${seed} to be filled in.

    A resolver, as in ${oc.env:HOME}, stays text.
    """
    parts = re.split(r"(\$\{[\w.]+\})", text)  # the keys are at the odd indexes
    return "".join(part if index % 2 else literal(part) for index, part in enumerate(parts))


def _check_choice(override: Override, folders: Folders) -> None:
    """Raise InputError if an override of a group chooses an unknown option, one twice, or too many."""
    group, value = override.key_or_group, override.value()
    if group not in GROUPS or override.is_delete():
        return
    if isinstance(value, list) and group not in LIST_GROUPS:
        hint = " To run several in turn: algorithm=chain stages=[a,b]." if group == "algorithm" else ""
        raise InputError(f"'{group}' takes one option, not a list.{hint}")
    names = [
        "null" if each is None else str(each) for each in (value if isinstance(value, list) else [value])
    ]
    known = options(group, folders)
    for name in names:
        if name not in known:
            raise InputError(f"Unknown {group} '{name}'. {suggest(name, known)}")
        if names.count(name) > 1:
            raise InputError(f"{group} lists '{name}' twice; each option can be applied once.")
        if name in options(group) and not known[name].samefile(options(group)[name]):
            raise InputError(f"{known[name]} has the name of a built-in {group}; rename it.")


def _items(text: str) -> list[str]:
    """Split the text of a list at its commas.

    An item that holds a comma is in quotes, and a quote within it is doubled, as in CSV.
    """
    found = _ITEM.findall(f"{text},") if text.strip() else []
    return [double.replace('""', '"') + single.replace("''", "'") + bare for double, single, bare in found]


def quote(text: str) -> str:
    """Return the text as a quoted string of Hydra's grammar."""
    return QuotedString(text, Quote.single).with_quotes()
