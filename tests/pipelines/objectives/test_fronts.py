import csv
import json
from pathlib import Path

import model
import numpy as np
import pytest
from hypothesis import given, strategies
from running import config

from flowshop.evaluation import InputWarning, load_instance
from flowshop.operators.engines.pareto import ParetoLocalSearch, band
from flowshop.operators.search import Search, front
from flowshop.pipelines.interop import deap_toolbox
from flowshop.pipelines.wiring.algorithm import build_algorithm

TWO, THREE = ["makespan", "flowtime"], ["max_lateness", "changeover", {"flowtime": 1, "late_jobs": 40}]


def points(problem, *overrides):
    """The front's values, checked against the model."""
    algorithm = build_algorithm(config(*overrides), problem)
    search = Search(problem, algorithm.stop, size=algorithm.size)
    with search.clock.running(lambda: None):  # or compiling would count as searching
        list(algorithm.steps(search))
    return checked(search)


def checked(search):
    problems = [search.problem.only(goal) for goal in search.problem.goals]
    found = [
        tuple(model.value(problem, order) for problem in problems)
        for order in search.front.points.sequences.tolist()
    ]
    assert found == list(map(tuple, search.front.points.values.tolist())) == model.undominated(found)
    return found


@pytest.mark.slow_except("flowtime-*")
@pytest.mark.parametrize(
    ("second", "in_order", "best"),
    [("flowtime", [22, 69], [[20, 64], [21, 63]]), ("tardiness", [22, 21], [[20, 24], [22, 21]])],
)
def test_the_example(solved, abcd, second, in_order, best):
    objective = f"objective=[makespan,{second}]"
    assert solved(abcd, objective, "algorithm=evaluate")["front"] == [
        {"sequence": list("ABCD"), "values": in_order}
    ]
    for algorithm in ("algorithm=auto", "algorithm=nsga2"):
        result = solved(abcd, objective, algorithm, "stop.iterations=5", "output=plan")
        assert [point["values"] for point in result["front"]] == best
        assert (result["objective"], result["objectives"]) == ("makespan", ["makespan", second])
        assert (result["value"], result["sequence"]) == (20, result["front"][0]["sequence"])
    rows = list(csv.DictReader(Path("plan/front.csv").read_text().splitlines()))
    assert [[int(row["makespan"]), int(row[second])] for row in rows] == best
    for start in (
        f"start=[{rows[1]['sequence']}]",
        "start=plan/result.json#2",
        "start=plan/front.csv#2",
        "start=plan#2",
    ):
        assert solved(abcd, objective, "algorithm=evaluate", start)["front"] == result["front"][1:]
    solved(abcd, "output=plan")
    assert not Path("plan/front.csv").exists()


@pytest.mark.slow
@pytest.mark.parametrize("rules", model.RULE_SETS)
@pytest.mark.parametrize("objectives", [TWO, THREE])
def test_auto_finds_the_whole_front_of_a_small_shop_with_and_without_trying_every_order(
    objectives, rules, monkeypatch
):
    problem = model.random_problem(6, 3, 4, objectives, rules)
    assert points(problem, "algorithm=auto") == model.front(problem)
    monkeypatch.setattr("flowshop.pipelines.loops.fronts._ALL_ORDERS_UP_TO", 0)
    assert points(problem, "algorithm=auto", "stop.iterations=12000", "stop.seconds=null") == model.front(
        problem
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "overrides", ["algorithm=nsga2 crossover=pmx local_search=rz", "algorithm=nsga2 loop=island"]
)
def test_nsga2_takes_other_operators_and_loops(overrides):
    problem = model.random_problem(12, 4, 1, THREE, ("waits",))
    assert len(points(problem, *overrides.split(), "population=10", "stop.iterations=6")) > 3


@pytest.mark.slow_except("ig")
@pytest.mark.parametrize("name", ["ig", "hga", "exact", "pso_ls", "dga"])
def test_other_presets_take_each_objective_in_turn_and_say_so(name):
    problem = model.random_problem(6, 3, 4, TWO)
    with pytest.warns(InputWarning, match="one objective at a time"):
        found = points(problem, f"algorithm={name}", "stop.iterations=200", "stop.seconds=null")
    assert np.min(found, axis=0).tolist() == np.min(model.front(problem), axis=0).tolist()


