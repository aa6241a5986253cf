"""The best value against search time, as SVG."""

import math

from flowshop.pipelines.reports.markup import (
    MUTED,
    RULE,
    element,
    figure,
    label,
    multiples,
    picture,
    round_step,
)
from flowshop.pipelines.result import Result

WIDTH, HEIGHT = 1100, 250
TOP, BOTTOM, RIGHT = 14, 206, 1064
LINE = "#1f5f9e"


def convergence_svg(result: Result) -> str:
    """Return the chart, or "" if the search never improved on its first schedule."""
    values = [point.value for point in result.curve]
    if not values or max(values) <= result.value:
        return ""
    seconds = max(result.seconds, result.curve[-1].seconds, 1e-6)
    high, low = max(values), result.value
    # A distant bound would flatten the curve.
    least = -math.inf if result.lower_bound is None else result.lower_bound
    shows_bound = low - least <= 2 * (high - low)
    low = min(low, least) if shows_bound else low
    margin = (high - low) * 0.08
    levels = multiples(round_step((high - low) / 5), low - margin, high + margin)
    left = 24 + 7 * max((len(figure(level)) for level in levels), default=0)

    def x(second: float) -> float:
        return round(left + (RIGHT - left) * second / seconds, 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (value - low + margin) / (high - low + 2 * margin), 1)

    parts = [element("path", d=f"M{left} {TOP}V{BOTTOM}H{RIGHT}", stroke=MUTED, fill="none")]
    for level in levels:
        parts.append(element("path", d=f"M{left} {y(level)}H{RIGHT}", stroke=RULE))
        parts.append(label(figure(level), left - 8, y(level) + 4, text_anchor="end", fill=MUTED))
    for second in multiples(round_step(seconds / 10), 0, seconds):
        parts.append(label(figure(second), x(second), BOTTOM + 17, text_anchor="middle", fill=MUTED))
    parts.append(
        label("seconds of search", (left + RIGHT) / 2, BOTTOM + 36, text_anchor="middle", fill=MUTED)
    )
    if shows_bound and least < result.value:
        bound = y(least)
        parts.append(element("path", d=f"M{left} {bound}H{RIGHT}", stroke=MUTED, stroke_dasharray="5 4"))
        parts.append(label(f"lower bound {figure(least)}", left + 8, bound - 5, fill=MUTED))
    drops = {round(x(point.seconds)): y(point.value) for point in result.curve}  # one for each pixel
    path = (
        f"M{min(drops)} {y(values[0])}"
        + "".join(f"H{across}V{down}" for across, down in drops.items())
        + f"H{RIGHT}"
    )
    parts.append(element("path", d=path, stroke=LINE, stroke_width=2, fill="none"))
    parts.append(label(figure(result.value), RIGHT, y(result.value) - 7, text_anchor="end", fill=LINE))
    return picture("".join(parts), WIDTH, HEIGHT, f"The best {result.objective} over time", id="convergence")
