"""Annotations that say which values an operator's parameter takes. They are checked before the search."""

from typing import Annotated, NamedTuple


class Range(NamedTuple):
    least: float
    most: float = float("inf")


Probability = Annotated[float, Range(0, 1)]
Amount = Annotated[float, Range(0)]
Count = Annotated[int, Range(1, 2**62)]
Whole = Annotated[int, Range(0, 2**62)]
