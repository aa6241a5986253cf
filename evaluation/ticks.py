"""The tick: the step of time in which a problem is counted, so that all its arithmetic is exact.

Usually it is the largest power of ten of the user's unit that holds every time. That cannot hold 20 minutes
in hours, so shifts are counted in steps of the clock instead, which are the same in every unit.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from flowshop.evaluation.clock import SECONDS
from flowshop.evaluation.errors import warn
from flowshop.evaluation.instance import Numbers, Ticks

Number = int | float

# In milliseconds, the finest step of the clock.
SECOND, MINUTE, HOUR = 1000, 60_000, 3_600_000
# A waiting limit can make an operation end as soon as possible after a break, which is one tick after it.
# So that the plan does not depend on the other times, the tick is then no longer than this.
TICK_AFTER_A_BREAK = SECOND
_ROUNDINGS = (1, 10, 100, SECOND, MINUTE)  # the later ones only where the first would overflow
_LONGEST = 2**53  # milliseconds that a float counts exactly
_ROUNDED_DECIMALS = range(4, 10)  # as in 0.3333 hours. With more, a time is right to the millisecond anyway
# Of a time that has no end as a decimal: in files, and for people.
WRITTEN_DECIMALS, SHOWN_DECIMALS = 9, 4


@dataclass(frozen=True)
class DecimalTick:
    """A tick of 10^-decimals of the unit."""

    decimals: int

    @cached_property
    def scale(self) -> Fraction:
        """The ticks in one unit."""
        return Fraction(10**self.decimals)

    def count(self, numbers: Numbers) -> Ticks:
        """Return numbers in the user's unit as ticks."""
        if numbers.dtype.kind == "f":
            return np.ascontiguousarray(np.rint(numbers * 10.0**self.decimals), np.int64)
        return np.ascontiguousarray(numbers * 10**self.decimals, np.int64)


@dataclass(frozen=True)
class ClockTick:
    """A tick of so many milliseconds, for times in one of the clock's units."""

    milliseconds: int
    unit: str

    @cached_property
    def scale(self) -> Fraction:
        """The ticks in one unit."""
        return Fraction(SECONDS[self.unit] * SECOND, self.milliseconds)

    def count(self, numbers: Numbers) -> Ticks:
        """Return numbers in the user's unit as ticks."""
        return np.ascontiguousarray(np.rint(_milliseconds(numbers, self.unit) / self.milliseconds), np.int64)


def decimal_tick(arrays: list[Numbers], room: float, what: str) -> DecimalTick:
    """Return the coarsest that holds every number, with at most `room` ticks in a unit. Warns if none does.

    >>> decimal_tick([np.array([8.35, 2])], 1e9, "Times")
    DecimalTick(decimals=2)
    """
    most = min(int(np.log10(room)), 18)
    decimals, unheld = _fewest_decimals(arrays, most)
    if unheld.size:
        warn(f"{what} such as {unheld[0]} have more digits than add up exactly: rounded to {most} decimals.")
    return DecimalTick(decimals)


def clock_tick(arrays: list[Numbers], unit: str, room: float, *, waiting_limits: bool) -> ClockTick | None:
    """Return an hour if that holds every time, and else the longest part of a minute that does.

    It warns of times that it has to round. There is none if a unit may hold only too few ticks, `room`.

    >>> clock_tick([np.array([8, 0.3333])], "hours", 1e9, waiting_limits=False).milliseconds
    60000
    """
    numbers = np.concatenate([array.ravel() for array in arrays], dtype=float)
    exact = np.concatenate([_milliseconds(array, unit).ravel() for array in arrays])
    if np.abs(exact).max() >= _LONGEST:
        return None
    for rounding in _ROUNDINGS:
        rounded = np.rint(exact / rounding).astype(np.int64) * rounding
        common = int(np.gcd.reduce(rounded))
        length = HOUR if common % HOUR == 0 else math.gcd(common, MINUTE)
        if waiting_limits:
            length = math.gcd(length, max(TICK_AFTER_A_BREAK, rounding))
        if (tick := ClockTick(length, unit)).scale <= room:
            if (changed := numbers[np.abs(rounded - exact) > 1e-3 + 1e-15 * np.abs(exact)]).size:
                warn(f"Times such as {changed[0]} {unit} were rounded to {rounding / SECOND:g} s.")
            return tick
    return None


