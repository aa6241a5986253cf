"""Moves of operations under a peak, such as makespan, each judged in constant time.

Every path through a schedule crosses each stage once, so with the other stages fixed, one stage's moves are
judged exactly by the heads that reach it and the tails that leave it. The longest path is softened to the sum
of exp(length / softness) over all paths. That sum also falls when a path that is nearly critical shortens,
and it is linear in each head and tail. A pass goes through each stage in order of time, tries moves among the
next operations of two machines, and fixes one. It leaves the tails for the next pass, which runs backwards.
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
    """One direction, with stages and machines in its own order. One job past the last means none."""

    plant: Plant
    deliveries: Ticks
    weights: Reals  # [machine, job]; infinite where the job cannot go
    lags: Reals  # [stage, job]
    sources: Reals  # by job
    solution: Solution  # of its last pass


class Chains(NamedTuple):
    """Indexed forwards. Each machine's jobs are linked in the direction of the next pass."""

    firsts: Ticks  # [way, machine in its order]
    nexts: Ticks  # [stage, job]
    tails: Reals  # [stage, job]: the paths from its start on
    heads: Reals  # by job: the paths that reach it at this stage
    leaving: Reals  # and those that leave it for later stages
    ready: Ticks
    fronts: Reals  # by machine: the paths to the end of its last job
    free: Ticks
    fixed: Ticks  # that job
    allowances: Reals


class _Here(NamedTuple):
    """The stage that a pass is at. With pointers for its arrays, a pass takes half the time."""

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
    """There and back, until one beats `best`. Returns how many were made, and the last one's peak."""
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
    """The stage's operations, earliest first. `ready` and `free` have the true times."""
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
    return float(here.weights[machine * (here.none + 1) + job])


@inline
def _group(plant: Plant, job: int) -> int:
    return int(plant.groups[job] if job < len(plant.groups) else plant.setups.shape[1] - 1)


@inline
def _link(plant: Plant, links: Reals | None, machine: int, job: int, later: int) -> float:
    if links is None:
        return 1.0
    return float(links[plant.tables[machine], _group(plant, job), _group(plant, later)])


@inline
def _tail(here: _Here, links: Reals | None, machine: int, job: int, later: int, rest: float) -> float:
    """Of a job that stands before `later`, whose tail is `rest`."""
    along = _link(here.plant, links, machine, job, later) * rest
    return float(_weight(here, machine, job) * (here.leaving[job] + along))


@inline
def _into(here: _Here, links: Reals | None, machine: int, job: int, tail: float) -> float:
    """The paths from a machine's front through the job that comes next."""
    link = _link(here.plant, links, machine, here.fixed[machine], job)
    return float(here.fronts[machine] * link * tail)


@inline
def _both(here: _Here, links: Reals | None, machine: int, job: int, other: int, rival: int) -> float:
    return _into(here, links, machine, job, here.tails[job]) + _into(
        here, links, other, rival, here.tails[rival]
    )


@inline
def _try_moves(
    context: Context, here: _Here, links: Reals | None, low: int, high: int, own: int, temperature: float
) -> int:
    """With one other of the machines from `low` to `high`. Returns the one whose next job is to be fixed."""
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
    """Two machines of one kind trade all the jobs that they have left."""
    job, rival = here.firsts[own], here.firsts[other]
    if _both(here, links, own, rival, other, job) - _both(here, links, own, job, other, rival) < allowance:
        here.firsts[own], here.firsts[other] = rival, job


@inline
def _swap(here: _Here, links: Reals | None, own: int, other: int, allowance: float) -> None:
    """Or only their next jobs."""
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
    """One machine's next job becomes the other's."""
    firsts, tails, nexts = here.firsts, here.tails, here.nexts
    job, rival = firsts[giver], firsts[taker]
    after, gone = nexts[job], _tail(here, links, taker, job, rival, tails[rival])
    change = _into(here, links, giver, after, tails[after]) + _into(here, links, taker, job, gone)
    change += here.heads[job] * (gone - tails[job])
    if change - _both(here, links, giver, job, taker, rival) < allowance:
        firsts[giver], firsts[taker], nexts[job], tails[job] = after, job, rival, gone


@inline
def _overtake(here: _Here, links: Reals | None, machine: int, allowance: float) -> None:
    """A machine's next two jobs change places."""
    tails, nexts, heads, job = here.tails, here.nexts, here.heads, here.firsts[machine]
    rival = nexts[job]
    behind = nexts[rival]
    second = _tail(here, links, machine, job, behind, tails[behind])
    first = _tail(here, links, machine, rival, job, second)
    change = _into(here, links, machine, rival, first) - _into(here, links, machine, job, tails[job])
    if change + heads[job] * (second - tails[job]) + heads[rival] * (first - tails[rival]) < allowance:
        here.firsts[machine], nexts[rival], nexts[job] = rival, job, behind
        tails[rival], tails[job] = first, second
