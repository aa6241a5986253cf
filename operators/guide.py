"""Guides, which say how beam search ranks the nodes of a level.

Each returns a function that is called with a summary of a level, and returns the weights for ranking it.
`engines.tree.weights` describes both.
"""

import math
from collections.abc import Callable

import numpy as np

from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.schedule import Schedule
from flowshop.operators.engines.tree.bounding import FEWER, FRONT, IN_TURN
from flowshop.operators.engines.tree.prices import SIZE_WEIGHT, TardinessPrices, idle_prices
from flowshop.operators.engines.tree.weights import Guide, Level, make_guide
from flowshop.operators.search import Search
from flowshop.operators.search.parameters import Amount, refusing

Guidance = Callable[[Level], Guide]

_PRICED_JOBS = range(3, 1001)  # prices take time and memory for every pair of jobs


def _only_makespan(problem: Problem) -> str | None:
    """Return the reason to refuse a problem with a sum objective."""
    return "it ranks by makespan; guide=path takes any objective" if problem.goal.is_sum else None


def _side(level: Level) -> int:
    """Return where a level branches: first one job at each end, so that all nodes' idle shares compare."""
    return FEWER if level.placed > 2 else 1 - level.placed % 2


def alpha(search: Search, *, weight: Amount = 1) -> Guidance:
    """Rank nodes by the bound, or the cost so far, plus idle time that counts less as the sequence fills.

    With k of n jobs placed: k/n · bound + `weight` · (1 − k/n) · k/m · idle time (Libralesso et al., 2022).
    """
    jobs, machines = search.problem.times.shape
    return lambda level: make_guide(machines, _side(level), idle=weight * (jobs - level.placed) / machines)


@refusing(_only_makespan)
def walpha(search: Search, *, weight: Amount = 1) -> Guidance:
    """Rank nodes by the bound and by W, the sum of the idle shares of each machine's front and tail.

    With k of n jobs placed: k/n · bound + `weight` · (1 − k/n) · W · bound (Libralesso et al., 2022).
    """
    jobs, machines = search.problem.times.shape

    def guide(level: Level) -> Guide:
        bound = float((level.front + level.remaining + level.tail).max())
        return make_guide(machines, _side(level), ratio=weight * bound * (jobs - level.placed) / level.placed)

    return guide


@refusing(_only_makespan)
def gap(search: Search) -> Guidance:
    """Rank nodes by the bound, and break ties by W as in `walpha` (Libralesso et al., 2022).

    It is strong where jobs far outnumber machines, since the bound is then close to the optimum.
    """
    machines = search.problem.machines
    return lambda level: make_guide(machines, _side(level), ratio=0.5 / machines)


def path(
    search: Search, *, weight: Amount = 1, strain: Amount = 1, ambition: Amount = 0.3, jitter: Amount = 0.1
) -> Guidance:
    """Weigh each machine's idle time and work by the chance that the critical path will run through it.

    For makespan, jobs are added at the two ends in turn. Each pass has a target: a random value up to
    `ambition` mean processing times below the best so far. `strain` penalises nodes in which a machine's
    bound comes close to that target. Each pass scales `weight` and `strain` by a random factor of about 1 ±
    `jitter`. For tardiness and under blocking, a node also pays a price for each job that it leaves for
    later. The constants were fitted on generated instances.
    """
    problem = search.problem
    spread = max(float(problem.times.std()), 0.05 * float(problem.times.mean()), 0.5)
    coupling = problem.line.coupling(float(problem.times.mean()))
    factors = np.ones(2)
    ambition_share = 0.0
    deadlines = problem.goal.deadlines(problem)
    tardiness: TardinessPrices | None = None
    prices = np.zeros(0)

    def guide(level: Level) -> Guide:
        nonlocal factors, ambition_share, tardiness, prices
        if level.placed == 1:
            factors = search.random.lognormal(0, jitter, 2)
            ambition_share = search.random.random()
            if deadlines is not None:
                tardiness = TardinessPrices(
                    Schedule(problem, search.best), deadlines, factors[1] * level.mean_time + 1
                )
            elif coupling and not problem.goal.is_sum and problem.jobs in _PRICED_JOBS:
                prices = 0.7 * factors[1] * idle_prices(Schedule(problem, search.best), spread)
        if tardiness:
            return _for_deadlines(problem, level, spread, weight * factors[0], tardiness)
        if problem.goal.is_sum:
            return _for_sums(problem, level, spread, weight * factors[0])
        weights = _for_makespan(problem, level, spread, weight * factors[0], strain * factors[1])
        # The more a rule such as blocking ties the machines together, the more evenly their idle time counts.
        even = coupling * weight * factors[0] * 14 * (1 - level.placed / problem.jobs) / problem.machines
        return weights._replace(
            idle=np.asarray((1 - coupling) * weights.idle + even, np.float32),
            work=np.asarray((1 - coupling) * weights.work, np.float32),
            strain=(1 - coupling) * weights.strain,
            prices=np.asarray(even * prices, np.float32),
            ambition=int(ambition_share * min(ambition * level.mean_time, level.room - 1)),
        )

    return guide


