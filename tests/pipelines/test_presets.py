"""The papers' presets: alone, under every rule of the line, and with each other's operators."""

import dataclasses
import itertools

import model
import numpy as np
import pytest
from running import config, run

from flowshop.evaluation import InputError, Instance, load_instance
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.published.known import best_known
from flowshop.operators.search import Search
from flowshop.pipelines.configuration.groups import options
from flowshop.pipelines.loops import generation
from flowshop.pipelines.wiring.algorithm import build_algorithm

GENETIC = [
    name
    for name in options("algorithm")
    if name.startswith(("pga", "hga", "cga", "hcga", "gah", "dga", "nsga"))
]
PAPERS = [*GENETIC, "palmer", "gupta", "cds", "johnson", "lr", "sa", "ich2", "pso", "pso_ls"]


def short(name, *overrides, iterations=4):
    small = ["population=5"] if name in (*GENETIC, "pso", "pso_ls") else []
    return config(f"algorithm={name}", f"stop.iterations={iterations}", *small, *overrides)


def taillard(name, objective="makespan"):
    return make_problem(load_instance(name), objective)


@pytest.mark.slow
@pytest.mark.parametrize("name", PAPERS)
def test_every_rule_and_objective(name):
    for objective, rules in itertools.product(model.OBJECTIVES, model.RULE_SETS):
        assert run(model.random_problem(7, 3, 1, objective, rules), short(name)).iterations > 0


@pytest.mark.parametrize("name", PAPERS)
def test_tiny_and_empty_shops(name):
    for times in ([[4]], [[4, 2]], [[4], [1]], [[3, 1], [1, 3]], np.zeros((3, 2))):
        assert run(make_problem(Instance(times)), short(name)).iterations > 0


@pytest.mark.parametrize("name", PAPERS)
def test_a_seed_repeats_and_a_warm_start_is_never_lost(name):
    problem = model.random_problem(6, 4, 2)
    first, second = (run(problem, short(name), seed=5) for _ in range(2))
    assert (first.best.tolist(), first.counters.evaluations) == (
        second.best.tolist(),
        second.counters.evaluations,
    )
    best = min(itertools.permutations(range(6)), key=lambda order: model.value(problem, order))
    warm = run(
        problem, short(name), prepare=lambda search: setattr(search, "start", np.array(best, np.int16))
    )
    assert warm.best_value == model.value(problem, best)


def keeping(algorithm, **choice):
    """The algorithm with only one of its options in each group named."""
    chosen = {
        group: [each for each in algorithm.operators[group] if each.name == choice[group]] for group in choice
    }
    assert all(chosen.values())
    stages = [keeping(stage, **choice) for stage in algorithm.stages]
    return dataclasses.replace(algorithm, operators=algorithm.operators | chosen, stages=stages)


@pytest.mark.slow
@pytest.mark.parametrize("name", GENETIC)
def test_every_crossover_with_every_mutation(name):
    # Composed and checked once with all the options, which is far quicker than once for each pair.
    crossovers, mutations = options("crossover"), options("mutation")
    whole = short(
        name, f"crossover=[{','.join(crossovers)}]", f"mutation=[{','.join(mutations)}]", iterations=1
    )
    for objective, rules in itertools.product(("makespan", "flowtime"), ((), ("waits",))):
        problem = model.random_problem(6, 3, 1, objective, rules)
        algorithm = build_algorithm(whole, problem)
        for crossover, mutation in itertools.product(crossovers, mutations):
            assert run(problem, keeping(algorithm, crossover=crossover, mutation=mutation)).iterations == 1


@pytest.mark.slow_except("hcga-restart")
@pytest.mark.parametrize("group", ["initialization", "selection", "replacement", "local_search", "restart"])
@pytest.mark.parametrize("name", ["hcga", "dga_gais"])
def test_the_other_groups_mix_too(name, group):
    for option in options(group):
        search = run(model.random_problem(7, 3), short(name, f"{group}={option}", iterations=8))
        assert search.population.sequences.shape == (5, 7)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hga", "dga_gais", "hcga", "pso_ls", "pga_multi", "ich2"])
def test_a_limit_is_heeded_inside_a_generation(name):
    configured = config(f"algorithm={name}", "stop.evaluations=60000", "stop.iterations=null")
    search = run(taillard("ta111", configured["objective"]), configured)
    assert search.done()
    assert search.budget.reason == "evaluations"
    assert search.counters.evaluations < 65_000


@pytest.mark.slow_except("hga", "cga")
@pytest.mark.parametrize("name", PAPERS)
def test_an_interrupted_run_still_has_a_sequence(name):
    search = run(model.random_problem(150, 3), short(name), prepare=lambda search: search.clock.interrupt())
    assert search.iterations <= 1


