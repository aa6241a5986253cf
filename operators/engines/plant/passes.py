"""Moves of single operations for an objective such as makespan, each evaluated in constant time.

A schedule's value is its longest path. Every path crosses each stage once. So with the other stages fixed, a
move within a stage is evaluated exactly from the *heads*, the paths that reach the stage, and the *tails*,
the paths that leave it.

The longest path is replaced by a soft maximum: the sum of exp(length / softness) over all paths. That sum
also falls when a nearly critical path gets shorter, and it is linear in each head and tail. So all heads,
tails and times here are such exponentials, and are multiplied along a path.

A pass goes through each stage in order of time. At each step it tries moves among the next operations of two
machines, and then fixes one operation. Its heads become the tails of the next pass, which runs backwards.
`links` holds the exponentials of the changeover times, or is None if there are none.
"""

from typing import NamedTuple

from flowshop.evaluation.compiler.decorators import inline, kernel
from flowshop.evaluation.compiler.lanes import Pointer, pointer
from flowshop.evaluation.context import EVALUATIONS, NEVER, Context, halted
from flowshop.evaluation.kernels.random_numbers import random_bits
from flowshop.evaluation.model.numbers import Ticks
from flowshop.evaluation.model.plant import Plant
from flowshop.evaluation.model.solution import MACHINE, ORDER, Solution
from flowshop.operators.engines.plant.annealing import Reals


class Way(NamedTuple):
    """The plant in one direction, with stages and machines in that order. Job number n means no job."""

    plant: Plant
    deliveries: Ticks
    weights: Reals  # [machine, job]: exp(time / softness); infinite where the job cannot go
    lags: Reals  # [stage, job]: the same for the transport times
    sources: Reals  # by job: the same for the release times
    solution: Solution  # the result of the last pass in this direction


class Chains(NamedTuple):
    """The current solution, as a linked list of jobs for each machine, with the state of a pass.

    The lists run in the direction of the next pass. Stages are numbered in the forward direction.
    """

    firsts: Ticks  # [direction, machine in that direction's order]: its first job that is not fixed
    nexts: Ticks  # [stage, job]: the next job on its machine
    tails: Reals  # [stage, job]: the paths from its start on
    heads: Reals  # by job: the paths that reach it at this stage
    leaving: Reals  # by job: the paths that leave it for later stages
    ready: Ticks  # by job: the true time at which it reaches this stage
    fronts: Reals  # by machine: the paths to the end of its last job
    free: Ticks  # by machine: the true time at which its last job ends
    fixed: Ticks  # by machine: its last job
    allowances: Reals  # random thresholds for the Metropolis criterion, at temperature 1


class _Here(NamedTuple):
    """The arrays of the stage that a pass is at. As pointers, they halve the time of a pass."""

    plant: Plant
    none: int
    firsts: Pointer
    nexts: Pointer
    tails: Pointer
    heads: Pointer
    leaving: Pointer
    fronts: Pointer
    fixed: Pointer
    weights: Pointer
    kinds: Pointer
    allowances: Pointer


@kernel
def make_passes(
    context: Context,
    chains: Chains,
    way: Way,
    other: Way,
    links: Reals | None,
    other_links: Reals | None,
    back: int,
    temperature: float,
    passes: int,
    best: int,
) -> tuple[int, int]:
    """Make up to `passes` passes in alternating directions, and stop at one that beats `best`.

    Return how many were made, and the value after the last. `back` is 1 if `way`, the first, runs backwards.
    """
    done = 0
    while True:
        span = _pass(context, chains, way, other.sources, links, back, temperature)
        done, back, way, other, links, other_links = done + 1, 1 - back, other, way, other_links, links
        context.control[EVALUATIONS] += 1
        if span < best or done == passes or halted(context):
            return done, span


