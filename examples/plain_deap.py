"""Run flowshop's operators and evaluator inside DEAP's own eaSimple.

python examples/plain_deap.py
"""

import random

from deap import algorithms, tools

from flowshop.evaluation import load_instance
from flowshop.pipelines.interop import deap_toolbox

random.seed(0)  # eaSimple draws from the global generator
toolbox = deap_toolbox(
    load_instance("ta011"),
    "line.max_wait=50",
    "initialization=random",
    "selection=tournament",
    "crossover=two_point",
    "mutation=single_shift",
)
best = tools.HallOfFame(1)
algorithms.eaSimple(toolbox.population(n=50), toolbox, 0.8, 0.3, ngen=40, halloffame=best, verbose=False)
print("makespan", toolbox.evaluate(best[0])[0], "order", *(job + 1 for job in best[0]))
