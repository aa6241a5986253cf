"""Leave out the rows of a table that are no jobs: totals, averages, and rows such as Capacity.

Three things count: what a row's label says, how unlike the jobs' labels it is, and how unlikely it is that a
job's times would add up as the row's do by accident.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import describes_machines, role_of
from flowshop.evaluation.readers.grid import Column
from flowshop.evaluation.readers.hints import Hints, find_column
from flowshop.evaluation.readers.messages import quoted, setting
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.roles import number_share
from flowshop.evaluation.readers.tables.row_labels import RowLabels, is_plain_summary, names_summary
from flowshop.evaluation.readers.tables.row_settings import ignored_rows, listed_rows, row_keys, without_rows
from flowshop.evaluation.readers.tables.sums import Figures, Relation

CHECKED_COLUMNS = 8
END_ROWS = 6  # at the top and at the bottom, where summaries of the whole table stand
MOST_SEARCHED = 2000  # rows, for sums among jobs whose labels are all alike
# The greatest chance of an accident at which a row is left out or asked about.
ODD_CHANCE = 0.1  # left out, if its label is unlike the jobs'
SURE_CHANCE = 0.001  # left out, whatever its label
ASKING_CHANCE = 0.02
IS_SUM = "it is the sum of other rows"
IS_LABELLED = "it is labelled as a summary"


def drop_totals(columns: list[Column], hints: Hints, report: ReportDraft) -> list[Column]:
    """Return a table of jobs without its ignored rows, its summaries and its rows about the machines."""
    return without_rows(columns, _SummaryFinder(columns, hints).find(), report)


def drop_operation_totals(columns: list[Column], hints: Hints, report: ReportDraft) -> list[Column]:
    """Return a table of operations without its ignored rows and its totals.

    A total has no machine, or says "Total" in its place. Its time or its label shows what it is.
    """
    machines = find_column(columns, hints.named["machine"], "machine")
    reasons = ignored_rows(columns, hints)
    suspects = _rows_without_machine(machines) - listed_rows(columns, hints.keep_rows, "keep_rows")
    if suspects and len(suspects) < len(machines.cells):
        figures = Figures([find_column(columns, hints.named["time"], "time")])
        for upwards in (False, True):
            reasons |= dict.fromkeys(figures.sums(suspects, suspects, reasons, upwards=upwards), IS_SUM)
        for row in suspects - reasons.keys():
            if any(names_summary(column.cells[row]) for column in columns):
                reasons[row] = IS_LABELLED
    return without_rows(columns, reasons, report)


def _rows_without_machine(machines: Column) -> set[int]:
    names = {name for name in set(machines.cells) if not name or role_of(name) in ("total", "statistic")}
    return {row for row, name in enumerate(machines.cells) if name in names} if names else set()


def _checked_columns(columns: Sequence[Column], labels: Sequence[Column]) -> list[Column]:
    """Return the last few columns that may hold times."""
    timed = [
        column
        for column in columns
        if role_of(column.heading) in (None, "time") and number_share(column) > 0.5
    ]
    if len(timed) >= 3:
        timed = [column for column in timed if column not in labels]
    return timed[-CHECKED_COLUMNS:]


class _SummaryFinder:
    """Decides which rows of a table of jobs are no jobs. Rows go by their index."""

    def __init__(self, columns: list[Column], hints: Hints) -> None:
        self._columns = columns
        self._hints = hints
        self._count = len(columns[0].cells)
        self._ignored = ignored_rows(columns, hints)
        self._kept = listed_rows(columns, hints.keep_rows, "keep_rows")
        self._dropped = dict(self._ignored)  # with the reason
        self._labels = RowLabels(columns)
        checked = _checked_columns(columns, self._labels.columns)
        self._has_times = bool(checked)
        self._figures = Figures(checked)
        self._last_rows = range(self._count)[-END_ROWS:]
        self._end_rows = sorted({*range(self._count)[:END_ROWS], *self._last_rows})

    def find(self) -> dict[int, str]:
        """Return the rows to leave out, each with the reason. Raises InputError for one that is in doubt."""
        self._drop_machine_data()
        if self._has_times:
            self._drop_by_arithmetic()
        self._drop_by_label()
        self._ask_about_lookalikes()
        return self._dropped if len(self._dropped) < self._count else self._ignored

    def _undecided(self, rows: Iterable[int]) -> list[int]:
        """Return, in order, those of the rows that are neither left out nor in `columns.keep_rows`."""
        return [row for row in sorted(rows) if row not in self._dropped and row not in self._kept]

    def _drop_machine_data(self) -> None:
        """Leave out rows such as Capacity at either end, unless the table has no others."""
        names = self._labels.first.cells
        rows = [row for row in self._undecided(self._end_rows) if describes_machines(names[row])]
        if len(rows) < self._count:
            for row in rows:
                self._dropped[row] = "it describes the machines"
                self._warn_left_out([row], "was left out")

    def _drop_by_arithmetic(self) -> None:
        """Leave out sums, then means and the like, and warn of those that are not labelled as such."""
        found = self._confirmed_sums(self._possible_sums())
        self._dropped |= dict.fromkeys(found, IS_SUM)
        for row in self._undecided(self._possible_statistics(found)):
            relation = self._statistic(row)
            if relation and self._is_summary(row, relation, among_sums=False):
                found[row] = relation
                self._dropped[row] = f"it is the {relation.kind} of other rows"
        labels = self._labels
        if unlabelled := sorted(
            row for row in found if row not in labels.summary_words and labels.texts[row]
        ):
            kinds = " or ".join(dict.fromkeys(found[row].kind for row in unlabelled))
            verb = "is each" if len(unlabelled) > 1 else "is"
            self._warn_left_out(unlabelled, f"{verb} the {kinds} of the others, so it was left out")

    def _possible_sums(self) -> dict[int, Relation]:
        """Return the rows that add up others: those above them, or as in a pivot table those below."""
        odd = self._labels.odd
        rows = odd | {self._count - 1}
        if not self._labels.jobs_have_digits or self._count <= MOST_SEARCHED:
            values = np.nan_to_num(self._figures.values)
            no_less_than_above = (values[1:] >= values[:-1]).all(axis=1)  # as a sum must be
            rows |= set((np.flatnonzero(no_less_than_above) + 1).tolist())
        suspects = set(self._undecided(rows))
        found: dict[int, Relation] = {}
        for upwards in (False, True, False) if odd else (False,):
            passed_over = {*self._dropped, *(odd & found.keys())}
            searched = suspects & odd if upwards else suspects
            found = self._figures.sums(searched, odd, passed_over, upwards=upwards) | found
        return found

    def _confirmed_sums(self, possible: dict[int, Relation]) -> dict[int, Relation]:
        """Return the sums that are no accident. The copy of one row is one if labelled like one."""
        sums = {row: relation for row, relation in possible.items() if relation.kind == "sum"}
        several = sum(relation.chance * self._count < ODD_CHANCE for relation in sums.values()) > 1
        found = {
            row: relation
            for row, relation in sums.items()
            if self._is_summary(row, relation, among_sums=several)
        }
        labels = self._labels
        patterns = {labels.patterns[row] for row in found} - {labels.usual}
        for row in possible.keys() - sums.keys():
            if labels.patterns[row] in patterns or labels.says_total(row):
                found[row] = possible[row]._replace(kind="sum")
        return found

    def _possible_statistics(self, sums: Iterable[int]) -> set[int]:
        """Return the rows that may be a mean or the like: after a sum, labelled as one, or near the end."""
        after_sums = {row + 1 for row in sums} - {self._count}
        rows = {*after_sums, *self._labels.summary_words, *self._last_rows}
        return rows & self._labels.odd if self._labels.jobs_have_digits else rows

    def _statistic(self, row: int) -> Relation | None:
        """Return what a row is of all jobs above it, of those since the last summary, or of those below."""
        above = [other for other in range(row) if other not in self._dropped]
        if not above:
            below = [other for other in range(row + 1, self._count) if other not in self._labels.odd]
            return self._figures.statistic(row, below)
        group_start = len(above) - 1
        while group_start and above[group_start - 1] == above[group_start] - 1:
            group_start -= 1
        return self._figures.statistic(row, above) or self._figures.statistic(row, above[group_start:])

    def _is_summary(self, row: int, relation: Relation, *, among_sums: bool) -> bool:
        """Return whether to leave out a row whose numbers follow from others'. Raises InputError if in doubt.

        `among_sums` says that several rows of the table are sums beyond chance.
        """
        labels = self._labels
        if row in labels.summary_words or not labels.texts[row]:
            return True
        unlikely = relation.chance * len(labels.odd) < ODD_CHANCE
        if row in labels.odd and (unlikely or (labels.lacks_digits(row) and row in self._last_rows)):
            return True
        if labels.jobs_have_digits or len(labels.texts[row]) < 3:
            self._doubt_coded_job(row, relation, among_sums=among_sums)
            return False
        return self._is_beyond_chance(row, relation, among_sums=among_sums)

    def _doubt_coded_job(self, row: int, relation: Relation, *, among_sums: bool) -> None:
        """Ask or warn about a sum whose label is a code such as J7, which only jobs usually have."""
        if among_sums and relation.chance * self._count < ASKING_CHANCE:
            raise self._question([row], "is the sum of other rows")
        if relation.kind == "sum" and row == self._count - 1 > 2 and relation.chance < 0.2:
            self._warn_planned(row, "is the sum of the others, but was read as a job")

    def _is_beyond_chance(self, row: int, relation: Relation, *, among_sums: bool) -> bool:
        """Return whether the numbers alone show a row to be a summary. Asks if they nearly do."""
        if relation.kind not in ("sum", "mean"):  # among small numbers, some job is often the maximum
            if relation.chance < SURE_CHANCE and row >= self._count - 3:
                raise self._question([row], f"is the {relation.kind} of other rows")
            return False
        rows_tried = END_ROWS
        if relation.kind == "sum":
            rows_tried = 1 if row == self._count - 1 else self._count
        chance = relation.chance * rows_tried
        if chance < (ODD_CHANCE if among_sums else SURE_CHANCE):
            return True
        if chance < ASKING_CHANCE:
            raise self._question([row], f"is the {relation.kind} of other rows")
        return False

    def _drop_by_label(self) -> None:
        """Decide on the rows that are labelled as summaries although their numbers do not add up."""
        closing = self._count  # from this row on, all are labelled as summaries
        while closing - 1 in self._labels.summary_words:
            closing -= 1
        for row in self._undecided(self._labels.summary_words):
            plain = is_plain_summary(self._labels.summary_words[row])
            if not self._has_times or not np.nan_to_num(self._figures.values[row]).any():
                self._dropped[row] = IS_LABELLED
            elif self._is_stale_summary(row, plain=plain, at_end=row >= closing):
                self._dropped[row] = IS_LABELLED
                if plain and self._labels.says_total(row):
                    self._warn_left_out([row], "was left out, but is not the sum")
            elif plain or row >= closing:
                self._warn_planned(row, "sums up nothing, so it was read as a job")

    def _is_stale_summary(self, row: int, *, plain: bool, at_end: bool) -> bool:
        """Return whether a row's place or the pattern of its label confirms that it is a summary."""
        if at_end and (plain or row - 1 in self._dropped):
            return True
        return plain and self._labels.jobs_have_digits and self._labels.patterns[row] != self._labels.usual

    def _ask_about_lookalikes(self) -> None:
        """Ask about rows that are labelled like the summaries that were found, or that close the table."""
        labels = self._labels
        by_arithmetic = self._dropped.keys() - self._ignored.keys() - labels.summary_words.keys()
        patterns = {labels.patterns[row] for row in by_arithmetic if labels.texts[row]} - {labels.usual}
        closing = self._rows_after_closing_summary()
        doubtful = [
            row
            for row in self._undecided(labels.odd)
            if labels.texts[row]
            and labels.lacks_digits(row)
            and (labels.patterns[row] in patterns or row in closing)
        ]
        if doubtful:
            raise self._question(doubtful, "is labelled like a summary, but its numbers do not add up")

    def _rows_after_closing_summary(self) -> list[int]:
        """Return the rows at the end that come after both the last usual job and a row that was left out."""
        last_job = max(set(range(self._count)) - self._labels.odd, default=self._count)
        summary = min((row for row in self._dropped if row > last_job), default=self._count)
        return [row for row in self._end_rows if row > summary]

    def _keeping(self, rows: Sequence[int]) -> str:
        keys = row_keys(self._columns, self._labels.first, rows)
        return setting("columns.keep_rows", [*self._hints.keep_rows, *keys])

    def _ignoring(self, rows: Sequence[int]) -> str:
        keys = row_keys(self._columns, self._labels.first, rows)
        return setting("columns.ignore_rows", [*self._hints.ignore_rows, *keys])

    def _place(self, row: int) -> str:
        return f"{self._labels.first.grid.origin}, {self._labels.first.record_name(row)}"

    def _quoted(self, rows: Sequence[int]) -> str:
        return quoted([self._labels.summary_words.get(row, self._labels.texts[row]) for row in rows])

    def _warn_left_out(self, rows: Sequence[int], finding: str) -> None:
        remedy = f"If it is a job, set {self._keeping(rows[:30])}."
        warn(Topic.UNUSED_ROW, f"{self._quoted(rows)} {finding}.", place=self._place(rows[0]), remedy=remedy)

    def _warn_planned(self, row: int, finding: str) -> None:
        remedy = f"If it is none, set {self._ignoring([row])}."
        warn(Topic.ROW_ROLE, f"{self._quoted([row])} {finding}.", place=self._place(row), remedy=remedy)

    def _question(self, rows: Sequence[int], finding: str) -> InputError:
        return InputError(
            f"{self._place(rows[0])}: {self._quoted(rows)} {finding}, so it may be no job. "
            f"Set {self._ignoring(rows)} to leave it out, or {self._keeping(rows)} to plan it."
        )
