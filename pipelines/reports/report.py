"""`report.html`: one page that needs no other file and no network."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from flowshop.evaluation.model.ticks import SHOWN_DECIMALS, decimals_to_write
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports import axis, findings, front, gantt, markup
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.convergence import convergence_svg
from flowshop.pipelines.reports.lists import Lists, machine_names
from flowshop.pipelines.reports.tables import Table, has_clock, labels, lateness
from flowshop.pipelines.reports.wording import span
from flowshop.pipelines.result import Result

MOST_INTERACTIVE_OPERATIONS = 500_000  # hover and zoom need every operation in the page
ROWS_A_TABLE = 20  # the order of the jobs is cut into tables, which stand side by side and fit a page
MOST_LISTED = 3_000  # operations; past them, the machines' lists are only in the workbook
MOST_DETAILS = 10  # of the file's other columns


def render_report(result: Result, chart: gantt.Gantt, lists: Lists) -> bytes:
    """Return the page. For a very large schedule it has no hover and zoom, and no lists by machine."""
    schedule, calendar = result.schedule, chart.calendar
    details = dict(list(lists.details.items())[:MOST_DETAILS])
    jobs = _shown(lists.jobs, schedule, calendar)
    rows = zip(map(chart.colour, range(result.jobs)), _rows(jobs, details, schedule), strict=True)
    data = None
    if len(schedule) <= MOST_INTERACTIVE_OPERATIONS:
        data = _chart_data(chart, result.schedules) | _front_data(result, calendar) | _about(jobs, details)
    page = _template().render(
        result=result,
        calendar=calendar,
        reading=schedule.problem.instance.report.summary,
        stages=schedule.problem.machines,
        rules=list(schedule.problem.line),
        findings=findings.findings(result, calendar),
        machines=findings.machine_use(schedule),
        gantt=chart.svg(f"Gantt chart of {result.instance}", titled=False),
        convergence=convergence_svg(result),
        headings=_headings(jobs, details),
        dispatch=_dispatch(lists, details, schedule, calendar) if len(schedule) <= MOST_LISTED else None,
        rows=rows,
        rows_a_table=ROWS_A_TABLE,
        front=front.front_svg(result, calendar) if result.front else None,
        captions=front.captions(result, calendar),
        data=data,
    )
    return page.encode(errors="replace")


def _shown(table: Table, schedule: Schedule, calendar: Calendar) -> Table:
    """Return a table as the page shows it: with clock times if any, and lateness in days and hours."""
    shown = {
        name: table.get(f"{name}_clock", table[name])
        for name in table
        if not name.endswith(("_clock", "_by"))
    }
    if "lateness" in shown:
        problem, every = schedule.problem, np.arange(len(table["job"].values))
        jobs = schedule.order[table["position"].values - 1].tolist()
        dated = [problem.instance.due_texts.get(job) != "" for job in jobs]
        late = (
            [span(problem.time(ticks), calendar) for ticks in table["lateness"].values]
            if calendar.unit
            else None
        )
        for name, cells in (("due", shown["due"].cells()), ("lateness", late or shown["lateness"].cells())):
            shown[name] = labels(
                [cell if known else "" for cell, known in zip(cells, dated, strict=True)], every
            )
    return shown


def _headings(table: Table, details: Table) -> list[tuple[str, str]]:
    """Return each heading after the job's name, with its CSS class. The file's other columns come first."""
    ours = [(name.capitalize(), "text" if name == "family" else "") for name in table][2:]
    return [*((name, "text") for name in details), *ours]


def _rows(table: Table, details: Table, schedule: Schedule) -> Iterator[tuple[Any, ...]]:
    """Return for each row whether its job is late, its position, its name, and its other cells."""
    positions = table["position"].values - 1
    position, job, *rest = (column.cells() for column in table.values())
    more = [column.values[positions] for column in details.values()]
    return zip((lateness(schedule) > 0)[positions].tolist(), position, job, *more, *rest, strict=True)


def _dispatch(lists: Lists, details: Table, schedule: Schedule, calendar: Calendar) -> list[dict[str, Any]]:
    """Return the name, the headings and the rows of each machine's list."""
    pages = []
    for name, table in lists.machines():
        shown = _shown({key: table[key] for key in table if key not in lists.details}, schedule, calendar)
        wanted = ("position", "job", "family", "setup", "start", "end", "due", "lateness")
        if "setup" in table and not table["setup"].values.any():
            del shown["setup"]
        shown = {"changeover" if key == "setup" else key: shown[key] for key in wanted if key in shown}
        if "changeover" in shown:
            lengths = [
                span(schedule.problem.time(ticks), calendar) if ticks else ""
                for ticks in table["setup"].values
            ]
            shown["changeover"] = labels(lengths, np.arange(len(lengths)))
        rows = list(_rows(shown, details, schedule))
        pages.append({"machine": name, "headings": _headings(shown, details), "rows": rows})
    return pages


