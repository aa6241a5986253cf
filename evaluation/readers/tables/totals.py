"""Rows and columns that only sum up the others."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.parse_report import LeftOut
from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, describes_machines, role_of
from flowshop.evaluation.readers.cells.spelling import is_number, rough
from flowshop.evaluation.readers.cells.words import WORDS, shape_of, words_of
from flowshop.evaluation.readers.grid import Column, keep_records
from flowshop.evaluation.readers.hints import Hints, fold
from flowshop.evaluation.readers.messages import quote, quoted, setting, warn
from flowshop.evaluation.readers.report_draft import ReportDraft
from flowshop.evaluation.readers.tables.roles import may_be_process, number_share
from flowshop.evaluation.readers.tables.sums import Figures, Relation

TOTAL, STATISTIC = WORDS["total"], WORDS["statistic"]
CHECKED_COLUMNS = 8
LABEL_COLUMNS = 3
END_ROWS = 6
MOST_SEARCHED = 2000  # rows, for sums among jobs whose labels are all alike
# How likely an accident may be, for a row to be left out: if its label is unlike the jobs', and if it is not.
ODD_CHANCE, SURE_CHANCE = 0.1, 0.001
ASKING_CHANCE = 0.02
IGNORED_ROW, SUM, LABELLED = (
    "it is in columns.ignore_rows",
    "it is the sum of other rows",
    "it is labelled as a summary",
)


def names_summary(label: str) -> bool:
    """Whether a label may be that of a total or an average. A product can be called "Total Care", too."""
    words = words_of(label)
    return bool(words) and not (TOTAL | STATISTIC).isdisjoint((words[0], words[-1]))


def listed_records(columns: Sequence[Column], names: Sequence[str], key: str) -> set[int]:
    """The records that a setting names, by a label or else by the number of their row."""
    found, first, labelled = set(), columns[0], _label_columns(columns) if names else []
    for name in names:
        own = {at for column in labelled for at, cell in enumerate(column.cells) if fold(cell) == fold(name)}
        own = own or {at for at in range(len(first.cells)) if fold(name) in _places(first, at)}
        if not own:
            raise InputError(
                f"columns.{key}: {first.grid.origin} has no row {quote(name)}. Give its label or number."
            )
        found |= own
    return found


def _places(column: Column, index: int) -> tuple[str, str]:
    name = fold(column.record_name(index))
    return name, name.split()[-1]


def without_records(columns: list[Column], reasons: dict[int, str], report: ReportDraft) -> list[Column]:
    """The other records. The account lists these."""
    first = columns[0]
    if not reasons:
        return columns
    if len(reasons) == len(first.cells):
        raise InputError(f"columns.ignore_rows leaves no job in {first.grid.origin}.")
    for index, reason in sorted(reasons.items()):
        text = ", ".join(filter(None, (column.cells[index] for column in columns[:12])))
        report.left_out.append(LeftOut(first.record_name(index), text, reason))
    return keep_records(columns, [index for index in range(len(first.cells)) if index not in reasons])


def drop_totals(columns: list[Column], hints: Hints, report: ReportDraft) -> list[Column]:
    """The columns without the records that sum up the others, describe the machines, or are ignored."""
    ignored = listed_records(columns, hints.ignore_rows, "ignore_rows")
    summaries = _Summaries(columns, hints, dict.fromkeys(ignored, IGNORED_ROW))
    return without_records(columns, summaries.find(), report)


class _Summaries:
    """Weighs what a record's label says, how unlike the others it is, and what its numbers add up to."""

    def __init__(self, columns: list[Column], hints: Hints, ignored: dict[int, str]) -> None:
        self._hints, self._gone = hints, dict(ignored)
        self._ignored, self._count = ignored, len(columns[0].cells)
        self._kept = listed_records(columns, hints.keep_rows, "keep_rows")
        texts = _label_columns(columns)
        self._first = texts[0]
        timed = [x for x in columns if role_of(x.heading) in (None, "time") and number_share(x) > 0.5]
        self._figures = Figures([x for x in timed if x not in texts or len(timed) < 3][-CHECKED_COLUMNS:])
        self._timed = bool(timed)
        self._labels = [
            next(filter(None, cells), "") for cells in zip(*(x.cells for x in texts), strict=True)
        ]
        shapes = {cell: "0" if is_number(cell) else shape_of(cell) for cell in set(texts[0].cells)}
        named = [x for x in texts[1:] if role_of(x.heading) != "remark"]
        self._looks = list(
            zip(map(shapes.get, texts[0].cells), *(map(bool, x.cells) for x in named), strict=True)
        )
        self._usual = Counter(self._looks).most_common(1)[0][0]
        self._coded = "0" in (self._usual[0] or "")  # the jobs' names have digits, unlike most summaries
        self._worded = {
            index: cell
            for column in reversed(dict.fromkeys([*texts, *columns[:LABEL_COLUMNS]]))
            for index, cell in enumerate(column.cells)
            if not is_number(cell) and names_summary(cell)
            if column is self._first or _unnamed(self._first.cells[index]) or _is_plain(cell)
        }
        self._odd = {index for index, look in enumerate(self._looks) if look != self._usual} | set(
            self._worded
        )

    def find(self) -> dict[int, str]:
        ends = sorted({*range(self._count)[:END_ROWS], *range(self._count)[-END_ROWS:]})
        described = [index for index in self._open(ends) if describes_machines(self._first.cells[index])]
        for index in described if len(described) < self._count else ():
            self._gone[index] = "it describes the machines"
            self._warn([index], "was left out")
        relations = self._find_sums() if self._timed else {}
        self._drop_by_arithmetic(relations)
        self._drop_by_label()
        self._ask_about_leftovers(ends)
        return self._gone if len(self._gone) < self._count else self._ignored

    def _open(self, indices: Sequence[int]) -> list[int]:
        return [index for index in indices if index not in self._gone and index not in self._kept]

    def _find_sums(self) -> dict[int, Relation]:
        """Subtotals stand below their jobs, or above them as in a pivot table."""
        suspects = self._odd | {self._count - 1}
        if not self._coded or self._count <= MOST_SEARCHED:  # a sum is no less than its last term
            values = np.nan_to_num(self._figures.values)
            suspects |= set((np.flatnonzero((values[1:] >= values[:-1]).all(axis=1)) + 1).tolist())
        suspects, found = set(self._open(sorted(suspects))), dict[int, Relation]()
        for upwards in (False, True, False) if self._odd else (False,):
            sure = {*self._gone, *(index for index in found if index in self._odd)}
            among = suspects & self._odd if upwards else suspects
            found = self._figures.sums(among, self._odd, sure, upwards=upwards) | found
        return found

    def _drop_by_arithmetic(self, sums: dict[int, Relation]) -> None:
        found: dict[int, Relation] = {}
        several = (
            sum(each.kind == "sum" and each.chance * self._count < ODD_CHANCE for each in sums.values()) > 1
        )
        for index, relation in sums.items():
            if relation.kind == "sum" and self._decide(index, relation, several=several):
                found[index] = relation
        looks = {self._looks[index] for index in found} - {self._usual}
        for index, relation in sums.items():
            if relation.kind == "copy" and (self._looks[index] in looks or self._is_total(index)):
                found[index] = relation._replace(kind="sum")
        self._gone |= dict.fromkeys(found, SUM)
        ends = range(self._count)[-END_ROWS:]
        near = (
            {index + 1 for index in found}
            | set(self._worded)
            | {x for x in ends if x in self._odd or not self._coded}
        )
        for index in self._open(
            sorted(x for x in near if x < self._count and (x in self._odd or not self._coded))
        ):
            if (
                self._timed
                and (other := self._statistic(index))
                and self._decide(index, other, several=False)
            ):
                found[index], self._gone[index] = other, f"it is the {other.kind} of other rows"
        if unlabelled := sorted(x for x in found if x not in self._worded and self._labels[x]):
            kinds = " or ".join(dict.fromkeys(found[index].kind for index in unlabelled))
            each = "each " * (len(unlabelled) > 1)
            self._warn(unlabelled, f"is {each}the {kinds} of the others, so it was left out")

    def _statistic(self, index: int) -> Relation | None:
        """Of all jobs above, of those since the last summary, or of those below."""
        above = [at for at in range(index) if at not in self._gone]
        first = next((at for at in range(len(above) - 1, 0, -1) if above[at] > above[at - 1] + 1), 0)
        below = [at for at in range(index + 1, self._count) if at not in self._odd] * (not above)
        found = (self._figures.statistic(index, jobs) for jobs in (above, above[first:], below))
        return next(filter(None, found), None)

    def _decide(self, index: int, relation: Relation, *, several: bool) -> bool:
        """Whether to leave a record out. Raises InputError if it may as well be a job."""
        label, chance = self._labels[index], relation.chance
        if index in self._worded or not label:
            return True
        unlike = self._coded and not any(map(str.isdecimal, label))
        if index in self._odd and (
            chance * len(self._odd) < ODD_CHANCE or (unlike and index >= self._count - END_ROWS)
        ):
            return True
        if self._coded or len(label) < 3:
            if several and chance * self._count < ASKING_CHANCE:
                raise self._question([index], "is the sum of other rows")
            if relation.kind == "sum" and index == self._count - 1 > 2 and chance < 0.2:
                self._warn([index], "is the sum of the others, but was read as a job", "ignore_rows")
            return False
        return self._decide_by_chance(index, relation, several=several)

    def _decide_by_chance(self, index: int, relation: Relation, *, several: bool) -> bool:
        """The same for a record whose label is like the jobs' own."""
        chance = relation.chance
        trials = END_ROWS if relation.kind != "sum" else 1 if index == self._count - 1 else self._count
        if relation.kind in ("sum", "mean") and (
            chance * trials < SURE_CHANCE or (several and chance * trials < ODD_CHANCE)
        ):
            return True
        extreme = relation.kind not in ("sum", "mean")  # among small numbers, some job often is
        if chance < SURE_CHANCE and index >= self._count - 3 if extreme else chance * trials < ASKING_CHANCE:
            raise self._question([index], f"is the {relation.kind} of other rows")
        return False

    def _is_total(self, index: int) -> bool:
        return not TOTAL.isdisjoint(words_of(self._worded.get(index, "")))

    def _drop_by_label(self) -> None:
        """A plain "Total" is no job even if stale, nor is a summary without numbers or after another."""
        tail = next((at for at in range(self._count, 0, -1) if at - 1 not in self._worded), 0)
        for index in self._open(sorted(self._worded)):
            plain, row = _is_plain(self._worded[index]), self._figures.values[index] if self._timed else []
            empty = not np.nan_to_num(row).any()
            unlike = self._looks[index] != self._usual and self._coded
            if empty or (index >= tail and (plain or index - 1 in self._gone)) or (plain and unlike):
                self._gone[index] = LABELLED
                if plain and not empty and self._is_total(index):
                    self._warn([index], "was left out, but is not the sum")
            elif plain or index >= tail:
                self._warn([index], "sums up nothing, so it was read as a job", "ignore_rows")

    def _ask_about_leftovers(self, ends: Sequence[int]) -> None:
        """Those that look like the summaries that were found, but whose numbers show nothing."""
        if not self._coded:
            return
        found = [index for index in self._gone if index not in self._ignored and index not in self._worded]
        looks = {self._looks[index] for index in found if self._labels[index]} - {self._usual}
        last = max((at for at in range(self._count) if at not in self._odd), default=self._count)
        after = min((index for index in self._gone if index > last), default=self._count)
        unlike = [x for x in self._open(sorted(self._odd)) if not any(map(str.isdecimal, self._labels[x]))]
        if doubtful := [
            x for x in unlike if self._labels[x] and (self._looks[x] in looks or (x > after and x in ends))
        ]:
            raise self._question(doubtful, "is labelled like a summary, but its numbers do not add up")

    def _setting(self, key: str, indices: Sequence[int]) -> str:
        uses = Counter(map(fold, self._labels))
        names = [
            label
            if (label := self._labels[x]) and uses[fold(label)] == 1 and not is_number(label)
            else self._first.record_name(x)
            for x in indices
        ]
        return setting(f"columns.{key}", [*getattr(self._hints, key), *names])

    def _where(self, indices: Sequence[int]) -> str:
        labels = quoted([self._worded.get(index, self._labels[index]) for index in indices])
        return f"{self._first.grid.origin}, {self._first.record_name(indices[0])}: {labels}"

    def _warn(self, indices: Sequence[int], fate: str, key: str = "keep_rows") -> None:
        otherwise = "If it is a job" if key == "keep_rows" else "If it is none"
        warn(f"{self._where(indices)} {fate}. {otherwise}, set {self._setting(key, indices[:30])}.")

    def _question(self, indices: Sequence[int], cause: str) -> InputError:
        return InputError(
            f"{self._where(indices)} {cause}, so it may be no job. "
            f"Set {self._setting('ignore_rows', indices)} to leave it out, "
            f"or {self._setting('keep_rows', indices)} to plan it."
        )


