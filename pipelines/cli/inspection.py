"""`flowshop inspect`: how a file is understood, without a search."""

from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.model.line import Line
from flowshop.evaluation.model.rules import Changeovers
from flowshop.evaluation.notices import collecting
from flowshop.evaluation.readers import LINE_KEYS, is_file, short_names
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.configuration.groups import Folders
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.running.shop import read_instance, read_rules

FIRST_JOBS, FIRST_MACHINES, MOST_ROWS = 5, 12, 200
LONGEST_CELL = 60


def inspect(arguments: list[str], folders: Folders) -> int:
    if arguments and ("=" not in arguments[0] or is_file(arguments[0])):
        arguments = [f"instance={arguments[0]}", *arguments[1:]]
    if not any(each.startswith("instance=") for each in arguments):
        raise InputError("Name the file: flowshop inspect FILE [key=value ...].")
    config = compose(arguments, folders)
    with collecting(quiet=True) as warnings:
        instance = read_instance(config)
        calendar = Calendar(config["clock"]["start"], instance.unit)
        print(_printable(f"{instance.name}: {instance.report.summary.partition('. ')[0].rstrip('.')}."))
        _show("Columns", ("Where", "Heading", "Role", "Unit"), instance.report.columns)
        _show("Left out", ("Where", "Text", "Why"), instance.report.left_out)
        _show_jobs(instance, calendar)
        try:
            _show("Rules", (), [(each,) for each in _rules(read_rules(config, instance), instance, calendar)])
        finally:  # a question about the rules is easier to answer with all the rest in view
            assumed = [f"{text} To change it: {change}" for text, change in instance.report.assumptions]
            _show("Assumptions", (), [(each,) for each in assumed])
            _show("Warnings", (), [(each,) for each in dict.fromkeys(map(str, warnings))])
    return 0


def _show_jobs(instance: InstanceData, calendar: Calendar) -> None:
    first = range(min(FIRST_JOBS, instance.jobs))
    columns = {"Job": [instance.job_names[job] for job in first]}
    if instance.families:
        columns["Family"] = [instance.families[job] for job in first]
    for heading, numbers in (
        ("Weight", instance.weights),
        ("Release", instance.release),
        ("Due", instance.due),
    ):
        if numbers is not None:
            columns[heading] = [f"{numbers[job]:.10g}" for job in first]
            if heading != "Weight" and calendar.reaches(np.abs(numbers[first]).max()):
                labels = calendar.labels(numbers[first])
                columns[heading] = [f"{x} ({y})" for x, y in zip(columns[heading], labels, strict=True)]
    for job in set(first) & set(instance.due_texts):
        day = instance.due_texts[job]
        columns["Due"][job] = f"{columns['Due'][job].split()[0]} (end of {day})" if day else "none"
    times = [[f"{time:.10g}" for time in instance.times[job, :FIRST_MACHINES]] for job in first]
    for job, machine in (
        np.argwhere(instance.blanks[first, :FIRST_MACHINES]) if instance.blanks is not None else ()
    ):
        times[job][machine] = "blank"
    rows = [[*(cells[job] for cells in columns.values()), *times[job]] for job in first]
    title = "First jobs" + (f", in {instance.unit}" if instance.unit else "")
    title += f", on the first {FIRST_MACHINES} machines" * (instance.machines > FIRST_MACHINES)
    _show(title, [*columns, *short_names(instance.machine_names)[:FIRST_MACHINES]], rows)


def _rules(line: Line, instance: InstanceData, calendar: Calendar) -> list[str]:
    layout, found = line.layout, []
    assert layout
    for rule in line:
        keys = [f" (line.{name})" for name, key in LINE_KEYS.items() if key.rule is type(rule)]
        found.append(str(rule).capitalize() + "".join(keys))
        if isinstance(rule, Changeovers):
            used = [
                name
                for name, own in zip(short_names(instance.machine_names), rule.times, strict=False)
                if own.any()
            ]
            where = "all machines" if len(rule.times) == 1 else ", ".join(used)
            found[-1] += f": on {where}, up to {rule.times.max():.10g} {calendar.unit or ''}".rstrip()
    found += [
        f"Stage {stage.name}: {', '.join(machine.name for machine in stage.machines)}"
        for stage in layout.stages
        if len(stage.machines) > 1
    ]
    return found or ["None: every job visits every machine in turn, and may wait in between."]


def _show(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    if not rows:
        return
    table = [list(map(_printable, row)) for row in ([headings] if headings else []) + list(rows[:MOST_ROWS])]
    widths = [min(max(map(len, column)), LONGEST_CELL) for column in zip(*table, strict=True)]
    print(f"\n{title}")
    for row in table:
        print("  " + "  ".join(map(str.ljust, row, widths)).rstrip())
    if len(rows) > MOST_ROWS:
        print(f"  and {len(rows) - MOST_ROWS:,} more")


def _printable(text: str) -> str:
    """A file's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)
