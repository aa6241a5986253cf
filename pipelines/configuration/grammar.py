"""Hydra's parser of overrides, with a corrected `sort` function.

Hydra reverses a range by swapping its ends, which gives other values unless the step fits between them a
whole number of times.
"""

import itertools
from dataclasses import replace
from typing import Any

from hydra._internal.grammar import grammar_functions
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import ChoiceSweep, RangeSweep

MOST_JOBS = 1_000_000  # of a sweep


def make_parser() -> OverridesParser:
    """Return Hydra's parser, with our `sort` in place of its own."""
    parser = OverridesParser.create()
    parser.functions.functions["sort"] = _sort
    return parser


def _sort(*arguments: Any, reverse: bool = False, **named: Any) -> Any:
    """Sort as Hydra does, but keep the values of a range that has to be reversed.

    >>> _sort(RangeSweep(start=0, stop=10, step=4), reverse=True).range()
    range(8, -4, -4)
    """
    sweep = named.get("sweep") or (arguments[0] if len(arguments) == 1 else None)
    if not isinstance(sweep, RangeSweep):
        return grammar_functions.sort(*arguments, reverse=reverse, **named)
    if (sweep.step < 0) == reverse:
        return sweep
    values = sweep.range()
    if isinstance(values, range):
        backwards = values[::-1]
        return replace(sweep, start=backwards.start, stop=backwards.stop, step=backwards.step)
    # One too many gets a huge range refused.
    listed: list[Any] = list(itertools.islice(values, MOST_JOBS + 1))
    return ChoiceSweep(tags=sweep.tags, list=listed[::-1], shuffle=sweep.shuffle)
