"""Random times for `random:` instances and waiting limits."""

import hashlib

import numpy as np
from numpy.typing import NDArray


def draw_times(purpose: str, seed: int, jobs: int, machines: int) -> NDArray[np.int64]:
    """Return times that are uniform on 1 to 99, and independent between purposes that share a seed.

    A hash is the source because its output is fixed by a standard, while numpy's may change in a release.
    """
    stream = hashlib.shake_128(f"{purpose}:{jobs}x{machines}:{seed}".encode()).digest(4 * jobs * machines)
    return np.array(1 + np.frombuffer(stream, "<u4") % 99, np.int64).reshape(jobs, machines)