@inline
def _pass(
    context: Context,
    chains: Chains,
    way: Way,
    sinks: Reals,
    links: Reals | None,
    back: int,
    temperature: float,
) -> int:
    """Make one pass through all stages, and return the true value of the resulting solution."""
    plant, (stages, jobs), span = way.plant, way.lags.shape, 0
    for job in range(jobs):
        chains.heads[job], chains.ready[job] = way.sources[job], plant.release[job]
    for stage in range(stages):
        row, total, left = stages - 1 - stage if back else stage, 0.0, jobs
        for job in range(jobs):
            onward = plant.onward[stage + 1, job]
            after = (
                sinks[job] if onward == stages else chains.tails[stages - 1 - onward if back else onward, job]
            )
            chains.leaving[job] = way.lags[stage, job] * after
            total += chains.heads[job] * (chains.tails[row, job] if plant.visits[stage, job] else after)
            if not plant.visits[stage, job]:
                left -= 1
                way.solution[ORDER, stage, left], way.solution[MACHINE, stage, job] = job, -1
        here = _Here(
            plant,
            jobs,
            pointer(chains.firsts[back]),
            pointer(chains.nexts[row]),
            pointer(chains.tails[row]),
            pointer(chains.heads),
            pointer(chains.leaving),
            pointer(chains.fronts),
            pointer(chains.fixed),
            pointer(way.weights),
            pointer(plant.kinds),
            pointer(chains.allowances),
        )
        _fix_all(context, chains, way, here, links, stage, left, total * temperature)
        for machine in range(plant.first[stage], plant.first[stage + 1]):
            chains.firsts[1 - back, len(plant.kinds) - 1 - machine] = chains.fixed[machine]
    for job in range(jobs):
        span = max(span, chains.ready[job] + way.deliveries[job])
    return span


@inline
def _fix_all(
    context: Context,
    chains: Chains,
    way: Way,
    here: _Here,
    links: Reals | None,
    stage: int,
    count: int,
    temperature: float,
) -> None:
    """Fix a stage's `count` operations from the earliest on, and try moves before each."""
    plant, firsts, ready, free = way.plant, here.firsts, pointer(chains.ready), pointer(chains.free)
    order, machines = pointer(way.solution[ORDER, stage]), pointer(way.solution[MACHINE, stage])
    times, lags, soft_lags = pointer(plant.times), pointer(plant.lags[stage]), pointer(way.lags[stage])
    low, high = plant.first[stage], plant.first[stage + 1]
    for machine in range(low, high):
        here.fronts[machine], free[machine], here.fixed[machine] = 0.0, 0, here.none
    ready[here.none] = NEVER
    for position in range(count):
        machine, soonest = low, NEVER
        for at in range(low, high):
            start = max(free[at], ready[firsts[at]])
            machine, soonest = machine + (at - machine) * (start < soonest), min(start, soonest)
        if temperature:
            machine = _try_moves(context, here, links, low, high, machine, temperature)
        job, last, start = firsts[machine], here.fixed[machine], free[machine]
        front = (_into(here, links, machine, job, 1.0) + here.heads[job]) * _weight(here, machine, job)
        if links is not None:
            start += plant.setups[plant.tables[machine], _group(plant, last), plant.groups[job]]
        end = max(start, ready[job]) + times[job * len(plant.kinds) + machine]
        firsts[machine], here.nexts[job], here.fixed[machine] = here.nexts[job], last, job
        here.fronts[machine], here.tails[job], here.heads[job] = front, front, front * soft_lags[job]
        free[machine], ready[job], order[position], machines[job] = end, end + lags[job], job, machine


@inline
def _weight(here: _Here, machine: int, job: int) -> float:
    """Return the exponential of a job's processing time on a machine."""
    return float(here.weights[machine * (here.none + 1) + job])


@inline
def _group(plant: Plant, job: int) -> int:
    """Return a job's changeover group, or the last group for job number n, which means no job."""
    return int(plant.groups[job] if job < len(plant.groups) else plant.setups.shape[1] - 1)


@inline
def _link(plant: Plant, links: Reals | None, machine: int, job: int, later: int) -> float:
    """Return the exponential of the changeover time from `job` to `later` on a machine."""
    if links is None:
        return 1.0
    return float(links[plant.tables[machine], _group(plant, job), _group(plant, later)])


@inline
def _tail(here: _Here, links: Reals | None, machine: int, job: int, later: int, rest: float) -> float:
    """Return the tail that `job` would have on a machine before the job `later`, whose tail is `rest`."""
    along = _link(here.plant, links, machine, job, later) * rest
    return float(_weight(here, machine, job) * (here.leaving[job] + along))


@inline
def _into(here: _Here, links: Reals | None, machine: int, job: int, tail: float) -> float:
    """Return the sum of the paths that go from a machine's last fixed job into `job`, which has that tail."""
    link = _link(here.plant, links, machine, here.fixed[machine], job)
    return float(here.fronts[machine] * link * tail)


