import model
import pytest
from running import config

from flowshop.operators.search import Search
from flowshop.pipelines.wiring.algorithm import build_algorithm


def _solved(problem, *overrides, threads=1, seed=0, bound=None):
    algorithm = build_algorithm(config(*overrides), problem)
    search = Search(problem, algorithm.stop, seed=seed, size=algorithm.size, threads=threads)
    if bound is not None:
        search.bound.value = bound
    with search.clock.running(lambda: None):
        for _ in algorithm.steps(search):
            pass
    assert sorted(search.best.tolist()) == list(range(problem.jobs))
    assert search.best_value == model.value(problem, search.best.tolist())
    return search


@pytest.fixture(scope="session")
def solved():
    """Run a configuration, with its proofs, and check its sequence against the model."""
    return _solved
