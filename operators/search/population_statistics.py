"""A population's mean and diversity, and how well its operators do, in a sample of the generations."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.model.solution import Sequences
from flowshop.operators.search.scorer import Scorer

if TYPE_CHECKING:
    from flowshop.operators.search import Search

_ROWS = 64  # of a population or a brood that are looked at
_GROWTH = 1.25  # from one generation in the sample to the next
_FREE_SECONDS, _SHARE = 0.002, 0.005  # of the search that a census may take


class Reading(NamedTuple):
    name: str
    seconds: float
    iteration: int
    value: float


class PopulationStatistics:
    """It draws no random number and counts no evaluation, so a search goes as it would without it."""

    def __init__(self, root: "Search") -> None:
        self.readings: list[Reading] = []
        self._root, self._open, self._next, self._spent = root, True, 0.0, 0.0
        self._gains: dict[str, list[int]] = defaultdict(lambda: [0, 0])  # children: better ones, and all

    def watching(
        self, search: "Search", group: str, name: str, slot: Callable[[Sequences], Sequences]
    ) -> Callable[[Sequences], Sequences]:
        """The slot, with its children compared to their parents. A crossover's must beat both."""
        score, mates = Scorer(search.problem, search.context), 2 if group == "crossover" else 1

        def watched(parents: Sequences) -> Sequences:
            children = slot(parents)
            if not self._open:
                return children
            families = -(-len(parents) // mates)
            if len(children) and len(children) % families == 0 and self._affordable():
                with self._timed():
                    rows = _spread(len(children))
                    family = rows // (len(children) // families) * mates
                    kin = [children[rows], *(parents[(family + at) % len(parents)] for at in range(mates))]
                    values = score(np.concatenate(kin)).reshape(len(kin), -1)
                    gains = self._gains[f"improved.{group}.{name}"]
                    gains[0] += int((values[0] < values[1:].min(axis=0)).sum())
                    gains[1] += len(rows)
            return children

        return watched

    def end_generation(self, search: "Search", *, last: bool = False) -> None:
        """End a generation. The `last` is always in the sample."""
        iteration, (sequences, values) = self._root.iterations, search.population
        if not self._open and not last and iteration + 1 < self._next:
            return
        taken = self.readings and self.readings[-1].iteration == iteration
        if (self._open or last) and not taken and len(values) and values.max() < UNSCORED:
            with self._timed():
                problem, members = search.problem, sequences[_spread(len(values))]
                mean = (values - problem.goal.offset(problem)).mean() / float(problem.goal.scale(problem))
                found = {"mean": mean, "diversity": _diversity(members)}
                found |= {name: better / all_ for name, (better, all_) in self._gains.items()}
                now = self._root.clock.seconds()
                self.readings += [Reading(name, now, iteration, float(each)) for name, each in found.items()]
                self._gains.clear()
                self._next = iteration * _GROWTH
        self._open = iteration + 1 >= self._next and self._affordable(0.5)
        if not self._open:  # even asking costs too much to do it every generation
            self._next = max(self._next, iteration * 1.05)

    def _affordable(self, part: float = 1) -> bool:
        return self._spent < part * _FREE_SECONDS + _SHARE * self._root.clock.seconds()

    @contextmanager
    def _timed(self) -> Iterator[None]:
        began = self._root.clock.seconds()
        yield
        self._spent += self._root.clock.seconds() - began


def _spread(count: int) -> np.ndarray:
    """Up to _ROWS row numbers. The step is no multiple of a brood's size, as an even one could be."""
    return (
        np.arange(count) if count <= _ROWS else (np.arange(_ROWS) * 0.6180339887 % 1 * count).astype(np.intp)
    )


def _diversity(members: Sequences) -> float:
    """The mean share of positions at which two members have different jobs.

    >>> _diversity(sample.rows("1234", "1243", "1234"))
    0.3333333333333333
    """
    count, jobs = members.shape
    cells = np.sort((members.astype(np.int64) * jobs + np.arange(jobs)).ravel())
    alike = np.diff(np.flatnonzero(np.diff(cells, prepend=-1, append=-1)))
    pairs = count * (count - 1) * jobs
    return float(pairs - (alike * (alike - 1)).sum()) / pairs if pairs else 0.0
