"""The front of several objectives: `front.csv`, and a chart for each two of them."""

import itertools
import re

import numpy as np

from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.findings import objective_amount, title
from flowshop.pipelines.reports.markup import (
    MUTED,
    RULE,
    element,
    escape,
    figure,
    label,
    multiples,
    picture,
    round_step,
    shorten,
)
from flowshop.pipelines.reports.tables import Column, as_text, numbers, render_csv
from flowshop.pipelines.result import Result

WIDTH, HEIGHT = 1100, 330
TOP, BOTTOM = 14, 284


def front_csv(result: Result) -> bytes:
    """Return front.csv, with a row for each point. Its sequence is written as `start=[...]` takes it."""
    front = result.front or []
    table = {"point": numbers(np.arange(1, len(front) + 1))}
    for index, name in enumerate(result.objectives):
        values = np.array([str(point["values"][index]) for point in front], object)
        heading = f"{name} " if name in ("point", "sequence") else as_text(name)  # ours keep those names
        table[heading] = Column("number", values, np.ndarray.tolist)
    orders = [",".join(map(_listed, point["sequence"])) for point in front]
    return render_csv(table | {"sequence": Column("label", np.array(orders, object), np.ndarray.tolist)})


def captions(result: Result, calendar: Calendar) -> list[str]:
    """Return a caption for each point of the front, with its values."""
    goals, front = result.schedule.problem.goals, result.front or []
    return [
        f"Point {number} of {len(front)}: "
        + ", ".join(
            f"{title(goal)} {objective_amount(value, goal, calendar)}"
            for goal, value in zip(goals, point["values"], strict=True)
        )
        for number, point in enumerate(front, 1)
    ]


def front_svg(result: Result, calendar: Calendar) -> str:
    """Return the chart of the front, with a panel for each two objectives."""
    pairs = list(itertools.combinations(range(len(result.objectives)), 2))
    width = WIDTH // len(pairs)
    panels = (
        element("g", _panel(result, calendar, *pair, width), transform=f"translate({index * width} 0)")
        for index, pair in enumerate(pairs)
    )
    return picture("".join(panels), WIDTH, HEIGHT, "The front", id="front-chart")


def _panel(result: Result, calendar: Calendar, across: int, up: int, width: int) -> str:
    """Return the scatter plot of the objectives with the indexes `across` and `up`."""
    values = np.array([point["values"] for point in result.front or []], float)
    x_low, x_high, x_marks = _scale(values[:, across], width // 70)
    y_low, y_high, y_marks = _scale(values[:, up], 6)
    left, right = 44 + 7 * max(len(figure(mark)) for mark in y_marks), width - 30

    def x(value: float) -> float:
        return round(float(left + (right - left) * (value - x_low) / (x_high - x_low)), 1)

    def y(value: float) -> float:
        return round(float(BOTTOM - (BOTTOM - TOP) * (value - y_low) / (y_high - y_low)), 1)

    def name(index: int) -> str:
        goal = result.schedule.problem.goals[index]
        return shorten(title(goal), 200) + (f", {calendar.unit}" if goal.timed and calendar.unit else "")

    parts = [element("path", d=f"M{left} {TOP}V{BOTTOM}H{right}", stroke=MUTED, fill="none")]
    for mark in y_marks:
        parts.append(element("path", d=f"M{left} {y(mark)}H{right}", stroke=RULE))
        parts.append(label(figure(mark), left - 8, y(mark) + 4, text_anchor="end", fill=MUTED))
    parts += [label(figure(mark), x(mark), BOTTOM + 17, text_anchor="middle", fill=MUTED) for mark in x_marks]
    parts.append(label(name(across), (left + right) / 2, BOTTOM + 38, text_anchor="middle"))
    parts.append(label(name(up), -(TOP + BOTTOM) / 2, 18, text_anchor="middle", transform="rotate(-90)"))
    radius = 6 if len(values) <= 60 else 3.5
    for index, caption in reversed(list(enumerate(captions(result, calendar)))):
        place = {
            "cx": x(values[index, across]),
            "cy": y(values[index, up]),
            "class": "point chosen" if index == 0 else "point",
        }
        parts.append(
            element("circle", element("title", escape(caption)), r=radius, data_point=index, **place)
        )
    return "".join(parts)


def _scale(values: np.ndarray, marks: int) -> tuple[float, float, list[float]]:
    """Return both ends of an axis, and about this many marks. Whole values get whole marks."""
    low, high = float(values.min()), float(values.max())
    margin = (high - low) * 0.06 or max(abs(low) * 0.01, 1)
    step = max(round_step((high - low + 2 * margin) / marks), float(not (values % 1).any()))
    return low - margin, high + margin, multiples(step, low - margin, high + margin) or [low]


def _listed(job: str) -> str:
    """Return a job's label as an item of `start=[...]`, in quotes if it needs them."""
    return '"' + job.replace('"', '""') + '"' if re.search(r""",|^["'\s]|\s$""", job) else job
