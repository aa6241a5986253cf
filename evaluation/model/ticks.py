"""The tick: the step of time in which a problem is counted, so that all its arithmetic is exact.

Usually it is the largest power of ten of the user's unit that holds every time. That cannot hold 20 minutes
in hours, so shifts are counted in steps of the clock instead, which are the same in every unit.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from flowshop.evaluation.model.clock import SECONDS
from flowshop.evaluation.model.numbers import Number, Numbers, Ticks
from flowshop.evaluation.notices import Topic, warn

# In milliseconds, the finest step of the clock.
SECOND, MINUTE, HOUR = 1000, 60_000, 3_600_000
# A waiting limit can make an operation end as soon as possible after a break, which is one tick after it.
# So that the plan does not depend on the other times, the tick is then no longer than this.
TICK_AFTER_A_BREAK = SECOND
_ROUNDINGS = (1, 10, 100, SECOND, MINUTE)  # the later ones only where the first would overflow
_LONGEST = 2**53  # milliseconds that a float counts exactly
# A number with this many decimals, as 0.3333 hours, may be a rounded one. They tell seconds apart.
_FEWEST_DECIMALS = {"seconds": 4, "minutes": 4, "hours": 4, "days": 6}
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
    """Return the coarsest tick that holds every number, with at most `room` ticks in a unit.

    If none does, it warns that the numbers, which it calls `what`, are rounded.

    >>> decimal_tick([np.array([8.35, 2])], 1e9, "Times")
    DecimalTick(decimals=2)
    """
    most = min(int(np.log10(room)), 18)
    decimals, unheld = _fewest_decimals(arrays, most)
    if unheld.size:
        warn(
            Topic.ROUNDING,
            f"{what} such as {unheld[0]} have more digits than add up exactly: rounded to {most} decimals.",
        )
    return DecimalTick(decimals)


def clock_tick(
    arrays: list[Numbers], unit: str, room: float, *, waiting_limits: bool
) -> ClockTick | DecimalTick | None:
    """Return an hour if that holds every time, and else the longest part of a minute that does.

    It warns of times that it has to round. It returns None if even an hour would put more than `room` ticks
    in a unit.

    >>> clock_tick([np.array([8, 0.3333])], "hours", 1e9, waiting_limits=False)
    ClockTick(milliseconds=60000, unit='hours')
    """
    numbers = np.concatenate([array.ravel() for array in arrays], dtype=float)
    exact = np.concatenate([_milliseconds(array, unit).ravel() for array in arrays])
    # Whole hours change no tick, and a due date of 9999999999 has too many of them to count exactly.
    past_the_hour = np.where(np.abs(exact) < _LONGEST, exact, np.fmod(numbers, 3600) * SECONDS[unit] * SECOND)
    for rounding in _ROUNDINGS:
        rounded = np.rint(past_the_hour / rounding).astype(np.int64) * rounding
        common = int(np.gcd.reduce(rounded))
        length = HOUR if common % HOUR == 0 else math.gcd(common, MINUTE)
        if waiting_limits:
            length = math.gcd(length, max(TICK_AFTER_A_BREAK, rounding))
        if (tick := ClockTick(length, unit)).scale > room:
            continue
        if (changed := numbers[np.abs(rounded - past_the_hour) > 1e-3 + 1e-15 * np.abs(exact)]).size:
            warn(
                Topic.ROUNDING, f"Times such as {changed[0]} {unit} were rounded to {rounding / SECOND:g} s."
            )
        in_whole_units = tick.scale == 1 and not (numbers % 1).any()
        return DecimalTick(0) if in_whole_units else tick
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
    """Return a number for people to read: as it is, unless its decimals repeat as those of the clock do.

    >>> readable(24 + 1 / 12), readable(1005.000000002), readable(1 / 86400)
    (24.0833, 1005.000000002, 1.157e-05)
    """

    def is_short(number: float) -> bool:
        return math.isclose(float(f"{number:.11g}"), number, rel_tol=1e-13)

    # A day has 86,400 seconds, and all of that but a factor of 27 goes into a power of ten.
    if isinstance(number, int) or is_short(number) or not is_short(27 * number):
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
    """Return times as milliseconds, where a rounded decimal stands for the time that it was rounded from.

    One that rounds a whole minute always does. Many numbers round some second by chance, so that counts only
    if it explains them all.

    >>> _milliseconds(np.array([0.3333, 0.0003]), "hours"), _milliseconds(np.array([0.3333, 0.333]), "hours")
    (array([1.2e+06, 1.0e+03]), array([1200000., 1198800.]))
    """
    exact: Numbers = numbers * float(SECONDS[unit] * SECOND)
    if numbers.dtype.kind != "f":
        return exact
    minutes, seconds = np.rint(exact / MINUTE) * MINUTE, np.rint(exact / SECOND) * SECOND
    is_minute = _is_rounded_from(minutes, numbers, unit, _FEWEST_DECIMALS[unit])
    if (is_minute | _is_rounded_from(seconds, numbers, unit, _FEWEST_DECIMALS[unit])).all():
        return np.where(is_minute, minutes, seconds)
    # The readers give dates with four decimals, which in days tell only minutes apart.
    if _fewest_decimals([numbers], 3)[1].size and _is_rounded_from(minutes, numbers, unit, 4).all():
        return np.asarray(minutes)
    return np.where(is_minute, minutes, exact)


def _is_rounded_from(milliseconds: Numbers, numbers: Numbers, unit: str, fewest_decimals: int) -> Numbers:
    """Return which of the numbers are those milliseconds, written with at least so many decimals."""
    length = SECONDS[unit] * SECOND
    fits = np.abs(numbers * length - milliseconds) < 0.5 + 1e-15 * np.abs(milliseconds)
    doubtful = np.flatnonzero(~fits)
    written, meant = numbers.flat[doubtful], milliseconds.flat[doubtful] / length
    for decimals in range(fewest_decimals, 10):  # with more, a number is right to the millisecond anyway
        fits.flat[doubtful[np.round(meant, decimals) == written]] = True
    return np.asarray(fits)
