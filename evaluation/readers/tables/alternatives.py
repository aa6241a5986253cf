"""Find neighbouring machines of which each job uses only one, as it would of a stage's alternatives."""

import re
from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.model.numbers import Numbers
from flowshop.evaluation.readers.cells.headings import numbered_machine
from flowshop.evaluation.readers.cells.measures import bare_name
from flowshop.evaluation.readers.cells.words import words_of

MOST_MACHINES = 6


def find_either(times: Numbers, blanks: Numbers, names: Sequence[str]) -> list[list[int]]:
    """Return the groups of neighbouring machines that share no job, and hardly do so by accident."""
    used = times > 0
    groups = []
    first = 0
    while first < len(names):
        group = [first]
        for end in range(first + 2, min(first + MOST_MACHINES, len(names)) + 1):
            uses = used[:, first:end]
            if uses.sum(axis=1).max() > 1 or not uses.any(axis=0).all():
                break
            if _is_no_accident(uses, blanks[:, first:end], names[first:end]):
                group = list(range(first, end))
        if len(group) > 1:
            groups.append(group)
        first = group[-1] + 1
    return groups


def _is_no_accident(uses: Numbers, blanks: Numbers, names: Sequence[str]) -> bool:
    """Return whether enough jobs keep to one machine. A shared name or blanks, unlike zeros, need fewer."""
    jobs = np.count_nonzero(uses)
    if shared_name(names):
        return bool(jobs >= 2)
    return bool(uses.any(axis=1).all() and jobs >= (4 if blanks.any() else 7))


def shared_name(names: Sequence[str]) -> str:
    """Return the words that the names of some machines have in common.

    >>> shared_name(["Oven 1 (min)", "Big oven (min)"]), shared_name(["M1", "M2"])
    ('Oven', '')
    """
    if any(map(numbered_machine, names)):
        return ""
    others = [set(words_of(bare_name(name))) for name in names[1:]]
    first = re.findall(r"[^\W\d_]{3,}", bare_name(names[0]))
    return " ".join(word for word in first if all(words >= set(words_of(word)) for words in others))
