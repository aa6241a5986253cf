"""Solve a flow shop the way a user of pymoo, DEAP or PyJobShop would, with the library's usual settings.

python benchmarks/libraries.py pymoo|deap|pyjobshop FILE SECONDS makespan|flowtime

Reads OR-Library's layout, and prints the best order, from 0, if there is one.
"""

import random
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Times = NDArray[np.int64]


def score(times: Times, orders: Any, objective: str) -> Times:
    """Return the value of each order. NumPy works along the jobs, one machine at a time."""
    done = np.zeros(np.shape(orders), np.int64)
    for durations in times.T[:, orders]:
        busy = durations.cumsum(axis=-1)
        done = busy + np.maximum.accumulate(done - busy + durations, axis=-1)
    return done[..., -1] if objective == "makespan" else done.sum(axis=-1)


def pymoo(times: Times, seconds: float, objective: str) -> list[int]:
    """Return the best order that pymoo's genetic algorithm finds."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    class FlowShop(Problem):
        def _evaluate(self, orders: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = score(times, orders.astype(int), objective)

    problem = FlowShop(n_var=len(times), xl=0, xu=len(times) - 1, vtype=int)
    genetic = GA(20, PermutationRandomSampling(), crossover=OrderCrossover(), mutation=InversionMutation())
    return list(minimize(problem, genetic, TimeBasedTermination(seconds), seed=0).X.astype(int))


def deap(times: Times, seconds: float, objective: str) -> list[int]:
    """Return the best order that DEAP's `eaSimple` finds."""
    from deap import algorithms, base, creator, tools

    jobs, ends, fame, toolbox = len(times), time.monotonic() + seconds, tools.HallOfFame(1), base.Toolbox()
    random.seed(0)
    creator.create("Cost", base.Fitness, weights=(-1.0,))
    creator.create("Individual", list, fitness=creator.Cost)
    toolbox.register("evaluate", lambda order: (int(score(times, np.array(order), objective)),))
    toolbox.register("select", tools.selTournament, tournsize=3)
    toolbox.register("mate", tools.cxOrdered)
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=2 / jobs)
    population = [creator.Individual(random.sample(range(jobs), jobs)) for _ in range(100)]
    while time.monotonic() < ends:
        algorithms.eaSimple(population, toolbox, 0.7, 0.2, 1, halloffame=fame, verbose=False)
    return list(fame[0])


def pyjobshop(times: Times, seconds: float, objective: str) -> list[int]:
    """Return the best order that PyJobShop finds with CP-SAT."""
    from pyjobshop import Model

    model = Model()
    machines = [model.add_machine() for _ in times[0]]
    for durations in times.tolist():
        job = model.add_job()
        tasks = [model.add_task(job) for _ in machines]
        for task, machine, duration in zip(tasks, machines, durations, strict=True):
            model.add_mode(task, machine, duration)
        for before, after in pairwise(tasks):
            model.add_end_before_start(before, after)
    for before, after in pairwise(machines):
        model.add_same_sequence(before, after)
    model.set_objective(**{"weight_makespan" if objective == "makespan" else "weight_total_flow_time": 1})
    found = model.solve(time_limit=seconds, display=False, num_workers=1).best
    return list(np.argsort([task.start for task in found.tasks[:: len(machines)]]))


if __name__ == "__main__":
    library, file, limit, goal = sys.argv[1:]
    numbers = np.array(Path(file).read_text().split(), np.int64)
    solver = {"pymoo": pymoo, "deap": deap, "pyjobshop": pyjobshop}[library]
    print(*solver(numbers[3::2].reshape(numbers[:2]), float(limit), goal))
