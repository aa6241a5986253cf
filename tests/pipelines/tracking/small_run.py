"""A run to track, for the tests and for the processes that they start."""

from flowshop.evaluation import Instance
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.result import Improvement, Result
from flowshop.pipelines.tracking.run import TrackedRun

CURVE = [Improvement(0.1, 0, 12), Improvement(0.5, 4, 10)]
RESULT = Result(
    instance="shop",
    jobs=2,
    machines=2,
    algorithm="ig",
    objective="makespan",
    seed=0,
    sequence=["B", "A"],
    value=10,
    makespan=10,
    flowtime=18,
    lower_bound=9,
    optimal=False,
    best_known=None,
    gap_percent=None,
    seconds=1.0,
    iterations=9,
    evaluations=100,
    stop_reason="seconds",
    run_id=None,
    schedule=Schedule(make_problem(Instance([[5, 2], [2, 6]], job_names="AB")), [1, 0]),
    curve=CURVE,
)
FILES = {"result.json": RESULT.to_json().encode(), "gantt.svg": b"<svg/>"}


def begin(uri=None, experiment="study", **params):
    return TrackedRun(uri, experiment, name="ig shop", params=params, tags={"data_hash": "abc"})


def end(run, result=RESULT, killed=False):
    return run.finish(result, FILES, killed=killed)
