"""Best known values of public benchmarks. They are for reporting: no search may read them.

An instance is recognised by a hash of its numbers, whatever its name or file. Lower values may exist.
sources.csv credits each value's source, and docs/input.md the instances. The I_ instances were matched to
their names by position and due date statistics.
"""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from flowshop.evaluation.model.numbers import fingerprint
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.rules import Blocking, Changeovers, Parallel, Rule, Waiting


def best_known(problem: Problem) -> int | None:
    """Return the lowest published value in the user's unit, if the problem is exactly a benchmark's."""
    instance, changeovers = problem.instance, problem.line.get(Changeovers)
    if not problem.goal.built_in:  # a user's own may have any name
        return None
    variant, *others = [_variant(rule) for rule in problem.line] or ["plain"]
    if variant is None or others or (instance.weights is not None and (instance.weights != 1).any()):
        return None
    numbers = [instance.times, *[instance.due] * problem.goal.needs_due_dates]
    if changeovers:
        whole, rest = divmod(changeovers.times * problem.scale.denominator, problem.scale.numerator)
        numbers.append(None if rest.any() else whole)
    return _values().get((fingerprint(*numbers), variant, problem.objective))


def _variant(rule: Rule) -> str | None:
    """Return the variant in known.csv that has this rule alone, if there is one."""
    match rule:
        case Waiting() if rule.no_wait:
            return "no-wait"
        case Blocking():
            return "blocking"
        case Changeovers() if np.array_equal(rule.groups, np.arange(len(rule.groups))):
            return "setups"
        case Parallel():
            return "parallel " + " ".join(map(str, rule.counts))
    return None


@cache
def _values() -> dict[tuple[str, str, str], int]:
    rows = csv.DictReader(Path(__file__).with_name("known.csv").read_text("utf-8").splitlines())
    return {(row["hash"], row["variant"], row["objective"]): int(row["value"]) for row in rows}