@pytest.mark.slow
def test_a_seed_repeats_the_front(solved):
    line = "instance=ta021 objective=[flowtime,makespan] algorithm=auto stop.evaluations=5000000"
    line += " stop.preset=false"
    first, second = solved(*line.split()), solved(*line.split(), "threads=2")
    assert first["front"] == second["front"] and len(first["front"]) > 10
    assert first["value"] == first["flowtime"] == min(point["values"][0] for point in first["front"])


@given(
    strategies.lists(
        strategies.lists(strategies.tuples(*[strategies.integers(0, 6)] * 3), min_size=1), min_size=1
    )
)
def test_the_archive_keeps_exactly_what_nothing_dominates(batches):
    archive = front.Front(model.random_problem(3, 2, 0, THREE))
    for batch in batches:
        archive.add(np.zeros((len(batch), 3), np.int16), np.array(batch))
    assert list(map(tuple, archive.points.values.tolist())) == model.undominated(
        x for y in batches for x in y
    )


def test_a_full_archive_keeps_its_ends_and_its_spread():
    archive, line = front.Front(model.random_problem(3, 2, 0, TWO)), np.arange(3000)
    archive.add(np.zeros((3000, 3), np.int16), np.column_stack([line, line[::-1]]))
    kept = archive.points.values[:, 0]
    assert (len(kept), kept[0], kept[-1]) == (900, 0, 2999) and np.diff(kept).max() < 12


def test_the_bands_hold_every_shift_and_swap_once():
    order, made = list(range(11)), []
    for b, c, d, e in np.hstack([band(11, number) for number in range(4)]).T.tolist():
        made.append(tuple(order[:b] + order[d:e] + order[c:d] + order[b:c] + order[e:]))
    assert len(made) == len(set(made)) == 10**2 + 11 * 10 // 2 - 10


def test_pareto_local_search_ends_where_no_swap_would_enter():
    search = Search(model.random_problem(9, 4, 2, TWO, ("blocking",)))
    search.evaluate(np.arange(9)[None])
    explorer = ParetoLocalSearch(search)
    while explorer.step():
        pass
    before = checked(search)
    for order in search.front.points.sequences:
        for one, other in zip(*np.triu_indices(9, 1), strict=True):
            swapped = order.copy()
            swapped[[one, other]] = order[[other, one]]
            search.evaluate(swapped[None])
    assert checked(search) == before and len(before) > 1


def test_the_hypervolume_is_the_area_that_the_points_dominate():
    archive = front.Front(model.random_problem(8, 3, 0, TWO))
    ideal, reference = archive.box()
    archive.add(
        np.zeros((2, 8), np.int16), np.array([[ideal[0], reference[1] - 4], [reference[0] - 3, ideal[1]]])
    )
    width, height = reference - ideal
    assert archive.hypervolume() == pytest.approx((4 * width + 3 * height - 12) / (width * height))


@pytest.mark.slow
def test_a_sweep_tracks_and_compares_fronts_by_hypervolume(flowshop, store_here):
    sweep = "-m instance=ta001 objective=[makespan,flowtime] algorithm=nsga2 stop.iterations=1,30 json=true"
    short, long = map(json.loads, flowshop(*sweep.split()).out.splitlines())
    run = store_here.get_run(long["run_id"])
    assert run.data.metrics["hypervolume"] == long["hypervolume"] > short["hypervolume"]
    assert "front.csv" in {each.path for each in store_here.list_artifacts(long["run_id"])}
    status, out, _ = flowshop("compare")
    assert status == 0 and "largest hypervolume" in out
    assert f"{100 * (1 - short['hypervolume'] / long['hypervolume']):.2f}" in out


def test_deaps_own_algorithms_get_every_objective():
    toolbox = deap_toolbox(load_instance("ta001"), "objective=[makespan,flowtime]")
    (individual,) = toolbox.population(1)
    individual.fitness.values = toolbox.evaluate(list(range(20)))
    assert individual.fitness.values == (1448, 18286)
