"""A search's random numbers. Python, NumPy and the kernels each have their own, and one seed sets all."""

import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from flowshop.evaluation.context import RANDOM
from flowshop.evaluation.model.numbers import Ticks

_GLOBAL_GENERATORS = threading.RLock()


def make_generator(seed: int, control: Ticks, parent: np.random.Generator | None) -> np.random.Generator:
    """Return a search's generator, and seed the kernels' generator in `control` from it.

    A stage or a thread draws its seed from its `parent`, and ignores `seed`.
    """
    generator = np.random.default_rng(int(parent.integers(2**63)) if parent else seed)
    control[RANDOM] = generator.integers(2**63)
    return generator


@contextmanager
def seeding_globals(generator: np.random.Generator) -> Iterator[None]:
    """Seed the global generators of Python and NumPy for a block, and restore their states afterwards."""
    seed = int(generator.integers(2**32))
    with _GLOBAL_GENERATORS:
        python_state = random.getstate()
        numpy_state = np.random.get_state()
        random.seed(seed)
        np.random.seed(seed)
        try:
            yield
        finally:
            random.setstate(python_state)
            np.random.set_state(numpy_state)