def _about(jobs: Table, details: Table) -> dict[str, Any]:
    """Return the columns that a job's tooltip shows, each with its heading."""
    ours = {name.capitalize(): jobs[name] for name in ("family", "due") if name in jobs}
    return {"about": [[heading, column.cells()] for heading, column in (details | ours).items()]}


def _plan_data(schedule: Schedule, *, with_work: bool) -> dict[str, Any]:
    """Return one schedule's data for the scripts.

    `lengths` has tables of durations by [machine][turn], which take fewer digits than times would. A duration
    includes any time off within it.
    """
    changing = schedule.changed_over() - schedule.free
    lengths = {
        "idle": schedule.start - schedule.free,
        "setup": changing,
        "blocked": schedule.leave - schedule.end,
        "paused": schedule.end - schedule.start - schedule.work,
        "setupPaused": changing - schedule.setup,
    }
    lengths = {kind: table for kind, table in lengths.items() if table.any()}
    lengths |= {"work": schedule.end - schedule.start} if with_work else {}
    return {
        "lengths": {
            kind: [table[cells].tolist() for _, cells in schedule.turns] for kind, table in lengths.items()
        },
        "positions": [cells[0].tolist() for _, cells in schedule.turns] if schedule.problem.plant else None,
        "lateness": None if schedule.problem.due is None else lateness(schedule).tolist(),
    }


def _front_data(result: Result, calendar: Calendar) -> dict[str, Any]:
    """Return the data for front.js. A point's order lists the jobs by their positions in the first point."""
    places = result.schedule.order.argsort()
    points = [
        _plan_data(each, with_work=each.problem.plant is not None)
        | {"order": places[each.order].tolist(), "end": each.measure("makespan"), "caption": text}
        for each, text in zip(result.schedules, front.captions(result, calendar), strict=True)
    ]
    return {"front": points} if points else {}


def _chart_data(chart: gantt.Gantt, others: list[Schedule]) -> dict[str, Any]:
    """Return the data from which gantt.js redraws the chart. `others` are the schedules of the front."""
    schedule, calendar = chart.schedule, chart.calendar
    problem = schedule.problem
    plan = _plan_data(schedule, with_work=True)
    calendars = list(dict.fromkeys(schedule.hours))
    end = max(each.measure("makespan") for each in (schedule, *others))
    off = [hours.off(end, gantt.MOST_BREAKS) if hours else None for hours in calendars]
    clock = {"origin": calendar.origin, "unit": calendar.unit_seconds, "dated": calendar.dated}
    return {
        "jobs": [problem.instance.job_names[job] for job in schedule.order],
        "machines": machine_names(schedule),
        "calendars": list(map(calendars.index, schedule.hours)),
        "off": [[] if spans is None else spans.tolist() for spans in off],
        "offLook": {"stroke": gantt.OFF.paint, "opacity": gantt.OFF_OPACITY},
        **plan,
        "ticksInUnit": float(problem.scale),
        "decimals": decimals_to_write(problem.scale, SHOWN_DECIMALS),
        "unit": calendar.unit,
        "unitSeconds": calendar.unit_seconds,
        "clock": clock if has_clock(schedule, calendar) else None,
        "clockSteps": axis.CLOCK_STEPS,
        "mostMarks": axis.MOST_MARKS,
        "frame": chart.frame._asdict(),
        "band": chart.band,
        "finestGap": chart.finest_gap,
        "mostJobsApart": gantt.MOST_JOBS_APART,
        "colours": chart.palette,
        "families": chart.kinds.tolist() if chart.families else None,
        "narrowestLabel": gantt.NARROWEST_LABEL,
        "undated": [
            position
            for position, job in enumerate(schedule.order.tolist())
            if problem.instance.due_texts.get(job) == ""
        ],
        "marks": {kind: mark._asdict() for kind, mark in {"work": gantt.WORK, **gantt.MARKS}.items()},
    }


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(figure=markup.figure, percent=findings.percent)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template("report.html")