@pytest.mark.parametrize(("name", "published", "within"), [("palmer", 15.28, 0.005), ("cds", 12.13, 0.1)])
def test_the_heuristics_match_table_1_of_the_hcga_paper(name, published, within):
    problems = [taillard(f"ta{number:03}") for number in range(11, 21)]
    ratios = [
        run(problem, config(f"algorithm={name}")).best_value / best_known(problem) for problem in problems
    ]
    assert 100 * (np.mean(ratios) - 1) == pytest.approx(published, abs=within)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "instance", "published"),
    [("hga", "ta031", 64956), ("hga", "ta041", 87593), ("dga_gais", "ta001", 1278)],
)
def test_one_run_is_within_half_a_percent_of_the_published_value(name, instance, published):
    configured = config(f"algorithm={name}")
    assert run(taillard(instance, configured["objective"]), configured).best_value <= 1.005 * published


def test_pga_single_shift_gains_more_than_the_multi_point_shift():
    problems = [model.random_problem(20, 8, seed, rules=("waits",), top=99) for seed in range(5)]
    totals = [
        sum(run(problem, config(f"algorithm={name}")).best_value for problem in problems)
        for name in ("pga_single", "pga_multi", "neh")
    ]
    assert totals[0] < totals[1] < totals[2]


def test_dga_has_no_randomness_and_batches_change_nothing(monkeypatch):
    problem, configured = taillard("ta011"), config("algorithm=dga_gais", "population=40")
    batched = run(problem, configured, seed=1)
    monkeypatch.setattr(generation, "_BATCH_GENES", 1000)
    finely = run(problem, configured, seed=2)
    assert batched.budget.reason == "converged"
    assert np.array_equal(batched.population.sequences, finely.population.sequences)


def test_dga_is_the_best_of_its_variants_and_passes_overrides_to_them():
    problem, overrides = taillard("ta021"), ("population=8", "crossover=pmx", "crossover.pmx.cuts=fixed")
    variants = [config(f"algorithm=dga_{each}", *overrides) for each in ("gai", "gas", "gasi", "gais")]
    alone, together = (
        [run(problem, each) for each in variants],
        run(problem, config("algorithm=dga", *overrides)),
    )
    assert together.best_value == min(search.best_value for search in alone)
    assert together.counters.evaluations == sum(search.counters.evaluations for search in alone)


def test_a_parameter_goes_only_to_the_stages_that_have_its_option():
    algorithm = build_algorithm(config("algorithm=dga", "restart.k_swap.distinct=none"), taillard("ta001"))
    restarts = [
        [each.arguments["distinct"] for each in stage.operators["restart"]] for stage in algorithm.stages
    ]
    assert restarts == [["sequences", "none"], ["none", "sequences"], ["sequences"], ["none"]]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("hga", [50] * 6),
        ("hga_bi", [25] * 6),
        ("hga_ri", [25] * 6),
        ("hga_2g", [50] * 3),
        ("hga_3g", [50] * 2),
    ],
)
def test_how_many_children_the_hga_variants_improve(name, expected):
    problem, seen = taillard("ta001", "flowtime"), []
    algorithm = build_algorithm(config(f"algorithm={name}", "stop.iterations=6"), problem)

    def note(search, sequences, repeat):
        seen.append(len(sequences))
        return sequences

    algorithm.operators["local_search"][:] = [algorithm.operators["local_search"][0]._replace(function=note)]
    list(algorithm.steps(Search(problem, algorithm.stop, size=algorithm.size)))
    assert seen == expected


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("algorithm=hga acceptance=better", "'acceptance' would be ignored"),
        ("algorithm=dga acceptance=better", "'acceptance' would be ignored"),
        ("algorithm=pso crossover=pmx", "'crossover' would be ignored"),
        ("algorithm=palmer population=5", "'population' would be ignored"),
        ("algorithm=chain mutation=swap", "'mutation' would be ignored"),
        ("algorithm=hga mutation.single_shift.rate=2", "number from 0 to 1"),
        ("algorithm=cga crossover.two_point.cuts=fix", "Did you mean 'fixed'"),
        ("algorithm=hga +crossover.wsmgs_sjox.elit=1", "Did you mean 'elite'"),
        ("algorithm=hga population=0", "population must be a whole number from 1"),
        ("algorithm=hga population=1e9", "at most population=100000"),
        ("algorithm=dga population=2001", "'all_pairs' takes at most population=2000"),
        ("algorithm=hcga stop.iterations=null restart=k_swap", "Nothing would end"),
    ],
)
def test_refusals(overrides, message):
    with pytest.raises(InputError, match=message):
        build_algorithm(config(*overrides.split()), taillard("ta001"))
