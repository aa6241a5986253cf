"""`flowshop inspect`: how a file is understood, without a search."""

from collections.abc import Iterable, Sequence

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.model.rules import Changeovers
from flowshop.evaluation.notices import collecting
from flowshop.evaluation.readers import LINE_KEYS, TableUse, is_file, logging_tables, short_names
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.configuration.groups import Folders
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.running.shop import read_instance, read_rules

FIRST_JOBS = 5
FIRST_MACHINES = 12
MOST_ROWS = 200
LONGEST_CELL = 60
COLUMN_HEADINGS = ("Where", "Heading", "Role", "Unit")


def inspect(arguments: list[str], folders: Folders) -> int:
    """Print how a file, its side tables and the rules are read, and return the exit status."""
    if arguments and ("=" not in arguments[0] or is_file(arguments[0])):
        arguments = [f"instance={arguments[0]}", *arguments[1:]]
    if not any(each.startswith("instance=") for each in arguments):
        raise InputError("Name the file: flowshop inspect FILE [key=value ...].")
    config = compose(arguments, folders)
    with collecting(quiet=True) as warnings, logging_tables() as log:
        instance = read_instance(config)
        calendar = Calendar(config["clock"]["start"], instance.unit)
        print(_printable(f"{instance.name}: {instance.report.headline}"))
        _show("Columns", COLUMN_HEADINGS, instance.report.columns)
        _show("Left out", ("Where", "Text", "Why"), instance.report.left_out)
        _show_jobs(instance, calendar)
        rules: list[str] = []
        try:
            rules = _describe_rules(read_rules(config, instance), instance, calendar)
        finally:  # a question about the rules is easier to answer with all the rest in view
            _show_side_tables(instance, log.tables)
            _show_lines("Rules", rules)
            assumed = [f"{text} To change it: {change}" for text, change in instance.report.assumptions]
            _show_lines("Assumptions", assumed)
            _show_lines("Warnings", dict.fromkeys(map(str, warnings)))
    return 0


def _show_jobs(instance: InstanceData, calendar: Calendar) -> None:
    """Print the first jobs, with their data and their times on the first machines."""
    jobs = range(min(FIRST_JOBS, instance.jobs))
    columns = _job_columns(instance, jobs, calendar)
    rows = [[*(cells[job] for cells in columns.values()), *_times(instance, job)] for job in jobs]
    title = f"First jobs, in {instance.unit}" if instance.unit else "First jobs"
    if instance.machines > FIRST_MACHINES:
        title += f", on the first {FIRST_MACHINES} machines"
    _show(title, [*columns, *short_names(instance.machine_names)[:FIRST_MACHINES]], rows)


def _job_columns(instance: InstanceData, jobs: range, calendar: Calendar) -> dict[str, Sequence[str]]:
    """Return what is known of the first jobs besides their times, by heading."""
    columns: dict[str, Sequence[str]] = {"Job": instance.job_names}
    if instance.families:
        columns["Family"] = instance.families
    if instance.weights is not None:
        columns["Weight"] = [f"{weight:.10g}" for weight in instance.weights[jobs]]
    if instance.release is not None:
        columns["Release"] = _moments(instance.release[jobs], calendar)
    if instance.due is not None:
        due = _moments(instance.due[jobs], calendar)
        for job in set(jobs) & set(instance.due_texts):
            day = instance.due_texts[job]
            due[job] = f"{instance.due[job]:.10g} (end of {day})" if day else "none"
        columns["Due"] = due
    return columns


def _moments(times: Numbers, calendar: Calendar) -> list[str]:
    """Return times since the start, each with its date and time of day if the clock is known."""
    if not calendar.reaches(np.abs(times).max()):
        return [f"{time:.10g}" for time in times]
    return [f"{time:.10g} ({label})" for time, label in zip(times, calendar.labels(times), strict=True)]


def _times(instance: InstanceData, job: int) -> list[str]:
    blanks = instance.blanks
    return [
        "blank" if blanks is not None and blanks[job, machine] else f"{time:.10g}"
        for machine, time in enumerate(instance.times[job, :FIRST_MACHINES])
    ]


def _show_side_tables(instance: InstanceData, tables: Sequence[TableUse]) -> None:
    """Print what each sheet beside the orders was taken for, and how each side table was read."""
    used = {table.origin for table in tables}
    sheets = [
        (
            sheet.name,
            f"line.{sheet.setting}" if sheet.setting else "unknown",
            "yes" if sheet.origin in used else "no",
        )
        for sheet in instance.side_sheets
    ]
    _show("Other sheets", ("Sheet", "Kind", "Read"), sheets)
    for table in tables[:MOST_ROWS]:
        print(f"\n{_printable(table.origin)}: {table.description}")
        _print_rows(COLUMN_HEADINGS, table.columns)
        _print_rows((), [(remark,) for remark in dict.fromkeys(table.remarks)])


def _describe_rules(line: Line, instance: InstanceData, calendar: Calendar) -> list[str]:
    """Return a line for each rule, and for each stage that has several machines."""
    assert line.layout
    lines = []
    for rule in line:
        keys = [f" (line.{name})" for name, key in LINE_KEYS.items() if key.rule is type(rule)]
        details = _describe_changeovers(rule, instance, calendar) if isinstance(rule, Changeovers) else ""
        lines.append(str(rule).capitalize() + "".join(keys) + details)
    for stage in line.layout.stages:
        if len(stage.machines) > 1:
            lines.append(f"Stage {stage.name}: {', '.join(machine.name for machine in stage.machines)}")
    return lines or ["None: every job visits every machine in turn, and may wait in between."]


def _describe_changeovers(rule: Changeovers, instance: InstanceData, calendar: Calendar) -> str:
    by_machine = zip(short_names(instance.machine_names), rule.times, strict=False)
    where = (
        "all machines"
        if len(rule.times) == 1
        else ", ".join(name for name, times in by_machine if times.any())
    )
    return f": on {where}, up to {rule.times.max():.10g} {calendar.unit or ''}".rstrip()


def _show_lines(title: str, lines: Iterable[str]) -> None:
    _show(title, (), [(line,) for line in lines])


def _show(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a table under its title, unless it has no rows."""
    if rows:
        print(f"\n{title}")
        _print_rows(headings, rows)


def _print_rows(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print the first rows in aligned columns, under the headings if there are any of both."""
    shown = [headings, *rows[:MOST_ROWS]] if headings and rows else rows[:MOST_ROWS]
    table = [list(map(_printable, row)) for row in shown]
    widths = [min(max(map(len, column)), LONGEST_CELL) for column in zip(*table, strict=True)]
    for row in table:
        print("  " + "  ".join(map(str.ljust, row, widths)).rstrip())
    if len(rows) > MOST_ROWS:
        print(f"  and {len(rows) - MOST_ROWS:,} more")


def _printable(text: str) -> str:
    """Return a text with its control characters escaped, so that a file cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)
