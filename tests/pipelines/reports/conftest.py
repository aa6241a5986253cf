import numpy as np
import pytest

from flowshop.evaluation import Instance
from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.rules import Blocking, Changeovers
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.reports.calendar import Calendar
from flowshop.pipelines.reports.files import render_files
from flowshop.pipelines.result import Improvement, Result

TIMES = [[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]


@pytest.fixture
def render():
    """The files of a result that takes the jobs in `order`; `changes` replace the result's fields."""

    def files(instance, line=None, *, order=None, objective="makespan", clock=(), workbook=False, **changes):
        problem = make_problem(instance, objective, line)
        schedule = Schedule(problem, order or range(problem.jobs))
        value = problem.value(schedule.measure(objective))
        fields = {
            "instance": instance.name,
            "jobs": problem.jobs,
            "machines": problem.machines,
            "algorithm": "ig",
            "objective": objective,
            "seed": 0,
            "sequence": [instance.job_names[job] for job in schedule.order],
            "value": value,
            "makespan": problem.time(schedule.measure("makespan")),
            "flowtime": problem.total(schedule.measure("flowtime")),
            "lower_bound": value // 2,
            "optimal": False,
            "best_known": None,
            "gap_percent": None,
            "seconds": 1.0,
            "iterations": 10,
            "evaluations": 100,
            "stop_reason": "seconds",
            "run_id": None,
            "schedule": schedule,
            "curve": [Improvement(0.1, 0, value + 2), Improvement(0.5, 4, value)],
        }
        return render_files(Result(**fields | changes), "seed: 0\n", Calendar(*clock), workbook=workbook)

    return files


@pytest.fixture
def shop():
    """Makespan 22 in the order ABCD, and 20 in the order CABD."""
    return Instance(TIMES, job_names="ABCD", machine_names=["Saw", "Drill", "Paint"], due=[-5, 15, 20, 18])


@pytest.fixture
def strict_line():
    """For `shop`: no buffers, and 3 to change between the families AC and BD."""
    return make_line(Blocking(), Changeovers(np.array([[[0, 3], [3, 0]]]), groups=np.array([0, 1, 0, 1])))


@pytest.fixture
def awkward():
    """Every name is one that some program would rather run than show."""
    names = ["</script><script>window.ran=1</script>", "=1+2", "${oc.env:HOME}", "\"a\", 'b' & {{7*7}}", "Öl"]
    times = np.arange(10, 35).reshape(5, 5)
    return Instance(times, name="<img src=x onerror=window.ran=1>", job_names=names, machine_names=names)


@pytest.fixture
def random_shop():
    return lambda jobs, machines: Instance(np.random.default_rng(0).integers(1, 100, (jobs, machines)))
