"""The search for a table's header. Every reader of tables uses it, each with its own `HeaderTest`."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from flowshop.evaluation.readers.grid import Row

MOST_TITLES = 100


class HeaderScore(NamedTuple):
    """How well a row would serve as the header."""

    rank: tuple[float, ...] = ()  # of several rows, the one with the highest rank is the header
    complete: bool = True  # it heads every column, so the search may end at the first row of data
    convincing: bool = False  # it may be the header even below a row that looks like data


class HeaderTest(Protocol):
    """What tells the header of one kind of table from its titles and its data."""

    def score(self, rows: Sequence[Row], index: int) -> HeaderScore | None:
        """Return how well the row at `index` would serve as the header, or None if it cannot."""

    def is_data(self, row: Row, *, below_header: bool) -> bool:
        """Return whether a row that is no header holds data, rather than a title."""


def find_header(rows: Sequence[Row], test: HeaderTest, start: int = 0, most: int = MOST_TITLES) -> int | None:
    """Return the index of the best header above the data, or None. At most `most` rows are tried.

    Of equally good rows the upper one wins. The lower one is then refused as data, instead of being lost.
    """
    best_index, best = None, None
    data_rows = 0
    for index in range(start, min(start + most, len(rows))):
        if score := test.score(rows, index):
            if data_rows and not score.convincing:
                break
            if best is None or score.rank > best.rank:
                best_index, best = index, score
        elif test.is_data(rows[index], below_header=best is not None):
            data_rows += 1
            if data_rows > 1 or (best and best.complete):
                break
    return best_index
