import model
import numpy as np
from hypothesis import given, strategies

from flowshop.evaluation.kernels.construction import insert_plainly
from flowshop.evaluation.model.solution import JOB
from flowshop.operators.initialization.neh import neh
from flowshop.operators.local_search.insertion import insertion
from flowshop.operators.search import Search


@given(strategies.integers(1, 12), strategies.integers(1, 6), strategies.sampled_from([3, 99, 10**10]))
def test_plain_insertion_follows_the_model(jobs, machines, top):
    problem, expected = model.random_problem(jobs, machines, jobs * machines, top=top), []
    for job in range(jobs):
        trials = [[*expected[:at], job, *expected[at:]] for at in range(job + 1)]
        expected = min(trials, key=lambda order: model.value(problem, order))
    sequence = np.arange(jobs, dtype=JOB)
    insert_plainly(problem, Search(problem).context, sequence)
    assert sequence.tolist() == expected


def test_little_effort_inserts_only_the_first_jobs():
    search = Search(model.random_problem(130, 3, objective="flowtime"))
    order = search.problem.times.sum(axis=1).argsort(kind="stable").tolist()
    sequence = neh(search, effort=0)[0].tolist()
    assert sequence[100:] == order[100:]
    assert sequence[:100] != order[:100]


@given(model.problems(most_jobs=9, most_machines=5).filter(lambda x: "late_jobs" not in x.objective))
def test_descent_ends_where_no_insertion_improves(problem):
    """Under a count of late jobs most moves change nothing and are taken, so a gain may be left."""
    order = insertion(Search(problem), np.arange(problem.jobs, dtype=JOB)[None])[0].tolist()
    value = model.value(problem, order)
    for job in order:
        rest = [other for other in order if other != job]
        assert all(model.value(problem, [*rest[:at], job, *rest[at:]]) >= value for at in range(len(order)))
