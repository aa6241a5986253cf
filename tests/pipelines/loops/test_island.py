import model
import numpy as np
import pytest
from running import config, run

from flowshop.evaluation import load_instance
from flowshop.evaluation.problem import make_problem
from flowshop.operators.search import Search, Stop
from flowshop.pipelines.configuration.groups import options
from flowshop.pipelines.wiring.algorithm import build_algorithm

GENERATIONAL = [
    name for name in options("algorithm") if "generational" in config(f"algorithm={name}")["loop"]
]


@pytest.mark.slow_except("cga", "hga", "dga_gai")
@pytest.mark.parametrize("name", GENERATIONAL)
def test_every_generational_preset_keeps_its_settings_on_islands(name):
    plain, islands = (
        config(f"algorithm={name}", "population=6", "stop.iterations=7", *x) for x in ((), ("loop=island",))
    )
    assert plain["loop"]["generational"].items() - islands["loop"]["island"].items() == {
        ("_target_", plain["loop"]["generational"]["_target_"])
    }
    search = run(model.random_problem(9, 4, 1, rules=("waits",)), islands)
    assert search.population.sequences.shape == (24, 9) and 0 < search.iterations <= 7


@pytest.mark.parametrize("rule", ["stop.iterations=23", "stop.evaluations=20000", "stop.stall=4"])
def test_threads_change_nothing_under_a_rule_that_counts_work(solved, rule):
    problem, line = (
        make_problem(load_instance("ta031"), "flowtime"),
        f"algorithm=cga loop=island stop.preset=false {rule}",
    )
    one, three = (solved(problem, *line.split(), threads=count) for count in (1, 3))
    assert np.array_equal(one.population.sequences, three.population.sequences)
    assert (one.iterations, one.counters.evaluations) == (three.iterations, three.counters.evaluations)
    assert one.budget.reason == rule[5:].partition("=")[0]


def test_under_a_time_limit_each_thread_has_an_island():
    problem = make_problem(load_instance("ta021"))
    algorithm = build_algorithm(config("algorithm=cga", "loop=island"), problem)
    search = Search(problem, Stop(seconds=1000), size=10, threads=3)
    next(algorithm.steps(search))
    assert (len(search.population.values), search.iterations) == (30, 5)


@pytest.mark.parametrize("migrants", [0, 2])
def test_the_best_travel_round_the_ring(migrants):
    still = ("crossover=[]", "mutation=[]", "population=6", "stop.stall=null", "stop.iterations=30")
    configured = config("algorithm=cga", "loop=island", f"loop.island.migrants={migrants}", *still)
    search = run(make_problem(load_instance("ta021")), configured)
    holding = (search.population.values.reshape(4, 6) == search.best_value).any(axis=1)
    assert holding.sum() == (4 if migrants else 1)


def test_islands_of_a_preset_without_chance_differ():
    configured = config("algorithm=dga_gas", "loop=island", "population=6", "stop.iterations=1")
    first, second, *_ = np.split(
        run(make_problem(load_instance("ta021")), configured).population.sequences, 4
    )
    assert not np.array_equal(first, second)
