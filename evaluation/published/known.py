"""Best known values of public benchmarks. They are for reporting: no search may read them.

An instance is recognised by a hash of its numbers, whatever its name or file. Lower values may exist.
"""

import csv
from functools import cache
from pathlib import Path

from flowshop.evaluation.instance import fingerprint
from flowshop.evaluation.line import Changeovers
from flowshop.evaluation.problem import Problem

# The keys of the `source` column in known.csv. In brackets, the GitHub repository it came from.
# The instances are by Taillard 1993 (ta), Carlier 1978 (car), Heller 1960 (hel), Reeves 1995 (reC),
# Vallada, Ruiz and Framinan 2015 (VFR), Ruiz, Maroto and Alcaraz 2005 (SDST), and Vallada, Ruiz and
# Minella 2008 (I_). The I_ instances were matched to their names by position and due date statistics.
CREDITS = {
    "taillard": "Taillard's table of bounds (lucasmpavelski/FlowshopSolveR)",
    "gmys22": "Gmys 2022 (Guillaume-Helbecque/P3D-DFS)",
    "gmys20": "Gmys et al. 2020 (librallu/dogs-pfsp)",
    "pan": "Pan and Ruiz's table (mrpritt/NPFS-Csum)",
    "libralesso": "Libralesso, Focke, Secardin and Jost 2022 (librallu/dogs-pfsp)",
    "igrms": "The IGrms column of librallu/dogs-pfsp, with its rows realigned",
    "vallada": "Vallada, Ruiz and Framinan 2015 (jangmys/pbb)",
    "naderi": "Naderi, Ruiz and Roshanaei 2023 (PyJobShop/Experiments)",
    "teixeira": "Teixeira 2025, HyPRR (fontanf/shopschedulingsolver)",
    "shao": "Shao 2019, DIWO (fontanf/shopschedulingsolver)",
    "ribas": "Ribas 2011, IG (fontanf/shopschedulingsolver)",
    "fontan": "The tables of fontanf/shopschedulingsolver",
    "proven": "Proven optimal by branch and bound",
    "second-hand": (
        "SECOND-HAND: Zenodo record 17028980 as quoted by TimefoldAI/timefold-solver-benchmarks, without "
        "sequences. Gmys 2022 has 6173, 6285, 6331, 6372 and 6247 for ta081, ta085, ta086, ta088 and ta089"
    ),
    "unconfirmed": "UNCONFIRMED: the customary value in the literature, with no source or sequence seen",
}


def best_known(problem: Problem) -> int | None:
    """The lowest published value, in the user's unit, where the problem is exactly a benchmark's."""
    instance, changeovers = problem.instance, problem.line.get(Changeovers)
    variant, *others = [rule.benchmark() for rule in problem.line] or ["plain"]
    if variant is None or others or (instance.weights is not None and (instance.weights != 1).any()):
        return None
    numbers = [instance.times, *[instance.due] * problem.goal.needs_due_dates]
    if changeovers:
        whole, rest = divmod(changeovers.times, 10**problem.decimals)
        numbers.append(None if rest.any() else whole)
    return _values().get((fingerprint(*numbers), variant, problem.objective))


@cache
def _values() -> dict[tuple[str, str, str], int]:
    rows = csv.DictReader(Path(__file__).with_name("known.csv").read_text("utf-8").splitlines())
    return {(row["hash"], row["variant"], row["objective"]): int(row["value"]) for row in rows}