def _label_columns(columns: Sequence[Column]) -> list[Column]:
    """Wherever they stand. The one that names the jobs comes first."""
    headed = [x for x in columns if role_of(x.heading) in LABEL_ROLES and not may_be_process(x)]
    found = dict.fromkeys(
        [*(x for x in columns[:LABEL_COLUMNS] if x in headed or number_share(x) < 0.5), *headed]
    )
    return sorted(found, key=lambda column: role_of(column.heading) != "job")[:LABEL_COLUMNS] or [columns[0]]


def _unnamed(cell: str) -> bool:
    return not cell or is_number(cell)


def _is_plain(label: str) -> bool:
    return all(word in TOTAL | STATISTIC or word in ("grand", "time", "sub") for word in words_of(label))


def sums_up(column: Column, others: Sequence[Column]) -> bool:
    """Whether a column is the sum of the others in every record."""
    return len(others) > 1 and all(
        cell.startswith("=SUM(") or _is_sum(cell, [other.cells[index] for other in others])
        for index, cell in enumerate(column.cells[:200])
    )


def _is_sum(cell: str, parts: Sequence[str]) -> bool:
    return cell.startswith("=SUM(") or (
        0 < rough(cell) < math.inf and math.isclose(rough(cell), sum(map(rough, parts)))
    )
