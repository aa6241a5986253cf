"""Read overrides as the user meant them, before Hydra composes anything."""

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
    """One of a single run's. Raises InputError unless it can be read, and chooses only what there is."""
    override = parse(protect(typed))
    if override.is_sweep_override():
        raise InputError(
            f"'{override.input_line}' lists several values: add -m to sweep, or [a,b] for a list."
        )
    if stored and override.key_or_group in GROUPS and b"defaults:" not in stored.read_bytes():
        raise InputError(f"'{override.input_line}' cannot change a stored config; edit {stored} instead.")
    _check_choice(override, folders)
    return override


def parse(text: str) -> Override:
    """By Hydra's grammar."""
    with suppress(HydraException):
        if (override := make_parser().parse_overrides([text])[0]).key_or_group:
            return override
    raise InputError(
        f"Cannot read '{text}'. Write key=value, in quotes if it has spaces; "
        "`flowshop --help` lists the keys."
    )


def fixed(arguments: Iterable[str]) -> list[str]:
    """The arguments of a sweep that Hydra's grammar takes for one value."""

    def sweeps(text: str) -> bool:
        try:
            return parse(text).is_sweep_override()
        except InputError:  # a path, perhaps
            return False

    return [each for each in arguments if not sweeps(each)]


def key_of(override: str) -> str:
    return override.partition("=")[0].lstrip("+~")


def is_quoted(value: str) -> bool:
    return len(value) > 1 and value[0] == value[-1] and value[0] in "'\""


def is_text_key(key: str) -> bool:
    """Whether a key holds a path or a name, in which commas, brackets and `${` mean nothing."""
    return bool(_TEXT_KEY.fullmatch(key := key.lstrip("+"))) or str in _TAKES.get(key, ())


def literal(text: str) -> str:
    """Text that OmegaConf will not interpolate."""
    return re.sub(r"(\\*)\$\{", lambda found: found[1] * 2 + "\\${", text)


def protect(override: str) -> str:
    """Quote the value of one run's override where it is text. Values in quotes are left alone.

    >>> print(protect("instance=May, week [2].csv"), protect("start=[007,B]"), protect("crossover=null"))
    instance='May, week [2].csv' start=['007','B'] crossover=[]
    """
    key, equals, value = override.partition("=")
    if key in LIST_GROUPS and value == "null":
        return f"{key}=[]"
    if not equals or not is_text_key(key) or value == "null" or is_quoted(value):
        return override
    if float in _TAKES.get(key, ()) and _NUMBER.fullmatch(value):
        return override
    if bool in _TAKES.get(key, ()) and value.lower() in ("true", "false"):
        return override
    if _LIST_KEY.fullmatch(key.lstrip("+")) and value.startswith("[") and value.endswith("]"):
        return f"{key}=[{','.join(quote(literal(item)) for item in _items(value[1:-1]))}]"
    # In output=runs/${seed} a plain key is meant; a resolver, as in ${oc.env:HOME}, stays text.
    parts = re.split(r"(\$\{[\w.]+\})", value) if key.lstrip("+") in FOLDER_KEYS else [value]
    return f"{key}={quote(''.join(part if at % 2 else literal(part) for at, part in enumerate(parts)))}"


def _check_choice(override: Override, folders: Folders) -> None:
    group, value = override.key_or_group, override.value()
    if group not in GROUPS or override.is_delete():
        return
    if isinstance(value, list) and group not in LIST_GROUPS:
        hint = " To run several in turn: algorithm=chain stages=[a,b]." * (group == "algorithm")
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
    """The items between commas. One with a comma of its own is in quotes, and doubles those within it."""
    found = _ITEM.findall(f"{text},") if text.strip() else []
    return [double.replace('""', '"') + single.replace("''", "'") + bare for double, single, bare in found]


def quote(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()
