"""Show a sweep's progress on standard error, and sum up how its jobs ended."""

import sys
import time
from collections.abc import Callable

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

from flowshop.pipelines.process.signals import Stopped
from flowshop.pipelines.study.grid import Job
from flowshop.pipelines.study.runner import SweepRunner
from flowshop.pipelines.study.task import OnReport, Report

_SECONDS_BETWEEN_LINES = 10  # in a log, where no bar can rewrite itself


def result_line(job: Job, report: Report) -> str:
    """Return the line that shows a job's result. For a run that was stopped, its sequence follows."""
    result = report.result
    assert result
    if "sequence" not in result:  # all that some plugins' launchers bring back
        return f"{job}: {result['value']}"
    gap = "" if result["gap_percent"] is None else f", gap {result['gap_percent']:.2f} %"
    if result["front"]:
        gap += f", front of {len(result['front'])}, hypervolume {result['hypervolume']:.4f}"
    line = f"{job}: {result['objective']} {result['value']}{gap}, {result['seconds']:.2f} s"
    return f"{line}, killed\nsequence: {', '.join(result['sequence'])}" if report.signal else line


class SweepProgress:
    """Shows a progress bar, prints warnings and results, and counts how the jobs ended.

    `on_result` gets each report that has a result, and may return a line to print.
    """

    def __init__(self, runner: SweepRunner, on_result: Callable[[Report], str | None]) -> None:
        self._runner, self._on_result = runner, on_result
        self._finished = self._skipped = self._killed = 0
        self._failures: dict[int, str] = {}
        self._warned: set[str] = set()
        self._signal: int | None = None
        self._began = self._logged = time.monotonic()
        self._bar = Progress(
            *(BarColumn(), MofNCompleteColumn(), "runs{task.description}"),
            *(TimeElapsedColumn(), "left", TimeRemainingColumn()),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
            refresh_per_second=4,
            speed_estimate_period=3600,
            disable=not sys.stderr.isatty(),
        )
        self._row = self._bar.add_task("", total=len(runner.jobs))

    def follow(self, work: Callable[[OnReport], None]) -> int:
        """Call `work` with the function that takes its reports.

        Print the summary, and return the exit status.
        """
        try:
            with self._bar:
                self._results = sys.stdout  # a plugin's output is redirected
                with self._runner.opened():
                    work(self._on_report)
        except Stopped as stopped:
            self._signal = stopped.number
        print(self._summary(), file=sys.stderr)
        return 128 + self._signal if self._signal else int(bool(self._failures))

    def _summary(self) -> str:
        """Return the counts of how the jobs ended, and a line for each failure."""
        total = len(self._runner.jobs)
        counts = {
            "failed": len(self._failures),
            "skipped as finished before": self._skipped,
            "killed": self._killed,
            "not done": total - self._ended(),
        }
        ends = [f"{self._finished:,} finished", *(f"{n:,} {how}" for how, n in counts.items() if n)]
        seconds = time.monotonic() - self._began
        lines = [f"Sweep {self._runner.sweep_id} of {total:,} runs, {seconds:.1f} s: {', '.join(ends)}."]
        lines += [f"Failed: {self._runner.jobs[n]}: {why}" for n, why in sorted(self._failures.items())]
        if self._signal and self._runner.settings["tracking"]["enabled"]:
            lines.append("Stopped by a signal. The same command with resume=true does what is missing.")
        return "\n".join(lines)

    def _on_report(self, report: Report) -> None:
        """Count a job's report, print its new warnings and its result, and advance the bar."""
        if report.failure:
            self._failures[report.number] = report.failure
        elif report.skipped:
            self._skipped += 1
        elif report.signal:
            self._killed += 1
        else:
            self._finished += 1
        for text in report.warnings:
            if text not in self._warned:
                self._warned.add(text)
                print(f"Warning: {text}", file=sys.stderr)
        if report.result and (line := self._on_result(report)):
            print(line, file=self._results, flush=True)
        failed = f", {len(self._failures)} failed" if self._failures else ""
        self._bar.update(self._row, advance=1, total=len(self._runner.jobs), description=failed)
        if self._bar.disable and time.monotonic() > self._logged + _SECONDS_BETWEEN_LINES:
            self._logged = time.monotonic()
            print(f"{self._ended():,}/{len(self._runner.jobs):,} runs{failed}", file=sys.stderr, flush=True)

    def _ended(self) -> int:
        return self._finished + self._skipped + self._killed + len(self._failures)
