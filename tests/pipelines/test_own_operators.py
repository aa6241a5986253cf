"""Users' and DEAP's operators in our loops, and ours in DEAP's."""

import array
import random
import runpy
import sys
import types
from pathlib import Path

import model
import numpy as np
import pytest
from deap import algorithms, tools
from running import config, run

from flowshop.evaluation import InputError, Instance, load_instance
from flowshop.evaluation.problem import make_problem
from flowshop.pipelines import solve
from flowshop.pipelines.configuration.groups import options
from flowshop.pipelines.interop import deap_toolbox

EXAMPLES = Path(__file__).parents[2] / "examples"
FOLDER = EXAMPLES / "own_operators"
PROBLEM = model.random_problem(8, 3)


@pytest.fixture
def use(tmp_path, monkeypatch):
    """Run a short search with a function, or a `_target_`, as the option `own` of a group."""

    def search(group, function, parameters="", problem=PROBLEM, seed=0):
        monkeypatch.setitem(sys.modules, "own", types.SimpleNamespace(function=function))
        target = function if isinstance(function, str) else "own.function"
        (tmp_path / group).mkdir(exist_ok=True)
        (tmp_path / group / "own.yaml").write_text(f"own: {{_target_: {target}, {parameters}}}")
        preset = ["algorithm=sa"] if group == "acceptance" else ["algorithm=gah_palmer", "population=6"]
        configured = config.__wrapped__(*preset, f"{group}=own", "stop.iterations=12", folder=tmp_path)
        return run(problem, configured, seed)

    return search


@pytest.mark.slow
@pytest.mark.parametrize(
    "choice",
    [
        "algorithm=my_ga",
        "algorithm=hga crossover=deap_pmx",
        "algorithm=dga_gais crossover=deap_ordered population=6",
        "algorithm=hcga selection=deap_tournament",
        "algorithm=sa mutation=deap_shuffle",
        "algorithm=pga_single mutation=reverse mutation.reverse.longest=3",
    ],
)
def test_the_examples_run_and_repeat_and_leave_the_global_generators_alone(choice):
    configured = config(*choice.split(), "stop.iterations=3", folder=FOLDER)
    states = random.getstate(), np.random.get_state()[1].tolist()
    first = run(PROBLEM, configured)
    assert states == (random.getstate(), np.random.get_state()[1].tolist())
    random.random()
    assert np.array_equal(first.population.sequences, run(PROBLEM, configured).population.sequences)
    assert run(make_problem(Instance([[3, 2]])), configured).best_value == 5


def test_solve_takes_the_example_folder():
    overrides = ("algorithm=my_ga", "stop.iterations=2", "tracking.enabled=false", "threads=1")
    assert solve(load_instance("ta011"), *overrides, config_dir=FOLDER).iterations == 2


def test_the_plain_deap_example(capsys):
    runpy.run_path(str(EXAMPLES / "plain_deap.py"))
    _, makespan, _, *order = capsys.readouterr().out.split()
    assert sorted(map(int, order)) == list(range(1, 21))
    assert 1582 <= int(makespan) < 1800  # the optimum without a waiting limit; random orders take 2,100


@pytest.mark.slow_except("crossover-*0", "acceptance-*")
@pytest.mark.parametrize(
    ("group", "function"),
    [
        ("initialization", lambda search: np.random.permutation(search.problem.jobs)),
        ("selection", lambda search, population: [0, 1, 2]),
        ("selection", lambda individuals, k: tools.selBest(individuals, 2)),
        ("crossover", lambda first, second: first[::-1]),
        ("crossover", lambda search, parents: parents[:, ::-1]),
        ("mutation", lambda order: random.sample(order, len(order))),
        ("mutation", lambda order, search: (search.best,)),
        ("local_search", lambda order: (np.array(order, float),)),
        ("replacement", "deap.tools.selBest"),
        ("replacement", lambda search, population, children: children),
        ("restart", lambda search, population: population.sequences[:, ::-1]),
        ("acceptance", lambda search, current, candidate: random.random() < 0.5),
    ],
)
def test_every_group_takes_a_plain_function(use, group, function):
    first, second = use(group, function), use(group, function)
    assert first.iterations == 12
    assert np.array_equal(first.population.sequences, second.population.sequences)


def test_an_operator_cannot_damage_the_population(use):
    def vandal(search, population):
        population.sequences[:] = search.population.sequences[:] = search.best[:] = 99
        return [0, 1]

    assert use("selection", vandal).population.sequences.max() == 7


def test_selection_sees_values_in_the_users_unit(use):
    def first_two(individuals, k):
        seen.update(each.fitness.values for each in individuals)
        return individuals[:2]

    seen = set()
    use("selection", first_two, problem=make_problem(Instance([[0.5], [1.25]])))
    assert seen == {(1.75,)}


