"""The Gantt chart as SVG: a row for each machine, time to the right."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.readers import fold
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.axis import time_marks
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.colours import COLOURS, FAMILY_COLOURS, family_colours
from flowshop.pipelines.reports.lists import machine_names
from flowshop.pipelines.reports.markup import (
    FONT_SIZE,
    INK,
    MUTED,
    RULE,
    element,
    label,
    picture,
    round_step,
    shorten,
    text_width,
)
from flowshop.pipelines.reports.tables import has_clock, lateness

WIDTH = 1100
BAR_FONT_SIZE, SMALL_FONT_SIZE = 11, 9
NARROWEST_LABEL = 8  # in pixels: the least width of a bar, with its label upright
CHART_HEIGHT, TALLEST_ROW = 520, 110  # room for upright labels, within a printed page
MOST_JOBS_APART = 120  # beyond these, bars are too thin to tell apart and neighbouring jobs share a colour
MOST_JOBS_IN_LEGEND = 20
MOST_BARS = 15_000
MOST_BREAKS = 1000  # of a machine; more are too thin to see


class Mark(NamedTuple):
    """How something other than work is drawn. `offset` and `thickness` are shares of the row's height."""

    meaning: str
    paint: str
    offset: float
    thickness: float


WORK = Mark("", "", 0.47, 0.7)
MARKS = {
    "setup": Mark("changeover", "url(#setup)", 0.47, 0.7),
    "blocked": Mark("blocked: done, next machine busy", "#4a3b2a", 0.47, 0.14),
    "late": Mark("late job", "#c81e1e", 0.88, 0.12),
}
OFF = Mark("time off", "#dfe3e8", 0.5, 1)  # over the bars, which show through where they pause
OFF_OPACITY = 0.88
_HATCHING = (
    '<defs><pattern id="setup" width="4" height="4" patternUnits="userSpaceOnUse" '
    'patternTransform="rotate(45)"><path d="M0 2h4" stroke="#eef0f3" stroke-width="4"/>'
    '<path d="M2 0v4" stroke="#5a6675" stroke-width="1.3"/></pattern></defs>'
)


class Frame(NamedTuple):
    """Where the bars go, in pixels, and the last tick shown."""

    left: float
    top: float
    width: float
    row: float
    end: int


