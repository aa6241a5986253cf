"""One task after another, in this process."""

from collections.abc import Callable, Iterator

from flowshop.pipelines.running.signals import Stopped
from flowshop.pipelines.study.task import Report, Task, execute


def launch(tasks: Iterator[Task], on_report: Callable[[Report], None]) -> None:
    for task in tasks:
        report = execute(task)
        on_report(report)
        if report.signal:
            raise Stopped(report.signal)
