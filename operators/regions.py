"""DGA's partition of all sequences into regions, one for each first job."""

import numpy as np

from flowshop.evaluation.model.solution import JOB, Sequences


def region(jobs: int, first: int, size: int) -> Sequences:
    """`size` sequences that open with job `first`, in four groups of equal size.

    A group is a base order and swaps of two of its jobs, spread evenly over all such swaps. The bases
    are the jobs that follow `first` in number, round the circle; every other one of them, then the
    rest; and the reverses of these two.
    """
    others = (first + np.arange(1, jobs)) % jobs
    woven = np.concatenate([others[::2], others[1::2]])
    groups = np.array_split(np.empty((size, jobs), JOB), 4)
    for group, base in zip(groups, (others, others[::-1], woven, woven[::-1]), strict=True):
        group[:, 0], group[:, 1:] = first, base
        if jobs > 2:
            rows = np.arange(1, len(group))
            swaps = (rows - 1) * ((jobs - 1) * (jobs - 2) // 2) // max(len(rows), 1)
            late = ((1 + np.sqrt(1 + 8 * swaps)) / 2).astype(np.intp)  # swaps are numbered by their later job
            early = swaps - late * (late - 1) // 2
            group[rows, 1 + early], group[rows, 1 + late] = base[late], base[early]
    return np.concatenate(groups)
