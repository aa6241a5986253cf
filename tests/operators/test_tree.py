"""The parts of the tree searches, each against a plain model."""

import itertools

import model
import numpy as np
import pytest

from flowshop.evaluation import Instance
from flowshop.evaluation.bounds import lower_bound
from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.rules import Blocking
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.engines.tree.assignment_bound import AssignmentBound
from flowshop.operators.engines.tree.beam import Beam
from flowshop.operators.engines.tree.prices import TardinessPrices, idle_prices
from flowshop.operators.engines.tree.selection import keep_best
from flowshop.operators.engines.tree.width_planner import WidthPlanner
from flowshop.operators.guide import path
from flowshop.operators.search import Search


def drawn(jobs, machines, seed=0):
    return np.random.default_rng(seed).integers(1, 100, (jobs, machines))


@pytest.mark.parametrize("levels", [1, 3, 1000])
def test_the_best_children_are_kept_in_their_order(levels):
    guides = np.random.default_rng(levels).integers(levels, size=532).astype(np.float32) * 1e6 - 5
    before, links = guides[:500].copy(), np.arange(532)
    kept, cutoff = keep_best(guides, links, 500, 90, 100)
    assert 90 <= kept <= 100 and (np.diff(links[:kept]) > 0).all()
    assert sorted(before[links[:kept]]) == sorted(before)[:kept]
    assert cutoff <= np.delete(before, links[:kept]).min()


@pytest.mark.slow_except("*-makespan")
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
@pytest.mark.parametrize(("width", "window", "threads"), [(32, 16, 1), (100, 80, 1), (3000, 80, 3)])
def test_a_pass_of_any_shape_beats_the_files_order_and_proves_nothing(objective, width, window, threads):
    search = Search(make_problem(Instance(drawn(80, 10)), objective), threads=threads)
    first = search.evaluate(np.arange(80)[None]).values[0]
    (planner := WidthPlanner(search)).start(window)
    outcome = Beam(search).run(path(search), width, window, planner)
    assert (np.sort(outcome.sequences) == np.arange(80)).all() and not outcome.exhaustive
    assert search.evaluate(outcome.sequences).values.min() < 0.93 * first


@pytest.mark.parametrize("machines", [1, 2, 9])
@pytest.mark.parametrize("top", [3, 10**9])
def test_the_bound_from_positions_never_passes_the_optimum(machines, top):
    for seed in range(6):
        problem = model.random_problem(2 + seed % 4, machines, seed, "flowtime", top=top)
        ascent = AssignmentBound(problem)
        assert max(ascent.step() for _ in range(30)) <= model.optimum(problem)


@pytest.mark.slow_except("1")
@pytest.mark.parametrize("seed", range(4))
def test_the_assignment_bound_is_valid_and_beats_the_single_machines(seed):
    dates = {"release": np.arange(7) * seed + seed, "weights": [1 + seed] * 7}
    problem = make_problem(Instance(drawn(7, 5, seed), **dates), "flowtime")
    ascent = AssignmentBound(problem)
    assert 0.8 * model.optimum(problem) < max(ascent.step() for _ in range(50)) <= model.optimum(problem)
    large = make_problem(Instance(drawn(40, 10, seed)), "flowtime")
    ascent = AssignmentBound(large)
    assert max(ascent.step() for _ in range(50)) > 1.06 * lower_bound(large.goal, large)


def test_tardiness_has_a_bound_if_the_jobs_cannot_all_be_on_time():
    """Each job alone is on time, and so are the shortest times under the earliest due dates."""
    problem = make_problem(Instance([[5], [5], [1]], due=[9, 9, 50]), "tardiness")
    assert lower_bound(problem.goal, problem) == model.optimum(problem) == 1


def test_a_job_that_is_due_sooner_has_the_higher_price():
    problem = make_problem(Instance([[10, 10]] * 6, due=[20, 30, 40, 500, 500, 500]), "tardiness")
    prices = TardinessPrices(Schedule(problem, range(6)), problem.due_dates, 10).prices(4)
    assert all(earlier > later for earlier, later in itertools.pairwise(prices[:4]))


def test_a_job_that_fits_no_other_has_the_highest_price():
    problem = make_problem(Instance([[10, 10, 10]] * 5 + [[1, 60, 1]]), "makespan", make_line(Blocking()))
    assert idle_prices(Schedule(problem, range(6)), 10).argmax() == 5
