"""The files of a run, as bytes."""

import json

from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.findings import objective_amount
from flowshop.pipelines.reports.front import front_csv
from flowshop.pipelines.reports.gantt import Gantt
from flowshop.pipelines.reports.lists import Lists
from flowshop.pipelines.reports.report import render_report
from flowshop.pipelines.reports.tables import operations_table, render_csv
from flowshop.pipelines.result import Result


def render_files(result: Result, config_yaml: str, calendar: Calendar, *, workbook: bool) -> dict[str, bytes]:
    """Return each file's content by its name. `schedule.xlsx` is included only with `workbook`."""
    operations = operations_table(result.schedule, calendar)
    lists = Lists(result.schedule, calendar, operations)
    chart = Gantt(result.schedule, calendar)
    value = objective_amount(result.value, result.schedule.problem.goal, calendar)
    title = f"{result.instance}: {result.objective} {value}"
    files = {
        "result.json": (json.dumps(result.to_dict(), indent=2) + "\n").encode(),
        "config.yaml": config_yaml.encode(errors="replace"),
        "schedule.csv": render_csv(operations),
        "gantt.svg": chart.svg(title, titled=True).encode(),
        "report.html": render_report(result, chart, lists),
    }
    if result.front:
        files["front.csv"] = front_csv(result)
    if workbook:
        from flowshop.pipelines.reports.workbook import render_workbook  # XlsxWriter is slow to import

        files["schedule.xlsx"] = render_workbook(lists)
    return files
