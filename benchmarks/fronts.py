"""The front of makespan and flowtime, beside NSGA-II's and beside runs on one objective.

python benchmarks/fronts.py [SEED]    (after pip install pymoo)

All runs have one thread. A hypervolume is a share of the box from the best values that any run found to a
tenth of their span beyond the worst. Exits with 1 if a target is missed.
"""

import sys
from typing import Any

import moocore
import numpy as np
from libraries import Times, score

from flowshop.evaluation import Instance, load_instance
from flowshop.pipelines import solve

SIZES, OBJECTIVES = ("50x10", "100x20", "200x20"), ("makespan", "flowtime")
QUIET = ("threads=1", "tracking.enabled=false", "stop.preset=false")


def ours(instance: Instance, algorithm: str, seconds: float) -> Any:
    """Return the values of the front that one of our presets finds, with a row for each point."""
    settings = (f"objective=[{','.join(OBJECTIVES)}]", f"algorithm={algorithm}", f"stop.seconds={seconds}")
    return np.array([point["values"] for point in solve(instance, *settings, *QUIET).front or []])


def pymoo(times: Times, seconds: float) -> Any:
    """Return the values of the front that pymoo's NSGA-II finds."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    class FlowShop(Problem):
        def _evaluate(self, orders: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = np.column_stack([score(times, orders.astype(int), each) for each in OBJECTIVES])

    problem = FlowShop(n_var=len(times), n_obj=2, xl=0, xu=len(times) - 1, vtype=int)
    genetic = NSGA2(
        100, PermutationRandomSampling(), crossover=OrderCrossover(), mutation=InversionMutation()
    )
    return minimize(problem, genetic, TimeBasedTermination(seconds), seed=0).F


def main() -> None:
    """Print the table of hypervolumes, and exit with 1 if a target is missed."""
    print("| Size | auto, 1 s | auto, 10 s | nsga2, 30 s | pymoo, 30 s | Makespan end | Flowtime end |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    missed = False
    for size in SIZES:
        shop = load_instance(f"random:{size}:{sys.argv[1] if sys.argv[1:] else 0}")
        fronts = [
            ours(shop, "auto", 1),
            ours(shop, "auto", 10),
            ours(shop, "nsga2", 30),
            pymoo(shop.times, 30),
        ]
        best, worst = np.vstack(fronts).min(axis=0), np.vstack(fronts).max(axis=0)
        volumes = [moocore.hypervolume((each - best) / (1.1 * (worst - best)), ref=[1, 1]) for each in fronts]
        alone = [solve(shop, f"objective={each}", "stop.seconds=10", *QUIET).value for each in OBJECTIVES]
        ends = 100 * (fronts[1].min(axis=0) / alone - 1)
        cells = [*(f"{each:.3f}" for each in volumes), *(f"{each:+.2f} %" for each in ends)]
        print(f"| {size.replace('x', '×')} | {' | '.join(cells)} |", flush=True)
        missed |= volumes[0] <= max(volumes[2:]) or ends.max() > 0.5
    sys.exit(int(missed))


if __name__ == "__main__":
    main()
