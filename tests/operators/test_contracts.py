"""What every operator in conf/ must do. A new option is picked up by itself."""

import functools
import inspect

import model
import numpy as np
import pytest
import yaml

from flowshop.evaluation.model.solution import JOB
from flowshop.operators.initialization.basic import random
from flowshop.operators.search import Population, Search
from flowshop.pipelines.configuration.checks import parameters_of
from flowshop.pipelines.configuration.groups import GROUPS, options
from flowshop.pipelines.wiring.targets import SUPPLIED, find_target, make_operator


def registered(*groups):
    return [(group, name) for group in groups for name in options(group)]


@functools.cache
def node(group, name):
    return yaml.safe_load(options(group)[name].read_text(encoding="utf-8"))[name]


def apply(group, name, problem, size, seed):
    """An operator's result on a random population, which it must leave as it is."""
    search = Search(problem, seed=seed, size=size)
    search.bound.value = -1
    search.population = population = search.evaluate(random(search))
    children = search.evaluate(random(search))
    given = {
        "search": search,
        "population": population,
        "children": children,
        "parents": population.sequences,
        "sequences": population.sequences,
    }
    before = [array.copy() for array in (*population, *children)]
    operator = make_operator(group, name, node(group, name), problem)
    result = operator.function(*(given[each] for each in SUPPLIED[group]), **operator.arguments)
    assert all(map(np.array_equal, before, (*population, *children)))
    assert search.best_value == model.value(problem, search.best.tolist())
    return population, result


@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
@pytest.mark.parametrize(
    ("group", "name"),
    registered(
        "initialization", "selection", "crossover", "mutation", "local_search", "replacement", "restart"
    ),
)
def test_results_are_valid_and_repeatable(group, name, objective):
    for jobs, machines, size in [
        (1, 1, 1),
        (1, 3, 4),
        (2, 1, 2),
        (2, 2, 3),
        (3, 2, 1),
        (4, 3, 7),
        (35, 2, 3),
    ]:
        problem = model.random_problem(jobs, machines, jobs, objective)
        population, result = apply(group, name, problem, size, seed=1)
        _, again = apply(group, name, problem, size, seed=1)
        if group == "selection":
            assert np.array_equal(result, again)
            assert result.ndim == 1 and 0 <= result.min() <= result.max() < size
            continue
        if isinstance(result, Population):
            assert result.values.tolist() == [model.value(problem, row) for row in result.sequences.tolist()]
            assert len(result.values) == size
            result, again = result.sequences, again.sequences
        assert np.array_equal(result, again)
        assert result.dtype == JOB and result.flags.c_contiguous and len(result)
        assert (np.sort(result) == np.arange(jobs)).all()
        if group == "local_search":
            after = [model.value(problem, row) for row in result.tolist()]
            assert (after <= population.values).all()


@pytest.mark.parametrize(("group", "name"), registered("acceptance"))
def test_acceptance_takes_gains_and_is_repeatable(group, name):
    problem = model.random_problem(5, 3)
    operator = make_operator(group, name, node(group, name), problem)
    verdicts = [
        [operator.function(search, 100, 99 + loss % 4, **operator.arguments) for loss in range(80)]
        for search in (Search(problem, seed=1), Search(problem, seed=1))
    ]
    assert verdicts[0] == verdicts[1]
    assert all(verdicts[0][::4])


@pytest.mark.parametrize(("group", "name"), registered(*GROUPS[1:]))
def test_the_option_file_has_every_parameter(group, name):
    function = find_target(group, name, node(group, name))
    assert set(node(group, name)) - {"_target_"} == set(parameters_of(function, len(SUPPLIED[group])))
    assert inspect.getdoc(function)


@pytest.mark.parametrize(
    ("group", "name"), [each for each in registered("crossover", "mutation") if "rate" in node(*each)]
)
def test_a_rate_of_zero_changes_nothing(group, name):
    problem = model.random_problem(9, 2)
    search = Search(problem, size=6)
    parents = search.evaluate(random(search)).sequences
    operator = make_operator(group, name, node(group, name), problem)
    made = [operator.function(search, parents, **operator.arguments | {"rate": rate}) for rate in (0, 1)]
    unchanged = [set(map(bytes, children)) == set(map(bytes, parents)) for children in made]
    assert unchanged == [True, False]
