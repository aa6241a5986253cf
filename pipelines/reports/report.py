"""`report.html`: one page that needs no other file and no network."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports import axis, findings, front, gantt, markup
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.convergence import convergence_svg
from flowshop.pipelines.reports.tables import has_clock, jobs_table, lateness
from flowshop.pipelines.result import Result

MOST_INTERACTIVE_OPERATIONS = 500_000  # hover and zoom need every operation in the page
ROWS_A_TABLE = 20  # the order of the jobs is cut into tables, which stand side by side and fit a page


def render_report(result: Result, chart: gantt.Gantt, calendar: Calendar) -> bytes:
    schedule = result.schedule
    jobs = jobs_table(schedule, calendar)
    jobs = {name: jobs.get(f"{name}_clock", jobs[name]) for name in jobs if not name.endswith("_clock")}
    rows = zip(
        map(chart.colour, range(result.jobs)),
        (lateness(schedule) > 0).tolist(),
        *(column.cells() for column in jobs.values()),
        strict=True,
    )
    interactive = len(schedule) <= MOST_INTERACTIVE_OPERATIONS
    page = _template().render(
        result=result,
        calendar=calendar,
        reading=schedule.problem.instance.reading,
        stages=schedule.problem.machines,
        rules=list(schedule.problem.line),
        findings=findings.findings(result, calendar),
        machines=findings.machine_use(schedule),
        gantt=chart.svg(f"Gantt chart of {result.instance}", titled=False),
        convergence=convergence_svg(result),
        headings=list(jobs)[2:],
        rows=rows,
        rows_a_table=ROWS_A_TABLE,
        front=front.front_svg(result, calendar) if result.front else None,
        captions=front.captions(result, calendar),
        data=_chart_data(chart, calendar, result.schedules) | _front_data(result, calendar)
        if interactive
        else None,
    )
    return page.encode(errors="replace")


def _plan_data(schedule: Schedule, *, with_work: bool) -> dict[str, Any]:
    """Tables are [machine][turn] of lengths, which are shorter than times. Those with time off include it."""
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
            kind: [table[at].tolist() for _, at in schedule.turns] for kind, table in lengths.items()
        },
        "positions": [at[0].tolist() for _, at in schedule.turns] if schedule.problem.plant else None,
        "lateness": None if schedule.problem.due is None else lateness(schedule).tolist(),
    }


def _front_data(result: Result, calendar: Calendar) -> dict[str, Any]:
    """What front.js draws from. A point's order is of the positions in the first point's."""
    places = result.schedule.order.argsort()
    points = [
        _plan_data(each, with_work=each.problem.plant is not None)
        | {"order": places[each.order].tolist(), "end": each.measure("makespan"), "caption": text}
        for each, text in zip(result.schedules, front.captions(result, calendar), strict=True)
    ]
    return {"front": points} if points else {}


def _chart_data(chart: gantt.Gantt, calendar: Calendar, others: list[Schedule]) -> dict[str, Any]:
    """What gantt.js draws from."""
    schedule, problem, plan = (
        chart.schedule,
        chart.schedule.problem,
        _plan_data(chart.schedule, with_work=True),
    )
    calendars = list(dict.fromkeys(schedule.hours))
    end = max(each.measure("makespan") for each in (schedule, *others))
    off = [hours.off(end, gantt.MOST_BREAKS) if hours else None for hours in calendars]
    clock = {"origin": calendar.origin, "unit": calendar.unit_seconds, "dated": calendar.dated}
    return {
        "jobs": [problem.instance.job_names[job] for job in schedule.order],
        "machines": [name for name, _ in schedule.turns],
        "calendars": list(map(calendars.index, schedule.hours)),
        "off": [[] if spans is None else spans.tolist() for spans in off],
        "offLook": {"stroke": gantt.OFF.paint, "opacity": gantt.OFF_OPACITY},
        **plan,
        "decimals": problem.decimals,
        "unit": calendar.unit,
        "clock": clock if has_clock(schedule, calendar) else None,
        "clockSteps": axis.CLOCK_STEPS,
        "mostMarks": axis.MOST_MARKS,
        "frame": chart.frame._asdict(),
        "band": chart.band,
        "finestGap": chart.finest_gap,
        "mostJobsApart": gantt.MOST_JOBS_APART,
        "colours": gantt.COLOURS,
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
