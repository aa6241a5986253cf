"""The rules of a shop, as data. docs/architecture.md lists what else a new rule needs."""

from flowshop.evaluation.model.rules.base import Rule
from flowshop.evaluation.model.rules.line import Blocking, Changeovers, Release, Waiting
from flowshop.evaluation.model.rules.plant import (
    Alternatives,
    NoIdle,
    Parallel,
    Shifts,
    Skip,
    Transport,
    Uninterruptible,
)

__all__ = [
    "RULES",
    "Alternatives",
    "Blocking",
    "Changeovers",
    "NoIdle",
    "Parallel",
    "Release",
    "Rule",
    "Shifts",
    "Skip",
    "Transport",
    "Uninterruptible",
    "Waiting",
]

# By their numbers, which is the order in which they are applied and hashed.
RULES: tuple[type[Rule], ...] = (
    Release,
    Waiting,
    Blocking,
    Changeovers,
    Skip,
    Alternatives,
    Parallel,
    Transport,
    Shifts,
    Uninterruptible,
    NoIdle,
)