def _for_makespan(problem: Problem, level: Level, spread: float, weight: float, strain: float) -> Guide:
    """Return weights from a model of the critical path through the unplaced jobs.

    The path leaves the front on one machine, runs along the same or a later one, and enters the tail on a
    third. `leaves`, `runs` and `enters` are the chances of each machine for these three roles.
    """
    jobs, machines = problem.times.shape
    jobs_left = jobs - level.placed + 1
    line_length = max(machines / 20, 1)
    descent = np.arange(machines) * (1.05 * level.mean_time + 0.4 * spread * (jobs_left / machines) ** 0.5)
    near = spread * (0.8 * jobs_left**0.5 + 0.23)
    far = spread * 1.05 * line_length**0.7 * (jobs_left**0.5 + 1)
    leaves = _softmax((level.front - descent) / near)
    enters = _softmax((level.tail + descent) / near)
    left_by = leaves.cumsum()
    entered_from = _suffix_sums(enters)
    runs = _softmax((0.36 * line_length**0.4 * near * np.log(left_by * entered_from) + level.remaining) / far)
    crossings = np.array([leaves * _suffix_sums(runs / left_by), enters * (runs / entered_from).cumsum()])
    # A wide beam on few jobs can afford to be greedier about idle time, and to take more risks with room.
    greed = min(max(100 / jobs, 1), 2) ** (min(max(math.log(level.width / 10_000, 6), 0), 1) / line_length**2)
    weight *= 4 * greed**0.9 * line_length**1.9 * (2 * jobs_left / jobs) ** (0.38 / line_length)
    work = 0.39 * weight * (crossings - 1.32 * runs)
    cushion = 0.4 * spread * line_length**0.55 / greed**0.3
    strain *= 4.6 / line_length / greed**0.9 * cushion**2
    return make_guide(machines, IN_TURN, weight * crossings, work, strain=strain, cushion=cushion)


def _for_sums(problem: Problem, level: Level, spread: float, weight: float) -> Guide:
    """Return weights for a sum objective.

    Time lost on a machine delays every unplaced job, and the more surely, the more work the machine has left.
    """
    jobs, machines = problem.times.shape
    jobs_left = jobs - level.placed
    early = (0.6 + 0.55 * jobs_left / jobs) * np.linspace(0.5, -0.5, machines)
    load = level.remaining / (spread * (jobs_left + 1) ** 0.5)
    idle = 1.2 * (jobs_left / jobs + 0.02) ** 0.19 * (_softmax(early + 0.63 * load) + 0.36 * _softmax(early))
    # Sparing one machine makes it the bottleneck in the end, so the longer the sequence, the more even these.
    uneven = 0.11 * min((400 / jobs) ** 2, 1)
    work = uneven * _softmax(early + 0.21 * load) + (0.14 - uneven) / machines
    delayed = weight * problem.goal.delay_cost(problem, jobs_left)
    return make_guide(machines, FRONT, delayed * idle, delayed * work)


def _for_deadlines(
    problem: Problem, level: Level, spread: float, weight: float, tardiness: TardinessPrices
) -> Guide:
    """Return weights as for sums, but a delay costs only for the late jobs, and each job has a price."""
    position = min(level.placed, problem.jobs - 1)
    pressure = tardiness.pressure[position]
    usual = problem.goal.delay_cost(problem, problem.jobs - level.placed)
    idle = _for_sums(problem, level, spread, 0.6 * weight * pressure / (usual or 1)).idle
    return make_guide(
        problem.machines,
        FRONT,
        idle,
        SIZE_WEIGHT * pressure / problem.machines,
        prices=tardiness.prices(position),
    )


def _softmax(logits: np.ndarray) -> np.ndarray:
    weights: np.ndarray = np.exp(np.maximum(logits - logits.max(), -200))
    weights /= weights.sum()
    return weights


def _suffix_sums(values: np.ndarray) -> np.ndarray:
    sums: np.ndarray = values[::-1].cumsum()
    return sums[::-1]
