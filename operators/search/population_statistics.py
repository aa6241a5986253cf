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

_ROWS = 64  # the most members or children that are measured
_GROWTH = 1.25  # from one generation in the sample to the next
# The statistics may take these seconds, plus this share of the search's time.
_FREE_SECONDS, _SHARE = 0.002, 0.005


class Reading(NamedTuple):
    """One measurement, and when it was taken."""

    name: str
    seconds: float
    iteration: int
    value: float


class PopulationStatistics:
    """Collects `readings` in ever rarer generations, within a small share of the time.

    It draws no random number and counts no evaluation, so a search goes as it would without it.
    """

    def __init__(self, root: "Search") -> None:
        self.readings: list[Reading] = []
        self._root = root
        self._sampling = True  # whether the current generation is measured
        self._next_sample = 0.0  # the earliest generation to measure next
        self._spent = 0.0  # seconds
        # For each operator: how many children beat their parents, and how many were compared.
        self._gains: dict[str, list[int]] = defaultdict(lambda: [0, 0])

    def watching(
        self, search: "Search", group: str, name: str, slot: Callable[[Sequences], Sequences]
    ) -> Callable[[Sequences], Sequences]:
        """Wrap an operator to count the children that beat their parent, or for a crossover both parents."""
        score = Scorer(search.problem, search.context)
        mates = 2 if group == "crossover" else 1

        def watched(parents: Sequences) -> Sequences:
            children = slot(parents)
            if not self._sampling:
                return children
            families = -(-len(parents) // mates)
            if len(children) and len(children) % families == 0 and self._affordable():
                with self._timed():
                    rows = _sample_rows(len(children))
                    family = rows // (len(children) // families) * mates
                    compared = [
                        children[rows],
                        *(parents[(family + mate) % len(parents)] for mate in range(mates)),
                    ]
                    values = score(np.concatenate(compared)).reshape(len(compared), -1)
                    gains = self._gains[f"improved.{group}.{name}"]
                    gains[0] += int((values[0] < values[1:].min(axis=0)).sum())
                    gains[1] += len(rows)
            return children

        return watched

    def end_generation(self, search: "Search", *, last: bool = False) -> None:
        """Take the readings if this generation is sampled, as the `last` always is. Plan the next sample."""
        iteration = self._root.iterations
        sequences, values = search.population
        if not self._sampling and not last and iteration + 1 < self._next_sample:
            return
        taken = self.readings and self.readings[-1].iteration == iteration
        if (self._sampling or last) and not taken and len(values) and values.max() < UNSCORED:
            with self._timed():
                problem = search.problem
                members = sequences[_sample_rows(len(values))]
                mean = (values - problem.goal.offset(problem)).mean() / float(problem.goal.scale(problem))
                found = {"mean": mean, "diversity": _diversity(members)}
                found |= {name: better / total for name, (better, total) in self._gains.items()}
                now = self._root.clock.seconds()
                self.readings += [Reading(name, now, iteration, float(each)) for name, each in found.items()]
                self._gains.clear()
                self._next_sample = iteration * _GROWTH
        self._sampling = iteration + 1 >= self._next_sample and self._affordable(0.5)
        if not self._sampling:  # even this check costs too much to make in every generation
            self._next_sample = max(self._next_sample, iteration * 1.05)

    def _affordable(self, part: float = 1) -> bool:
        """Return whether the statistics are within their time, counting only `part` of the free seconds."""
        return self._spent < part * _FREE_SECONDS + _SHARE * self._root.clock.seconds()

    @contextmanager
    def _timed(self) -> Iterator[None]:
        began = self._root.clock.seconds()
        yield
        self._spent += self._root.clock.seconds() - began


def _sample_rows(count: int) -> np.ndarray:
    """Return up to _ROWS row numbers, spread by the golden ratio.

    An even step could be a multiple of the children per pair, and so sample only one kind of child.
    """
    return (
        np.arange(count) if count <= _ROWS else (np.arange(_ROWS) * 0.6180339887 % 1 * count).astype(np.intp)
    )


def _diversity(members: Sequences) -> float:
    """Return the mean share of positions at which two members have different jobs.

    >>> _diversity(sample.rows("1234", "1243", "1234"))
    0.3333333333333333
    """
    count, jobs = members.shape
    cells = np.sort((members.astype(np.int64) * jobs + np.arange(jobs)).ravel())
    alike = np.diff(np.flatnonzero(np.diff(cells, prepend=-1, append=-1)))
    pairs = count * (count - 1) * jobs
    return float(pairs - (alike * (alike - 1)).sum()) / pairs if pairs else 0.0
