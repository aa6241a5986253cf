"""Run a configuration on a problem in this process, without tracking or files."""

import functools

import model

from flowshop.operators.search import Search
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.wiring.algorithm import Algorithm, build_algorithm


@functools.cache
def config(*overrides, folder=None):
    return compose(overrides, (folder,) if folder else ())


def run(problem, configured, seed=0, prepare=lambda search: None):
    """The finished search of a Config or an Algorithm, checked against the model. No bound ends it early."""
    algorithm = configured if isinstance(configured, Algorithm) else build_algorithm(configured, problem)
    search = Search(problem, algorithm.stop, seed=seed, size=algorithm.size)
    search.bound.value = -1
    prepare(search)
    for _ in algorithm.steps(search):
        pass
    assert sorted(search.best.tolist()) == list(range(problem.jobs))
    assert search.best_value == model.value(problem, search.best.tolist())
    return search
