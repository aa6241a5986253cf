"""What a run's files cost: the report at 100 jobs by 20 machines, and growth from there to 10,000 by 200.

python benchmarks/report.py
"""

import resource
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

from flowshop.evaluation import Instance
from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.rules import Blocking, Changeovers
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.files import render_files
from flowshop.pipelines.reports.gantt import Gantt
from flowshop.pipelines.reports.lists import Lists
from flowshop.pipelines.reports.report import render_report
from flowshop.pipelines.reports.tables import operations_table
from flowshop.pipelines.result import Improvement, Result

SIZES = ((100, 20), (500, 20), (5_000, 20), (10_000, 200))
MOST_KILOBYTES, MOST_SECONDS = 400, 0.3
MOST_GROWTH = 12  # for ten times the jobs, with room for noise
CALENDAR = Calendar("2026-03-02 06:00", "minutes")


def busiest_result(jobs: int, machines: int) -> Result:
    """Return a result with all that the files can show: changeovers, blocking, late jobs and a long curve."""
    random = np.random.default_rng(0)
    instance = Instance(
        random.integers(1, 100, (jobs, machines)),
        job_names=(f"ORD-{job:05}" for job in range(jobs)),
        due=random.integers(0, 100 * jobs, jobs),
    )
    setups = Changeovers(groups=random.integers(0, 8, jobs), times=random.integers(1, 30, (machines, 8, 8)))
    problem = make_problem(instance, "makespan", make_line(Blocking(), setups))
    schedule = Schedule(problem, range(jobs))
    value = schedule.measure("makespan")
    return Result(
        instance="orders",
        jobs=jobs,
        machines=machines,
        algorithm="evaluate",
        objective="makespan",
        seed=0,
        sequence=list(instance.job_names),
        value=value,
        makespan=value,
        flowtime=schedule.measure("flowtime"),
        lower_bound=value // 2,
        optimal=False,
        best_known=None,
        gap_percent=None,
        seconds=10.0,
        iterations=200,
        evaluations=200,
        stop_reason="seconds",
        run_id=None,
        schedule=schedule,
        curve=[Improvement(step / 20, step, value + 199 - step) for step in range(200)],
    )


def cpu_seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """Return the least CPU time that the work takes in this many runs."""
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeats))


def peak_megabytes() -> float:
    """Return this process's peak memory so far. The sizes ascend, so that is the latest size's."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def report(result: Result) -> bytes:
    """Return the result's report.html."""
    lists = Lists(result.schedule, CALENDAR, operations_table(result.schedule, CALENDAR))
    return render_report(result, Gantt(result.schedule, CALENDAR), lists)


def main() -> int:
    """Print the table of costs, and return 1 if a target is missed."""
    result = busiest_result(100, 20)
    first = cpu_seconds(partial(report, result))  # this call also compiles the template
    kilobytes = len(report(result)) / 1e3

    print("| Jobs × machines | report.html, KB | Five files, s | With the workbook, s | Peak memory, MB |")
    print("|---|--:|--:|--:|--:|")
    costs = {}
    for jobs, machines in SIZES:
        result, repeats = busiest_result(jobs, machines), 3 if machines < 200 else 1
        five, six = (
            cpu_seconds(partial(render_files, result, "", CALENDAR, workbook=workbook), repeats)
            for workbook in (False, True)
        )
        costs[jobs] = six, peak_megabytes()
        size = len(report(result)) / 1e3
        print(f"| {jobs:,} × {machines} | {size:,.0f} | {five:.2f} | {six:.2f} | {costs[jobs][1]:,.0f} |")
    slower, larger = (big / small for big, small in zip(costs[5_000], costs[500], strict=True))
    targets = {
        f"The report at 100 × 20: {kilobytes:.0f} KB, under {MOST_KILOBYTES}": kilobytes < MOST_KILOBYTES,
        f"Its first rendering: {first:.2f} s, under {MOST_SECONDS}": first < MOST_SECONDS,
        f"From 500 to 5,000 jobs: {slower:.1f} times the time, at most {MOST_GROWTH}": slower <= MOST_GROWTH,
        f"And {larger:.1f} times the memory, at most {MOST_GROWTH}": larger <= MOST_GROWTH,
    }
    print("", *(f"{words}: {'met' if met else 'MISSED'}." for words, met in targets.items()), sep="\n")
    return int(not all(targets.values()))


if __name__ == "__main__":
    sys.exit(main())