def test_the_rate_is_the_adapters_unless_the_function_has_one(use):
    seen = []
    use("mutation", lambda order: seen.append("called") or order, "rate: 0")
    use("mutation", lambda order, rate: seen.append(rate) or order, "rate: 7")
    assert set(seen) == {7}


@pytest.mark.slow_except("crossover-deap*")
@pytest.mark.parametrize(
    ("group", "function", "parameters", "message"),
    [
        ("crossover", "deap.tools.cxTwoPoint", "", r"\(deap.tools.cxTwoPoint\) returned .* it lacks job"),
        ("mutation", lambda order: order[1:], "", "not a permutation .* its length is 7"),
        ("mutation", lambda order: order[random.randrange(2) :], "", "its length is 7"),
        ("mutation", lambda order: [job + 1 for job in order], "", "0 to 7: it lacks job 0"),
        ("mutation", lambda order: [job + 2**16 for job in order], "", "not a permutation"),
        ("mutation", lambda order: [job + 0.5 for job in order], "", "not a permutation"),
        ("mutation", lambda order: [*map(str, order)], "", "not a permutation"),
        ("mutation", lambda order: None, "", "returned None"),
        ("mutation", lambda search, rows: rows[:0], "", "not a permutation"),
        ("mutation", lambda search, rows: search.evaluate(rows[:, :3]), "", "value of .* its length is 3"),
        ("replacement", lambda search, old, new: new.sequences * 2, "", "not a permutation"),
        ("selection", lambda search, population: [0, 6], "", "row numbers .* from 0 to 5"),
        ("selection", lambda individuals, k: [0, 1], "", "individuals that it was given"),
        ("acceptance", lambda search, current, candidate: None, "", "True or False"),
        ("selection", "deap.tools.selRoulette", "", "favours the worst"),
        ("selection", "deap.tools.selTournament", "", "tournsize' needs a value"),
        ("crossover", "deap.tools.cxOrdered", "rate: 2", "from 0 to 1"),
        ("crossover", "deap.tools.cxOrdered", "rte: 1", "Unknown key"),
        ("crossover", lambda order: order, "", r"must take \(first, second\)"),
        ("crossover", "nowhere.function", "", "cannot load"),
        ("crossover", "math.pi", "", "cannot load"),
    ],
)
def test_faults_name_the_operator(use, group, function, parameters, message):
    with pytest.raises(InputError, match=message) as raised:
        use(group, function, parameters)
    assert group in str(raised.value)
    assert "own" in str(raised.value)


def test_an_operators_own_exception_passes_with_its_name(use):
    with pytest.raises(ZeroDivisionError) as raised:
        use("mutation", lambda order: 1 / 0)
    line = raised.traceback[-1].lineno + 1
    assert raised.value.__notes__ == [f"Raised in mutation 'own' (own.function), at {__file__}, line {line}."]


def test_an_operator_may_refuse_a_problem(use):
    def picky(order):
        return order

    picky.refuses = lambda problem: "it needs an even number of jobs." if problem.jobs % 2 else None
    assert use("mutation", picky).iterations == 12
    with pytest.raises(InputError, match=r"mutation 'own'.* it needs an even number"):
        use("mutation", picky, problem=model.random_problem(3, 2))


@pytest.mark.parametrize(
    "choice",
    [f"{group}={name}" for group in ("selection", "crossover", "mutation") for name in options(group)],
)
def test_our_operators_in_ea_simple(choice):
    random.seed(0)
    toolbox = deap_toolbox(PROBLEM.instance, choice)
    population, _ = algorithms.eaSimple(toolbox.population(n=9), toolbox, 0.9, 0.5, 4, verbose=False)
    assert len(population) == 9
    for member in population:
        assert sorted(member) == list(range(8))
        assert member.fitness.values == (model.value(PROBLEM, member),)


@pytest.mark.parametrize("kind", [list, np.array, lambda jobs: array.array("i", jobs)])
def test_the_toolbox_changes_any_kind_of_individual_in_place(kind):
    toolbox, individual = deap_toolbox(PROBLEM.instance, "algorithm=hga"), kind(range(8))
    before = toolbox.evaluate(individual)
    assert toolbox.improve(individual)[0] is individual
    assert toolbox.evaluate(individual) < before


def test_the_toolbox_refuses_what_it_cannot_use():
    with pytest.raises(InputError, match="lacks job 7"):
        deap_toolbox(PROBLEM.instance).evaluate([0, 1, 2, 3, 4, 5, 6, 99])
    with pytest.raises(InputError, match="would be ignored"):
        deap_toolbox(PROBLEM.instance, "stop.seconds=1")
    with pytest.raises(InputError, match="generational loop"):
        deap_toolbox(PROBLEM.instance, "algorithm=neh")
