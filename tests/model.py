"""The line's rules in plain Python, solved by relaxing the raw constraints: the judge of all fast code."""

import itertools
import operator

import numpy as np
from hypothesis import strategies

from flowshop.evaluation import Instance
from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.rules import Blocking, Changeovers, Waiting
from flowshop.evaluation.problem import make_problem

RULES = ("waits", "no_wait", "blocking", "setups", "release", "weights")
EVERYTHING = {
    "makespan": 7,
    "flowtime": 1,
    "tardiness": 2,
    "late_jobs": 30,
    "max_lateness": 3,
    "changeover": 0.5,
}
OBJECTIVES = [*EVERYTHING, EVERYTHING, {"makespan": 5, "flowtime": 1}, {"max_lateness": 2, "late_jobs": 9}]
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
    return sum(factor * _value(problem, part.name, order) for part, factor in problem.goal.factors().items())


def _value(problem, name, order):
    done, weights, due = (
        dict(zip(order, completions(problem, order), strict=True)),
        problem.weights,
        problem.due,
    )
    if name == "makespan":
        return max(done.values())
    if name == "max_lateness":  # a search counts it from the last due date
        return int(max(end - due[job] for job, end in done.items()) + due.max())
    if name == "late_jobs":
        return sum(int(weights[job]) for job, end in done.items() if end > due[job])
    if name == "changeover":
        rule = problem.line.get(Changeovers)
        return sum(
            int(rule.times[machine % len(rule.times), rule.groups[before], rule.groups[after]])
            for before, after in itertools.pairwise(order)
            for machine in range(problem.machines)
        )
    since = {"flowtime": problem.release, "tardiness": due}[name]
    return sum(int(weights[job]) * max(0, end - int(since[job])) for job, end in done.items())


def front(problem):
    """The values that no order's dominate, in rising order."""
    aims = [problem.only(goal) for goal in problem.goals]
    orders = itertools.permutations(range(problem.jobs))
    return undominated({tuple(value(aim, order) for aim in aims) for order in orders})


def undominated(points):
    points = sorted(set(points))
    return [x for at, x in enumerate(points) if not any(all(map(operator.le, y, x)) for y in points[:at])]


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
    line = make_line(
        Waiting(waits) if {"waits", "no_wait"} & set(rules) and machines > 1 else None,
        Blocking() if "blocking" in rules else None,
        Changeovers(times, groups=members) if "setups" in rules or "changeover" in str(objective) else None,
    )
    return make_problem(instance, objective, line)


def problems(most_jobs, most_machines=10, top=30):
    """A hypothesis strategy over sizes, objectives and mixes of rules."""
    return strategies.builds(
        random_problem,
        strategies.integers(1, most_jobs),
        strategies.integers(1, most_machines),
        strategies.integers(0, 10**6),
        strategies.sampled_from(OBJECTIVES),
        strategies.sets(strategies.sampled_from(RULES)),
        strategies.just(top),
    )
