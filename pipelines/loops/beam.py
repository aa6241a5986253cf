"""Iterative beam search: pass after pass, each wider than the last."""

from typing import Annotated

import numpy as np
from deap.base import Toolbox

from flowshop.operators.parameters import Amount, Count, Probability, Range
from flowshop.operators.search import Search
from flowshop.operators.tree.beam import WIDEST, Beam
from flowshop.operators.tree.pace import Pace
from flowshop.pipelines.loops.base import IDLE, Steps, loop


@loop("initialization", "guide", "local_search", endless=False)
def beam(
    toolbox: Toolbox,
    search: Search,
    *,
    width: Count = 32,
    growth: Annotated[float, Range(1.1, 1000)] = 4,
    ambition: Amount = 0,
    reach: Probability = 1,
    megabytes: Annotated[int, Range(1, 2**20)] = 2000,
) -> Steps:
    """Start at `width` and multiply it by `growth` (Libralesso, Focke, Secardin and Jost, 2022).

    When the time left has no room for two more passes, one pass takes it all. No beam needs more than
    `megabytes`. A pass that drops nothing for lack of room is a proof. An iteration is a pass.
    """
    toolbox.evaluate(toolbox.improve(toolbox.initialize().sequences))
    tree, guidance, pace = Beam(search), toolbox.guide(), Pace(search)
    widest = min(max(megabytes * 10**6 // tree.node_bytes, 1), WIDEST)
    wanted, planned = float(width), 0
    while not search.done():
        affordable = pace.affordable()
        if min(affordable, widest) < max(planned / 4, 1):
            if search.turn_ends == np.inf:
                return
            planned = 0
            yield IDLE
            continue
        last = affordable < wanted * (1 + growth)
        planned = int(min(affordable if last else wanted, widest))
        lower, upper = search.root.lower_bound, search.best_value
        aim = upper - int(min(ambition * search.problem.times.mean(), (1 - reach) * (upper - lower - 1)))
        pace.start()
        outcome = tree.run(
            guidance, upper, aim, min(planned * (1 + last), widest), pace.width, np.zeros(0, int)
        )
        if len(outcome.sequences):
            toolbox.evaluate(toolbox.improve(toolbox.evaluate(outcome.sequences).best().sequences))
        if outcome.exhaustive:
            search.prove(search.best_value)
        search.count()
        wanted = planned * growth
        yield None
