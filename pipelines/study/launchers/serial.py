"""One task after another, in this process."""

from collections.abc import Iterator

from flowshop.pipelines.process.signals import Stopped
from flowshop.pipelines.study.task import OnReport, Task, execute


def launch(tasks: Iterator[Task], on_report: OnReport) -> None:
    """Run the tasks and report each. Raises Stopped after the report of a run that a signal ended."""
    for task in tasks:
        report = execute(task)
        on_report(report)
        if report.signal:
            raise Stopped(report.signal)
