"""Which runs may be compared, and what to call their configurations."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

import pandas as pd

from flowshop.evaluation.instance import Instance, Line
from flowshop.evaluation.problem import make_problem
from flowshop.pipelines.study.comparison.runs import Settings

_RULES = ["max_wait", "blocking", "setups"]


def sections(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The runs of each objective and line rule, with the columns `line` and `configuration` added.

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
    """The preset's name, then the settings in which the configurations of that preset differ.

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
        telling = [key for key in differing if not _follows_from_option(key, list(variants.values()))]
        for method, settings in variants.items():
            names[method] = " ".join(
                [preset, *(f"{key}={settings[key]}" for key in telling if key in settings)]
            )
    return names


def natural(text: str) -> list[tuple[float, str]]:
    """A sort key that puts population=20 before population=100."""
    parts = re.split(r"(\d+\.?\d*)", text)
    return [(float(part), "") if at % 2 else (0, part) for at, part in enumerate(parts)]


def _follows_from_option(key: str, variants: list[dict[str, str]]) -> bool:
    """Whether `key` is an operator's parameter that the choice of operators settles."""
    group = key.partition(".")[0]
    if group == key or any(group not in each for each in variants):
        return False
    return len({(each[group], each.get(key)) for each in variants}) == len({each[group] for each in variants})


def _lines(runs: pd.DataFrame, *, exact: bool) -> list[str]:
    bare = {
        make_problem(Instance([[1]]), "makespan", Line(None, blocking, None)).line_hash
        for blocking in (False, True)
    }
    lines = []
    for max_wait, blocking, setups, line_hash in runs[[*_RULES, "line_hash"]].itertuples(index=False):
        rules = ["blocking"] * (blocking == "True")
        if max_wait != "None":
            kind = "random" if max_wait.startswith("random:") else "a table for each instance"
            is_number = re.fullmatch(r"[\d.e+-]+", max_wait)
            rules.append(f"max_wait {max_wait.removesuffix('.0') if exact or is_number else kind}")
        if setups != "None":
            rules.append(f"setups {setups if exact else 'a table for each instance'}")
        elif max_wait == "None" and line_hash not in bare:
            rules.append("setups from the instance files")
        lines.append(", ".join(rules) or "no line rule")
    return lines
