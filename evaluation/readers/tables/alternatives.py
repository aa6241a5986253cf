"""Machines of which each job uses only one: likely the alternatives of a stage."""

import re
from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.readers.cells.headings import numbered_machine
from flowshop.evaluation.readers.cells.measures import bare_name
from flowshop.evaluation.readers.cells.words import words_of

MOST_MACHINES = 6
# The jobs that it takes to rule out an accident: with a shared name, with blanks, and with zeros.
FEWEST_JOBS = 2, 4, 7


def find_either(times: Numbers, blanks: Numbers, names: Sequence[str]) -> list[list[int]]:
    """Neighbours that share no job. Unless they share a name, as Oven 1 and Oven 2, each job must use one."""
    used, found, first = times > 0, [], 0
    while first < len(names):
        group = [first]
        for end in range(first + 2, min(first + MOST_MACHINES, len(names)) + 1):
            own = used[:, first:end]
            if own.sum(axis=1).max() > 1 or not own.any(axis=0).all():
                break
            named = bool(shared_name(names[first:end]))
            fewest = FEWEST_JOBS[0 if named else 1 if blanks[:, first:end].any() else 2]
            if (named or own.any(axis=1).all()) and np.count_nonzero(own) >= fewest:
                group = list(range(first, end))
        found += [group] * (len(group) > 1)
        first = group[-1] + 1
    return found


def shared_name(names: Sequence[str]) -> str:
    """
    >>> shared_name(["Oven 1 (min)", "Big oven (min)"]), shared_name(["M1", "M2"])
    ('Oven', '')
    """
    if any(map(numbered_machine, names)):
        return ""
    others = [set(words_of(bare_name(name))) for name in names[1:]]
    own = re.findall(r"[^\W\d_]{3,}", bare_name(names[0]))
    return " ".join(word for word in own if all(words >= set(words_of(word)) for words in others))
