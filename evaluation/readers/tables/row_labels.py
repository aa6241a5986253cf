"""Compare the labels of a table's rows, to tell those of summaries from those of jobs."""

from collections import Counter
from collections.abc import Sequence

from flowshop.evaluation.readers.cells.headings import role_of
from flowshop.evaluation.readers.cells.spelling import is_number
from flowshop.evaluation.readers.cells.words import WORDS, shape_of, words_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.tables.row_settings import LABEL_COLUMNS, label_columns

_SUMMARY_WORDS = WORDS["total"] | WORDS["statistic"]


def names_summary(label: str) -> bool:
    """Return whether a label may be that of a total or an average. A product can be "Total Care", too."""
    words = words_of(label)
    return bool(words) and not _SUMMARY_WORDS.isdisjoint((words[0], words[-1]))


def is_plain_summary(label: str) -> bool:
    """Return whether a label says nothing but "Total", "Grand total", "Average" or the like."""
    return all(word in _SUMMARY_WORDS or word in ("grand", "time", "sub") for word in words_of(label))


class RowLabels:
    """The label of each row of a table, and which rows stand out by theirs. Rows go by their index."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = label_columns(columns)
        self.first = self.columns[0]
        rows = zip(*(column.cells for column in self.columns), strict=True)
        self.texts = [next(filter(None, cells), "") for cells in rows]
        self.patterns = self._patterns()
        self.usual = Counter(self.patterns).most_common(1)[0][0]
        # Whether the jobs' names have digits, unlike the labels of most summaries.
        self.jobs_have_digits = "0" in self.usual[0]
        self.summary_words = self._summary_words(columns)
        # The rows whose labels are unlike the jobs'.
        self.odd = {row for row, pattern in enumerate(self.patterns) if pattern != self.usual}
        self.odd |= self.summary_words.keys()

    def lacks_digits(self, row: int) -> bool:
        """Return whether a row's label has no digit although the jobs' names do."""
        return self.jobs_have_digits and not any(map(str.isdecimal, self.texts[row]))

    def says_total(self, row: int) -> bool:
        """Return whether a row is labelled as a total, and not as an average or the like."""
        return not WORDS["total"].isdisjoint(words_of(self.summary_words.get(row, "")))

    def _patterns(self) -> list[tuple[str, tuple[bool, ...]]]:
        """Return for each row the shape of its first label, and which of its further labels are filled."""
        shapes = {cell: "0" if is_number(cell) else shape_of(cell) for cell in set(self.first.cells)}
        further = [column.cells for column in self.columns[1:] if role_of(column.heading) != "remark"]
        rows = zip(self.first.cells, *further, strict=True)
        return [(shapes[cells[0]], tuple(map(bool, cells[1:]))) for cells in rows]

    def _summary_words(self, columns: Sequence[Column]) -> dict[int, str]:
        """Return the cell that says "Total" or the like, for the rows that have one."""
        found: dict[int, str] = {}
        for column in dict.fromkeys([*self.columns, *columns[:LABEL_COLUMNS]]):
            for row, cell in enumerate(column.cells):
                if is_number(cell) or not names_summary(cell):
                    continue
                name = self.first.cells[row]
                if column is self.first or not name or is_number(name) or is_plain_summary(cell):
                    found.setdefault(row, cell)
        return found
