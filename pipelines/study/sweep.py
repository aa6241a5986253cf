"""`flowshop -m`: every combination of the values given."""

import json
import shlex
import sys
from pathlib import Path

from flowshop.pipelines.running.signals import stopping_at_once
from flowshop.pipelines.study.batch import Batch
from flowshop.pipelines.study.grid import expand
from flowshop.pipelines.study.progress import Tally, result_line
from flowshop.pipelines.study.task import Report


def sweep(overrides: list[str], folder: Path | None, stored: Path | None) -> int:
    """Returns the exit status."""
    with stopping_at_once():
        batch = Batch(expand(overrides, folder), folder, stored)
        tally = Tally(batch, lambda report: _line(batch, report))
        status = tally.follow()
    print(tally.summary(), file=sys.stderr)
    if status == 0 and batch.settings["tracking"]["enabled"]:
        place = (
            each for each in batch.jobs[0].overrides if each.startswith(("experiment=", "tracking.uri="))
        )
        print("For a table and tests:", shlex.join(["flowshop", "compare", *place]), file=sys.stderr)
    return status


def _line(batch: Batch, report: Report) -> str | None:
    if report.skipped:
        return None
    return (
        json.dumps(report.result)
        if batch.settings["json"]
        else result_line(batch.jobs[report.number], report)
    )
