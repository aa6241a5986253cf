import json

import numpy as np
import pytest
from running import config, run

from flowshop.evaluation import load_instance
from flowshop.evaluation.problem import make_problem
from flowshop.operators.search import Search
from flowshop.operators.search import population_statistics as statistics


@pytest.fixture(autouse=True)
def _no_hurry(monkeypatch):
    monkeypatch.setattr(statistics, "_FREE_SECONDS", 1e6)


@pytest.mark.parametrize(
    "line",
    [
        "algorithm=hga population=8",
        "algorithm=pso_ls",
        "algorithm=cga loop=island",
        "algorithm=dga population=4",
    ],
)
def test_it_changes_nothing_and_ends_on_the_last_population(line):
    problem, configured = make_problem(load_instance("ta021")), config(*line.split(), "stop.iterations=30")
    plain = run(problem, configured)
    seen = run(
        problem,
        configured,
        prepare=lambda search: setattr(search, "statistics", statistics.PopulationStatistics(search)),
    )
    assert (plain.best.tolist(), plain.counters.evaluations) == (
        seen.best.tolist(),
        seen.counters.evaluations,
    )
    means = [each for each in seen.statistics.readings if each.name == "mean"]
    assert len(means) > 2 and means[-1].iteration == seen.iterations
    assert any(each.name.startswith("improved.") for each in seen.statistics.readings)


def test_a_crossovers_child_must_beat_both_parents():
    search = Search(make_problem(load_instance("ta021")))
    search.population = search.evaluate(search.problem.random_orders(4)).best(4)
    orders, watcher = search.population.sequences, statistics.PopulationStatistics(search)
    watcher.watching(search, "crossover", "x", lambda _: orders[[0, 1, 2, 3]])(orders[[1, 3, 3, 3]])
    watcher.watching(search, "mutation", "y", lambda _: orders[[0, 1, 2, 3]])(orders[[1, 3, 3, 3]])
    watcher.end_generation(search)
    assert {each.name: each.value for each in watcher.readings} == {
        "mean": search.population.values.mean(),
        "diversity": pytest.approx(np.mean([x != y for at, x in enumerate(orders) for y in orders[:at]])),
        "improved.crossover.x": 0.5,
        "improved.mutation.y": 0.75,
    }


@pytest.mark.slow
def test_a_tracked_run_logs_the_curves(flowshop, client):
    run_id = json.loads(flowshop("instance=ta021", "algorithm=gah_cds", "json=true").out)["run_id"]
    for name in ("mean", "diversity", "improved.crossover.one_point", "improved.mutation.swap"):
        steps = [each.step for each in client.get_metric_history(run_id, name)]
        assert 20 < len(steps) == len(set(steps)) < 40
