"""The plants' kernels, timetables, checks and bounds against the model in plants.py."""

import random

import numpy as np
import plants
import pytest

from flowshop.evaluation import InputError
from flowshop.evaluation.bounds import lower_bound
from flowshop.evaluation.check.plant import check
from flowshop.evaluation.compiler.decorators import interpreted
from flowshop.evaluation.model.solution import JOB, MACHINE, ORDER
from flowshop.evaluation.plant.mirror import has_mirror, mirror, unmirrored
from flowshop.evaluation.plant.placing import make_table
from flowshop.evaluation.plant.scoring import decode
from flowshop.evaluation.plant.timetable import timetable
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.search.scorer import Scorer

pytestmark = [pytest.mark.filterwarnings("ignore:A time of 0"), pytest.mark.usefixtures("hourly_ticks")]


def shops(seeds, rules=None, **size):
    """Without the few in which waiting limits and shifts leave a job no way."""
    for seed in seeds:
        shop = plants.random_shop(seed, rules, **size)
        try:
            shop.problem()
        except InputError as error:
            assert "no way through the shifts" in str(error)
        else:
            yield shop, random.Random(seed)


def objectives(shop):
    return plants.OBJECTIVES[: None if shop.setups else -1]


@pytest.mark.slow_except("0")
@pytest.mark.parametrize("first", range(0, 400, 100))
def test_a_sequence_gives_the_models_schedule_and_values(first):
    for shop, draw in shops(range(first, first + 100), jobs=6, stages=3):
        order, name = draw.sample(shop.jobs, 6), draw.choice(objectives(shop))
        problem = shop.problem(name)
        schedule = Schedule(problem, order)
        lists = plants.lists_of(schedule)
        if not shop.settings.keys() & {"blocking", "max_wait"}:
            assert lists == shop.dispatch(order)
        assert plants.times_of(schedule) == shop.retime(lists)
        value = Scorer(problem)(np.array([order]))[0]
        assert problem.value(value) == schedule.value(problem.goal) == shop.values(lists)[name]
        assert lower_bound(problem.goal, problem) <= value and schedule.end.max() <= problem.horizon
        table = make_table(problem.plant)
        interpreted(decode)(problem.plant, table, np.array(order, JOB))
        assert plants.times_of(Schedule(problem, order, table.solution)) == plants.times_of(schedule)


def test_under_blocking_identical_machines_serve_as_the_jobs_arrive():
    for shop, draw in shops(range(60), ["parallel", "blocking"], jobs=7, stages=3, least=1):
        order = draw.sample(shop.jobs, 7)
        queues, holders, ends, starts = [list(order), [], []], {}, {}, {}
        for tick in range(200):
            for stage in (2, 1, 0):
                for machine, job in list(holders.items()):
                    if shop.machines[machine][0] == 2 and ends[job, 2] <= tick:
                        del holders[machine]
                queues[stage] += [job for job in order if ends.get((job, stage - 1)) == tick]
                for machine, (at, _) in enumerate(shop.machines):
                    if at == stage and machine not in holders and queues[stage]:
                        job = queues[stage].pop(0)
                        holders = {key: each for key, each in holders.items() if each != job} | {machine: job}
                        starts[job, stage], ends[job, stage] = tick, tick + shop.time(job, machine)
        assert plants.times_of(Schedule(shop.problem(), order)) == {x: (starts[x], ends[x]) for x in starts}


@pytest.mark.parametrize(("jobs", "scale"), [(1, 1), (2, 1), (9, 1), (40, 1), (40, 5000)])
def test_the_lanes_give_what_one_at_a_time_gives(jobs, scale):
    in_lanes = 0
    for seed in range(12):
        rules = ["parallel", *(rule for at, rule in enumerate(["transport", "release"]) if seed >> at & 1)]
        shop = plants.random_shop(seed, rules, jobs=jobs, stages=4, least=1)
        shop.times = [[time * scale for time in row] for row in shop.times]
        problem = shop.problem(plants.OBJECTIVES[seed % 5])
        score, orders = Scorer(problem), problem.random_orders(43)
        in_lanes += len(score._context.evaluator.workspace.decoder.counts) > 0
        assert score(orders).tolist() == [score(order[None])[0] for order in orders]
    assert in_lanes >= 6


@pytest.mark.slow
def test_no_schedule_beats_a_lower_bound():
    for shop, _ in shops(range(1000, 1050)):
        optima = shop.optima()
        for name in objectives(shop):
            problem = shop.problem(name)
            assert problem.value(lower_bound(problem.goal, problem)) <= optima[name]


def test_a_mirrored_schedule_turned_round_has_the_same_peak():
    rules = ["parallel", "alternatives", "skip", "transport", "setups", "release"]
    for shop, draw in shops(range(40), rules, jobs=6, stages=4):
        problem = shop.problem(draw.choice(["makespan", "max_lateness"]))
        assert has_mirror(problem.line, problem.coefficients())
        plant, coefficients = mirror(problem.plant, problem.coefficients())
        table = timetable(plant, np.arange(6))
        assert Schedule(problem, range(6), unmirrored(plant, table.solution)).measure() == coefficients.of(
            table.ready[-1]
        )


@pytest.mark.slow
def test_the_check_catches_every_operation_that_is_moved_earlier():
    """Every operation is as early as it can be, so each that is moved a tick earlier must break a rule."""
    caught = set()
    for shop, _ in shops(range(150), jobs=4, stages=3):
        problem = shop.problem()
        table = timetable(problem.plant, np.arange(4))
        machine, turn = table.solution[MACHINE].T, table.solution[ORDER].argsort(axis=1).T
        for job, stage in np.argwhere(machine >= 0):
            start, end = table.start.T.copy(), table.end.T.copy()
            start[job, stage] -= 1
            end[job, stage] -= 1
            with pytest.raises(RuntimeError, match="breaks a rule") as raised:
                check(problem, machine, turn, start, end)
            caught.add(str(raised.value).partition("(")[2].partition(")")[0])
    assert caught >= {
        "its time",
        "one job at a time",
        "release dates",
        "changeovers",
        "transport times",
        "no idle time",
    }