@inline
def _both(here: _Here, links: Reals | None, machine: int, job: int, other: int, rival: int) -> float:
    """Return the sum of `_into` for `job` next on `machine`, and `rival` next on machine `other`."""
    return _into(here, links, machine, job, here.tails[job]) + _into(
        here, links, other, rival, here.tails[rival]
    )


@inline
def _try_moves(
    context: Context, here: _Here, links: Reals | None, low: int, high: int, own: int, temperature: float
) -> int:
    """Try moves between machine `own` and a random other one of the stage, from `low` to `high`.

    Each move is made if it raises the sum of paths by less than a random allowance. Return the machine whose
    next job is to be fixed.
    """
    draws, allowances, none = random_bits(context), here.allowances, here.none
    other = own + 1 + ((draws & 1023) * (high - low - 1) >> 10)
    other -= (high - low) * (other >= high)
    if other != own:
        if here.kinds[own] == here.kinds[other]:
            _trade(here, links, own, other, temperature * allowances[draws >> 10 & 4095])
        if here.firsts[own] != none and here.firsts[other] != none:
            _swap(here, links, own, other, temperature * allowances[draws >> 20 & 4095])
        giver = other if draws >> 52 else own
        if here.firsts[giver] != none:
            _give(here, links, giver, own + other - giver, temperature * allowances[draws >> 30 & 4095])
    machine = own if here.firsts[own] != none else other
    if here.nexts[here.firsts[machine]] != none:
        _overtake(here, links, machine, temperature * allowances[draws >> 40 & 4095])
    return machine


@inline
def _trade(here: _Here, links: Reals | None, own: int, other: int, allowance: float) -> None:
    """Try to exchange all the remaining jobs of two machines of one kind."""
    job, rival = here.firsts[own], here.firsts[other]
    if _both(here, links, own, rival, other, job) - _both(here, links, own, job, other, rival) < allowance:
        here.firsts[own], here.firsts[other] = rival, job


@inline
def _swap(here: _Here, links: Reals | None, own: int, other: int, allowance: float) -> None:
    """Try to exchange the next jobs of two machines."""
    firsts, tails, nexts, heads = here.firsts, here.tails, here.nexts, here.heads
    job, rival = firsts[own], firsts[other]
    after, behind = nexts[job], nexts[rival]
    gone, come = (
        _tail(here, links, other, job, behind, tails[behind]),
        _tail(here, links, own, rival, after, tails[after]),
    )
    change = _into(here, links, own, rival, come) + _into(here, links, other, job, gone)
    change += heads[job] * (gone - tails[job]) + heads[rival] * (come - tails[rival])
    if change - _both(here, links, own, job, other, rival) < allowance:
        firsts[own], nexts[rival], tails[rival] = rival, after, come
        firsts[other], nexts[job], tails[job] = job, behind, gone


@inline
def _give(here: _Here, links: Reals | None, giver: int, taker: int, allowance: float) -> None:
    """Try to move the next job of machine `giver` in front of the next job of machine `taker`."""
    firsts, tails, nexts = here.firsts, here.tails, here.nexts
    job, rival = firsts[giver], firsts[taker]
    after, gone = nexts[job], _tail(here, links, taker, job, rival, tails[rival])
    change = _into(here, links, giver, after, tails[after]) + _into(here, links, taker, job, gone)
    change += here.heads[job] * (gone - tails[job])
    if change - _both(here, links, giver, job, taker, rival) < allowance:
        firsts[giver], firsts[taker], nexts[job], tails[job] = after, job, rival, gone


@inline
def _overtake(here: _Here, links: Reals | None, machine: int, allowance: float) -> None:
    """Try to exchange a machine's next two jobs."""
    tails, nexts, heads, job = here.tails, here.nexts, here.heads, here.firsts[machine]
    rival = nexts[job]
    behind = nexts[rival]
    second = _tail(here, links, machine, job, behind, tails[behind])
    first = _tail(here, links, machine, rival, job, second)
    change = _into(here, links, machine, rival, first) - _into(here, links, machine, job, tails[job])
    if change + heads[job] * (second - tails[job]) + heads[rival] * (first - tails[rival]) < allowance:
        here.firsts[machine], nexts[rival], nexts[job] = rival, job, behind
        tails[rival], tails[job] = first, second
