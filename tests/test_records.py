"""Every sequence in benchmarks/records.csv, scored again by the plain Python model."""

import csv
from pathlib import Path

import model
import pytest

from flowshop.evaluation import load_instance
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.published.known import best_known
from flowshop.evaluation.readers import read_line

pytestmark = pytest.mark.slow

with (Path(__file__).parents[1] / "benchmarks" / "records.csv").open(encoding="utf-8") as file:
    RECORDS = list(csv.DictReader(file))


def check_plant(record, file):
    """Its sequence has each machine's jobs, parted by slashes."""
    jobs, stages, *numbers = map(int, file.read_text().split())
    lists, ready = iter(record["sequence"].split("/")), [0] * jobs
    for stage, count in enumerate(numbers[:stages]):
        own = [[int(label) - 1 for label in next(lists).split()] for _ in range(count)]
        assert sorted(job for each in own for job in each) == list(range(jobs))
        for each in own:
            free = 0
            for job in each:
                free = ready[job] = max(free, ready[job]) + numbers[stages * (job + 1) + stage]
    assert (
        max(ready)
        == int(record["value"])
        < best_known(make_problem(load_instance(file)))
        == int(record["best_known"])
    )


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: f"{record['instance']}-{record['objective']}")
def test_a_record_beats_the_best_known_value(record, request):
    source = record["instance"]
    if "/" in record["sequence"]:
        return check_plant(record, request.getfixturevalue("shared_data") / "hybrid" / source)
    if source.endswith(".txt"):
        source = str(next(request.getfixturevalue("shared_data").rglob(source)))
    line = read_line(instance := load_instance(source), blocking="line.blocking=true" in record["command"])
    problem = make_problem(instance, record["objective"], line)
    order = [int(label) - 1 for label in record["sequence"].split()]
    assert sorted(order) == list(range(problem.jobs))
    assert (
        model.value(problem, order) == int(record["value"]) < best_known(problem) == int(record["best_known"])
    )
