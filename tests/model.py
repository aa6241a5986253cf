"""The line's rules in plain Python, solved by relaxing the raw constraints: the judge of all fast code."""

import itertools

import numpy as np
from hypothesis import strategies

from flowshop.evaluation.instance import Instance
from flowshop.evaluation.line import Blocking, Changeovers, Line, Waiting
from flowshop.evaluation.problem import make_problem

RULES = ("waits", "no_wait", "blocking", "setups", "release", "weights")
RULE_SETS = [(), *[(rule,) for rule in RULES], ("waits", "blocking", "setups", "release", "weights")]


def completions(problem, order):
    times, machines = problem.times.tolist(), problem.machines
    changeovers, waiting = problem.line.get(Changeovers), problem.line.get(Waiting)
    done, previous, left = [], None, [0] * machines
    for job in order:
        start = list(left)
        if changeovers and previous is not None:
            change = changeovers.times[:, changeovers.groups[previous], changeovers.groups[job]].tolist()
            start = [free + change[machine % len(change)] for machine, free in enumerate(left)]
        start[0] = max(start[0], int(problem.release[job]))
        settled = None
        while start != settled:
            settled = list(start)
            for machine in range(machines - 1):
                start[machine + 1] = max(start[machine + 1], start[machine] + times[job][machine])
                if waiting:
                    longest = times[job][machine] + int(waiting.times[job, machine])
                    start[machine] = max(start[machine], start[machine + 1] - longest)
        left = [begin + time for begin, time in zip(start, times[job], strict=True)]
        done.append(left[-1])
        if problem.line.get(Blocking):
            left = [*start[1:], left[-1]]
        previous = job
    return done


def value(problem, order):
    """The objective, in ticks, of an order that may be partial."""
    done = completions(problem, order)
    if problem.objective == "makespan":
        return max(done)
    since = problem.release if problem.objective == "flowtime" else problem.due
    return sum(
        int(problem.weights[job]) * max(0, end - int(since[job]))
        for job, end in zip(order, done, strict=True)
    )


def optimum(problem):
    return min(value(problem, order) for order in itertools.permutations(range(problem.jobs)))


def random_problem(jobs, machines, seed=0, objective="makespan", rules=(), top=30):
    """Times from 0 to `top`, with the named rules."""
    draw = np.random.default_rng(seed).integers
    instance = Instance(
        draw(0, top + 1, (jobs, machines)),
        release=draw(0, top * jobs // 2 + 1, jobs) if "release" in rules else None,
        due=draw(-top, top * (jobs + machines) // 2 + 1, jobs),
        weights=draw(0, 6, jobs) if "weights" in rules else None,
    )
    waits = draw(0, top // 2 + 1, (jobs, machines - 1)) * ("waits" in rules)
    groups = int(draw(1, jobs + 1))
    members, times = draw(0, groups, jobs), draw(0, top, (machines if seed % 2 else 1, groups, groups))
    line = Line(
        Waiting(waits) if {"waits", "no_wait"} & set(rules) and machines > 1 else None,
        Blocking() if "blocking" in rules else None,
        Changeovers(times, groups=members) if "setups" in rules else None,
    )
    return make_problem(instance, objective, line)


def problems(most_jobs, most_machines=10, top=30):
    """A hypothesis strategy over sizes, objectives and mixes of rules."""
    return strategies.builds(
        random_problem,
        strategies.integers(1, most_jobs),
        strategies.integers(1, most_machines),
        strategies.integers(0, 10**6),
        strategies.sampled_from(["makespan", "flowtime", "tardiness"]),
        strategies.sets(strategies.sampled_from(RULES)),
        strategies.just(top),
    )
