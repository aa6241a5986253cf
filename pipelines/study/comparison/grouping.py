"""Group the runs that can be compared with each other, and name their configurations."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

import pandas as pd

from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.rules import Blocking
from flowshop.pipelines.study.comparison.runs import Settings


def sections(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the runs of each objective and line rule, with the columns `line` and `configuration` added.

    Instances that each bring their own table, of waits or of setups, are under one rule. As soon as one
    instance was run with two such tables, each table is a rule of its own.
    """
    runs = runs.assign(line=_lines(runs, exact=False))
    for _, kind in runs.groupby(["objective", "line"], sort=False):
        exact = kind.assign(line=_lines(kind, exact=True))
        if exact["line"].nunique() == 1 or kind.groupby("instance_hash")["line_hash"].nunique().max() > 1:
            kind = exact
        for _, section in kind.groupby("line", sort=False):
            names = label(section["method"])
            yield section.assign(configuration=[names[method] for method in section["method"]])


def label(methods: Iterable[Settings]) -> dict[Settings, str]:
    """Return a name for each method: its preset's, and the settings in which that preset's methods differ.

    >>> list(label([(("algorithm", name), ("stop.seconds", t)) for name, t in ("a1", "a2", "b1")]).values())
    ['a stop.seconds=1', 'a stop.seconds=2', 'b']
    """
    presets: dict[str, dict[Settings, dict[str, str]]] = defaultdict(dict)
    for method in dict.fromkeys(methods):
        presets[dict(method)["algorithm"]][method] = dict(method)
    names = {}
    for preset, variants in presets.items():
        keys = sorted({key for settings in variants.values() for key in settings})
        differing = [key for key in keys if len({each.get(key) for each in variants.values()}) > 1]
        shown = [key for key in differing if not _follows_from_option(key, list(variants.values()))]
        for method, settings in variants.items():
            names[method] = " ".join(
                [preset, *(f"{key}={settings[key]}" for key in shown if key in settings)]
            )
    return names


def natural_order(text: str) -> list[tuple[float, str]]:
    """Return a sort key that puts population=20 before population=100."""
    parts = re.split(r"(\d+\.?\d*)", text)
    return [(float(part), "") if index % 2 else (0, part) for index, part in enumerate(parts)]


def _follows_from_option(key: str, variants: list[dict[str, str]]) -> bool:
    """Return whether `key` is an operator's parameter that differs only where the operators do."""
    group = key.partition(".")[0]
    if group == key or any(group not in each for each in variants):
        return False
    return len({(each[group], each.get(key)) for each in variants}) == len({each[group] for each in variants})


def _lines(runs: pd.DataFrame, *, exact: bool) -> list[str]:
    """Return words for each run's line rules. Unless `exact`, tables of one kind get the same words."""
    without_tables = {make_line().hash(), make_line(Blocking()).hash()}
    lines = []
    for rules, line_hash in runs[["rules", "line_hash"]].itertuples(index=False):
        words = [key if value == "True" else f"{key} {_value(value, exact)}" for key, value in rules]
        if line_hash not in without_tables and all(value == "True" for _, value in rules):
            words.append("setups from the instance files")
        lines.append(", ".join(words) or "no line rule")
    return lines


def _value(text: str, exact: bool) -> str:
    """Return a line rule's value as it is shown. Unless `exact`, a seed or a file's name is left out."""
    if exact or re.fullmatch(r"[\d.e+-]+", text):
        return text.removesuffix(".0")
    return "random" if text.startswith("random:") else "a table for each instance"