def are_repeating_decimals(arrays: list[Numbers], unit: str) -> bool:
    """Whether all times are whole seconds, though some have digits beyond the millisecond: 3.316666667 h."""
    to_the_millisecond = math.ceil(math.log10(SECONDS[unit] * SECOND))
    if not _fewest_decimals(arrays, to_the_millisecond - 1)[1].size:
        return False
    return not any((_milliseconds(array, unit) % SECOND).any() for array in arrays)


def in_unit(ticks: int, scale: Fraction) -> Number:
    """Return ticks in the user's unit, of which each has `scale` ticks: whole, or else the nearest float."""
    numerator = int(ticks) * scale.denominator
    whole, rest = divmod(numerator, scale.numerator)
    return numerator / scale.numerator if rest else whole


def decimals_to_write(scale: Fraction, otherwise: int = WRITTEN_DECIMALS) -> int:
    """Return how many decimals write any number of ticks exactly, or `otherwise` if none do.

    >>> decimals_to_write(Fraction(100)), decimals_to_write(Fraction(4)), decimals_to_write(Fraction(60))
    (2, 2, 9)
    """
    exact = (decimals for decimals in range(19) if 10**decimals % scale.numerator == 0)
    return next(exact, otherwise)


def readable(number: Number) -> Number:
    """Return a number for people to read: as it is, unless its decimals go on and on.

    >>> readable(24 + 1 / 12), readable(3.316666667), readable(1 / 3e6)
    (24.0833, 3.316666667, 3.333e-07)
    """
    if isinstance(number, int) or math.isclose(float(f"{number:.12g}"), number, rel_tol=1e-15):
        return number
    return round(number, SHOWN_DECIMALS) if abs(number) >= 1 else float(f"{number:.{SHOWN_DECIMALS}g}")


def _fewest_decimals(arrays: list[Numbers], most: int) -> tuple[int, Numbers]:
    """Return the fewest decimals, up to `most`, that hold every number, and the numbers that need more."""
    unheld = np.concatenate([[0.0], *(array.ravel() for array in arrays if array.dtype.kind == "f")])
    for decimals in range(most + 1):
        # Up to the last two bits: a spreadsheet's 0.1 + 0.2 means 0.3.
        scaled = unheld * 10.0**decimals
        unheld = unheld[np.abs(scaled - np.rint(scaled)) > 4e-16 * np.abs(scaled)]
        if not unheld.size:
            break
    return decimals, unheld


def _milliseconds(numbers: Numbers, unit: str) -> Numbers:
    """Return times as milliseconds. If all are whole minutes or seconds but for rounding, those are meant.

    >>> _milliseconds(np.array([0.3333, 8]), "hours"), _milliseconds(np.array([0.333, 8]), "hours")
    (array([ 1200000., 28800000.]), array([ 1198800., 28800000.]))
    """
    length = SECONDS[unit] * SECOND
    exact: Numbers = numbers * float(length)
    if numbers.dtype.kind != "f":
        return exact
    for step in (MINUTE, SECOND):
        whole: Numbers = np.rint(exact / step) * step
        doubtful = np.abs(whole - exact) >= 0.5
        written, meant = numbers[doubtful], whole[doubtful] / length
        for decimals in _ROUNDED_DECIMALS:
            unexplained = np.round(meant, decimals) != written
            written, meant = written[unexplained], meant[unexplained]
        if not written.size:
            return whole
    return exact