class Gantt:
    """A schedule's Gantt chart, drawn by the constructor.

    With many jobs, a band of `band` consecutive jobs shares a colour. `kinds` picks each position's colour
    from the `palette`, and `off` has each machine's spans of time off.
    """

    def __init__(self, schedule: Schedule, calendar: Calendar) -> None:
        self.schedule, self.calendar = schedule, calendar
        problem = schedule.problem
        self.machine_labels = [shorten(name, 180) for name in machine_names(schedule)]
        machines = len(self.machine_labels)
        left = round(max(map(text_width, self.machine_labels))) + 22
        self.frame = Frame(left, 8, WIDTH - left - 36, 0, max(schedule.measure("makespan"), 1))
        self._scale = self.frame.width / self.frame.end
        row = self._row_height(machines)
        self.frame = self.frame._replace(row=row)
        self.band = 1 if problem.jobs <= MOST_JOBS_APART else int(round_step(problem.jobs / 60))
        self.families = family_colours(problem.instance.families or ())
        self.kinds = self._kinds()
        self.finest_gap = max(6, self.frame.width * machines / MOST_BARS)  # in pixels, within a band
        self._bottom = self.frame.top + row * machines
        self.off = _spans_off(schedule, self.frame.end)
        self._marked = _marked_spans(schedule)
        legend, self._height = self._legend(self._bottom + (56 if has_clock(schedule, calendar) else 46))
        self._content = (
            _HATCHING
            + self._rows()
            + element("g", self._axis(), id="axis", text_anchor="middle", fill=MUTED)
            + element(
                "g", self._bars() + self._time_off() + self._job_labels(), id="bars", text_anchor="middle"
            )
            + legend
        )

    def svg(self, description: str, *, titled: bool) -> str:
        """Return the chart. With `titled`, as for a file of its own, the description is drawn above it."""
        if not titled:
            return picture(self._content, WIDTH, self._height, description, id="gantt")
        title = label(shorten(description, WIDTH * 0.75), 12, 26, font_size=15, font_weight=600)
        content = title + element("g", self._content, transform="translate(0 34)")
        return picture(content, WIDTH, self._height + 34, description)

    def colour(self, position: int) -> str:
        """Return the colour of the job at a position in the order."""
        return self.palette[int(self.kinds[position]) % len(self.palette)]

    @cached_property
    def palette(self) -> Sequence[str]:
        """The families' colours, or else those that the jobs take in turn."""
        return [colour for _, colour in self.families.values()] or COLOURS

    def _kinds(self) -> Ticks:
        """Return the number of each position's family, or else of its band."""
        families, order = self.schedule.problem.instance.families, self.schedule.order
        if not families or not self.families:
            return np.arange(len(order)) // self.band
        numbers = {name: number for number, name in enumerate(self.families)}
        return np.array([numbers[fold(name)] for name in families])[order]

    def _row_height(self, machines: int) -> int:
        """Return a row's height in pixels, which is greater if some labels fit their bars only upright."""
        schedule, usual = self.schedule, min(max(420 // machines, 14), 44)
        if schedule.problem.jobs > MOST_JOBS_APART:
            return usual
        names = np.array([text_width(name) for name in schedule.problem.instance.job_names])[schedule.order]
        widths, needed = schedule.work * self._scale, names[:, None] * BAR_FONT_SIZE / FONT_SIZE + 2
        upright = ((widths >= NARROWEST_LABEL) & (widths < needed)).any(axis=1)
        wanted = math.ceil((needed[upright].max(initial=0) + 1) / WORK.thickness)
        return max(usual, min(wanted, TALLEST_ROW, CHART_HEIGHT // machines))

    def _y(self, machine: int, mark: Mark = WORK) -> float:
        return self.frame.top + (machine + mark.offset) * self.frame.row

    def _rows(self) -> str:
        """Return the rows' stripes and the machines' names."""
        left, top, width, row, _ = self.frame
        stripes = "".join(
            element("rect", x=left, y=top + machine * row, width=width, height=row)
            for machine in range(0, len(self.machine_labels), 2)
        )
        names = "".join(
            label(name, left - 8, self._y(machine) + 4) for machine, name in enumerate(self.machine_labels)
        )
        return element("g", stripes, fill="#f6f8fa") + element("g", names, text_anchor="end")

    def _axis(self) -> str:
        problem, (left, top, width, _, end) = self.schedule.problem, self.frame
        parts = []
        for time, text, day in time_marks(problem.time(end), problem.time(1), self.calendar):
            x = left + width * time / problem.time(end)
            parts.append(element("path", d=f"M{x:.1f} {top}V{self._bottom + 4}", stroke=RULE))
            parts.append(label(text, x, self._bottom + 17))
            if day:
                parts.append(label(day, x, self._bottom + 31))
        return "".join(parts)

    def _bars(self) -> str:
        """Return the bars and marks. Each is a thick stroke, and one path holds all that look alike."""
        strokes = defaultdict(list)
        layers = [(WORK, (self.schedule.start, self.schedule.end))]
        for mark, (start, end) in layers + [(MARKS[kind], span) for kind, span in self._marked.items()]:
            for machine, (_, cells) in enumerate(self.schedule.turns):
                y = f"{self._y(machine, mark):.1f}"
                for position, x, width, density in self._merged_bars(cells[0], start[cells], end[cells]):
                    look = (mark.paint or self.colour(position), mark.thickness * self.frame.row, density)
                    parted = mark is WORK and self.families and width > 3  # neighbours may share a colour
                    strokes[look].append(f"M{x:.1f} {y}h{max(width - bool(parted), 0.3):.1f}")
        return "".join(
            element("path", d="".join(path), stroke=paint, stroke_width=thickness, opacity=density)
            for (paint, thickness, density), path in strokes.items()
        )

    def _merged_bars(
        self, positions: Ticks, start: Ticks, end: Ticks
    ) -> Iterator[tuple[int, float, float, float]]:
        """Yield the position, left edge, width and density of each of one machine's bars.

        Bars of a band that are too close to tell apart are merged. The density is the share that is not idle.
        """
        if not (shown := end > start).any():
            return
        positions, left, right = positions[shown], start[shown] * self._scale, end[shown] * self._scale
        apart = (np.diff(positions // self.band) != 0) | (left[1:] - right[:-1] > self.finest_gap)
        apart |= np.diff(self.kinds[positions]) != 0
        if apart.sum() * len(self.machine_labels) > 2 * MOST_BARS:  # at most one bar starts in each stretch
            apart &= np.diff(left // (self.finest_gap / 4)) != 0
        first = np.flatnonzero(np.append(True, apart))
        width = np.maximum.reduceat(right, first) - left[first]
        density = np.add.reduceat(right - left, first) / np.maximum(width, 1e-12)
        density = np.clip(np.round(density, 1), 0.1, 1)
        columns = positions[first], left[first] + self.frame.left, width, density
        yield from zip(*(column.tolist() for column in columns), strict=True)

    def _time_off(self) -> str:
        """Return the shading of time off, with one path for neighbouring machines that share their hours."""
        paths, top, row = [], self.frame.top, self.frame.row
        for _, alike in itertools.groupby(self.off, id):
            spans, *others = alike
            height = row * (1 + len(others))
            edges = self.frame.left + np.minimum(spans, self.frame.end) * self._scale
            path = "".join(
                f"M{left:.1f} {top + height / 2:.1f}H{right:.1f}" for left, right in edges.tolist()
            )
            if path:
                paths.append(
                    element("path", d=path, stroke=OFF.paint, stroke_width=height, opacity=OFF_OPACITY)
                )
            top += height
        return "".join(paths)

    def _job_labels(self) -> str:
        """Return a label for each bar that is wide enough. A bar that pauses has it on its longest piece."""
        schedule = self.schedule
        names = schedule.problem.instance.job_names
        is_wide = (schedule.end - schedule.start) * self._scale >= NARROWEST_LABEL
        parts = []
        for position, stage in np.argwhere(is_wide).tolist():
            machine, start, end = (
                int(table[position, stage]) for table in (schedule.machine, schedule.start, schedule.end)
            )
            pauses = self.off[machine][(start < self.off[machine][:, 0]) & (self.off[machine][:, 1] < end)]
            edges = [start, *pauses.ravel().tolist(), end]
            start, end = max(zip(edges[::2], edges[1::2], strict=True), key=lambda piece: piece[1] - piece[0])
            width = (end - start) * self._scale
            if width >= NARROWEST_LABEL:
                x, y = round(self.frame.left + start * self._scale + width / 2), round(self._y(machine))
                parts.append(
                    _bar_label(names[schedule.order[position]], x, y, width, self.frame.row * WORK.thickness)
                )
        return element("g", "".join(parts), font_size=BAR_FONT_SIZE, fill=INK)

    def _legend_entries(self) -> list[tuple[str, str, float]]:
        """Return the text, paint and thickness of each entry of the legend. A remark has no paint."""
        schedule, problem = self.schedule, self.schedule.problem
        entries = []
        if self.families:
            shown = list(self.families.values())[: len(FAMILY_COLOURS)]
            entries = [(shorten(name or "no family", 260), colour, WORK.thickness) for name, colour in shown]
            if more := len(self.families) - len(shown):
                entries.append((f"Colours repeat for {more:,} more.", "", 0))
        elif problem.jobs <= MOST_JOBS_IN_LEGEND:
            names = [shorten(problem.instance.job_names[job], 260) for job in schedule.order]
            entries = [(name, self.colour(position), WORK.thickness) for position, name in enumerate(names)]
        entries += [(MARKS[kind].meaning, MARKS[kind].paint, MARKS[kind].thickness) for kind in self._marked]
        if any(map(len, self.off)):
            entries.append((OFF.meaning, OFF.paint, 0.7))
        if self.calendar.unit and not has_clock(schedule, self.calendar):
            entries.append((f"Time in {self.calendar.unit}.", "", 0))
        return entries

    def _legend(self, y: float) -> tuple[str, float]:
        """Return the legend, drawn from the height `y` down, and the height at which it ends."""
        entries = self._legend_entries()
        parts = []
        x = self.frame.left
        for text, paint, thickness in entries:
            width = text_width(text) + 38
            if x + width > WIDTH:
                x, y = self.frame.left, y + 20
            if paint:
                swatch = f"M{x:.0f} {y - 4}h14"
                parts.append(element("path", d=swatch, stroke=paint, stroke_width=math.ceil(thickness * 18)))
            parts.append(label(text, x + 19 if paint else x, y, fill=INK if paint else MUTED))
            x += width
        if self.band > 1:
            y += 20 if entries else 0
            note = "" if self.families else f"Each colour is {self.band} jobs in a row. "
            note += "A paler stretch holds idle time."
            parts.append(label(note, self.frame.left, y, fill=MUTED, id="band-note"))
        return "".join(parts), y + 12 if parts else y - 12


def _spans_off(schedule: Schedule, end: int) -> list[Ticks]:
    """Return each machine's spans of time off before `end`. Machines with the same hours share one array."""
    none = np.zeros((0, 2), np.int64)
    by_hours = {hours: hours.off(end, MOST_BREAKS) for hours in set(schedule.hours) if hours}
    spans = [by_hours[hours] if hours else None for hours in schedule.hours]
    return [none if each is None else each for each in spans]


def _marked_spans(schedule: Schedule) -> dict[str, tuple[Ticks, Ticks]]:
    """Return the starts and ends, by operation, of each kind of `MARKS` that occurs in the schedule."""
    late = (lateness(schedule) > 0)[:, None]
    spans = {
        "setup": (schedule.free, schedule.changed_over()),
        "blocked": (schedule.end, schedule.leave),
        "late": (schedule.start, np.where(late, schedule.end, schedule.start)),
    }
    return {kind: (start, end) for kind, (start, end) in spans.items() if (end > start).any()}


def _bar_label(name: str, x: int, y: int, width: float, height: float) -> str:
    """Return a bar's label, level or upright and in either size, whichever shows the most of the name."""
    ways = [
        (shorten(name, ((height if upright else width) - 1) * FONT_SIZE / size), upright, size)
        for size in (BAR_FONT_SIZE, SMALL_FONT_SIZE)
        for upright in (False, True)
        if min(width, height) >= size - 1.5
    ]
    text, upright, size = max(ways, key=lambda way: len(way[0].replace("…", "")))
    turned = {"transform": f"rotate(-90 {x} {y})"} if upright else {}
    small = {"font_size": size} if size < BAR_FONT_SIZE else {}
    return label(text, x, y + round(size / 3), **turned, **small) if text else ""
