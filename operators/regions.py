"""DGA's partition of all sequences into regions, one for each first job."""

import numpy as np

from flowshop.evaluation.model.solution import JOB, Sequences


def region(jobs: int, first: int, size: int) -> Sequences:
    """Return `size` sequences that begin with job `first`, in four groups of equal size.

    A group holds a base order, and variants of it with two jobs swapped, spread evenly over all such swaps.
    The first base has the other jobs by number, counting on from `first` and wrapping round. The third has
    every second job of that order, and then the rest. The second and the fourth are their reverses.
    """
    others = (first + np.arange(1, jobs)) % jobs
    alternating = np.concatenate([others[::2], others[1::2]])
    groups = np.array_split(np.empty((size, jobs), JOB), 4)
    for group, base in zip(groups, (others, others[::-1], alternating, alternating[::-1]), strict=True):
        group[:, 0], group[:, 1:] = first, base
        if jobs > 2:
            rows = np.arange(1, len(group))
            swaps = (rows - 1) * ((jobs - 1) * (jobs - 2) // 2) // max(len(rows), 1)
            late = ((1 + np.sqrt(1 + 8 * swaps)) / 2).astype(np.intp)  # swaps are numbered by their later job
            early = swaps - late * (late - 1) // 2
            group[rows, 1 + early], group[rows, 1 + late] = base[late], base[early]
    return np.concatenate(groups)
