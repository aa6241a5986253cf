"""Make overrides mean what the user typed, before Hydra's grammar sees them."""

import re

from hydra.core.override_parser.types import Quote, QuotedString

LIST_GROUPS = ("crossover", "mutation", "local_search", "restart")
_TEXT_KEY = re.compile(
    r"instance|start|output|experiment|tracking\.uri|line\.(max_wait|setups)|(clock|columns)\.\w+"
)
_LIST_KEY = re.compile(r"start|columns\.(machines|ignore)")
_ITEM = re.compile(r"""\s*(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|([^,]*?))\s*,""")
_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def is_text_key(key: str) -> bool:
    """Whether a key holds a path or a name, in which commas, brackets and `${` mean nothing."""
    return _TEXT_KEY.fullmatch(key.lstrip("+")) is not None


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
    quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
    if not equals or not is_text_key(key) or value == "null" or quoted:
        return override
    if key == "line.max_wait" and _NUMBER.fullmatch(value):
        return override
    if _LIST_KEY.fullmatch(key.lstrip("+")) and value.startswith("[") and value.endswith("]"):
        return f"{key}=[{','.join(_quote(literal(item)) for item in _items(value[1:-1]))}]"
    # In output=runs/${seed} a plain key is meant; a resolver, as in ${oc.env:HOME}, stays text.
    parts = re.split(r"(\$\{[\w.]+\})", value) if key.lstrip("+") == "output" else [value]
    return f"{key}={_quote(''.join(part if at % 2 else literal(part) for at, part in enumerate(parts)))}"


def _items(text: str) -> list[str]:
    """The items between commas. One with a comma of its own is in quotes, and doubles those within it."""
    found = _ITEM.findall(f"{text},") if text.strip() else []
    return [double.replace('""', '"') + single.replace("''", "'") + bare for double, single, bare in found]


def _quote(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()
