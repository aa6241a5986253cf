"""Time the genetic presets: beside plain DEAP, Python's share of a run, and the papers' own run times.

python benchmarks/genetic.py [INSTANCES]

The last table averages the first INSTANCES of Taillard's ten 100×20 instances: by default 1, in a few
minutes. All times are CPU seconds on one thread, with the kernels compiled beforehand.
"""

import random
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from deap import algorithms, base, creator, tools
from numba.core.dispatcher import Dispatcher

from flowshop.evaluation import load_instance
from flowshop.operators.search import Search
from flowshop.operators.search.population_statistics import PopulationStatistics
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.running.plan import make_plan

POPULATION = 200
# The length of each preset's runs in `statistics_cost`.
STATISTICS_EVALUATIONS = {"cga": 100_000, "gah_cds": 50_000, "hga": 6_000_000}
# The seconds that the papers report at 100×20.
PAPERS = {"hga": 2015, "dga_gai": 7281, "dga_gas": 5806, "dga_gasi": 7467, "dga_gais": 7487}


def run(instance: str, *overrides: str, tracked: bool = False) -> tuple[Search, float]:
    """Return a finished search and its CPU seconds. With `tracked`, it takes population statistics."""
    plan = make_plan(compose([f"instance={instance}", *overrides]))
    search = Search(plan.problem, plan.algorithm.stop, size=plan.algorithm.size)
    search.statistics = PopulationStatistics(search) if tracked else None
    began = time.process_time()
    for _ in plan.algorithm.steps(search):
        pass
    return search, time.process_time() - began


def plain_deap(instance: str, generations: int) -> tuple[int, float]:
    """Run `cga` as a user of DEAP would write it, and return its evaluations and seconds."""
    times = load_instance(instance).times.tolist()
    jobs = len(times)
    creator.create("Cost", base.Fitness, weights=(-1.0,))
    creator.create("Individual", list, fitness=creator.Cost)

    def flowtime(order: list[int]) -> tuple[int]:
        front, total = [0] * len(times[0]), 0
        for job in order:
            end = 0
            for machine, duration in enumerate(times[job]):
                free = front[machine]
                front[machine] = end = (end if end > free else free) + duration
            total += end
        return (total,)

    def two_point(first: list[int], second: list[int]) -> tuple[list[int], list[int]]:
        start, end = sorted(random.sample(range(jobs + 1), 2))
        middles = set(first[start:end]), set(second[start:end])
        first[start:end], second[start:end] = (
            [job for job in second if job in middles[0]],
            [job for job in first if job in middles[1]],
        )
        return first, second

    def shift(order: list[int]) -> tuple[list[int]]:
        source, target = random.sample(range(jobs), 2)
        order.insert(target, order.pop(source))
        return (order,)

    toolbox = base.Toolbox()
    toolbox.register("mate", two_point)
    toolbox.register("mutate", shift)
    random.seed(0)
    began = time.process_time()
    population = [creator.Individual(random.sample(range(jobs), jobs)) for _ in range(POPULATION)]
    for member in population:
        member.fitness.values = flowtime(member)
    for _ in range(generations):
        children = algorithms.varAnd(tools.selRandom(population, POPULATION), toolbox, 0.8, 0.02)
        for child in children:  # every child, as `cga` does, so that evaluations count alike
            child.fitness.values = flowtime(child)
        distinct = {tuple(member): member for member in population + children}
        population = tools.selBest(list(distinct.values()), POPULATION)
    return POPULATION * (generations + 1), time.process_time() - began


@contextmanager
def kernel_clock() -> Iterator[list[float]]:
    """Yield a list whose one item adds up the seconds spent in kernels. They must be compiled by now."""
    spent = [0.0]

    def timed(function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            began = time.process_time()
            result = function(*arguments)
            spent[0] += time.process_time() - began
            return result

        return call

    modules = [vars(module) for name, module in sys.modules.items() if name.startswith("flowshop.")]
    kernels = [(names, key, each) for names in modules for key, each in names.items() if is_kernel(each)]
    for names, key, each in kernels:
        names[key] = timed(each)
    yield spent
    for names, key, each in kernels:
        names[key] = each


def is_kernel(value: object) -> bool:
    """Return whether a value is a function compiled by numba."""
    return isinstance(value, Dispatcher)


def statistics_cost(preset: str) -> str:
    """Return the table's row for the time that population statistics add to a preset.

    Runs with and without them alternate. A second series without them shows the noise.
    """
    rules = f"algorithm={preset}", "stop.preset=false", f"stop.evaluations={STATISTICS_EVALUATIONS[preset]}"
    rounds = [[run("ta051", *rules, tracked=each)[1] for each in (False, True, False)] for _ in range(21)]
    cost, noise = (100 * statistics.median(each[at] / each[0] - 1 for each in rounds) for at in (1, 2))
    return f"| `{preset}` | {rounds[-1][0]:.2f} | {cost:+.1f} % | {noise:+.1f} % |"


def main(instances: int) -> None:
    """Print the four tables. The last averages this many instances."""
    for preset in ("cga", "hga", "dga_gais"):
        run("ta011", f"algorithm={preset}")

    print("| `cga`, ta081, population 200 | Evaluations a second | Times faster |\n|---|---|---|")
    evaluations, seconds = plain_deap("ta081", 100)
    slow = evaluations / seconds
    rules = (f"population={POPULATION}", "stop.stall=null", "stop.iterations=5000")
    search, seconds = run("ta081", "algorithm=cga", *rules)
    fast = search.counters.evaluations / seconds
    print(f"| plain DEAP | {slow:,.0f} | |\n| flowshop | {fast:,.0f} | {fast / slow:.0f} |\n")

    print("| ta051 | Seconds | Outside the kernels: Python and NumPy |\n|---|---|---|")
    for preset in ("hga", "dga_gais"):
        with kernel_clock() as spent:
            _, seconds = run("ta051", f"algorithm={preset}")
        print(f"| `{preset}` | {seconds:.2f} | {100 * (1 - spent[0] / seconds):.1f} % |", flush=True)

    print("\n| ta051 | Seconds | Population statistics add | Noise |\n|---|---|---|---|")
    print(*map(statistics_cost, STATISTICS_EVALUATIONS), sep="\n", flush=True)

    print("\n| 100×20 | Seconds | The paper's | Times less | Evaluations a second |\n|---|---|---|---|---|")
    for preset, paper in PAPERS.items():
        runs = [run(f"ta{81 + number:03}", f"algorithm={preset}") for number in range(instances)]
        seconds = sum(seconds for _, seconds in runs) / instances
        rate = sum(search.counters.evaluations for search, _ in runs) / instances / seconds
        print(f"| `{preset}` | {seconds:.1f} | {paper:,} | {paper / seconds:.0f} | {rate:,.0f} |", flush=True)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"\nPeak memory: {peak:.0f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
