"""Our figure for each instance and column of an exhibit, and the paper's."""

import pandas as pd

from flowshop.pipelines.study.reproduction.paper import Exhibit
from flowshop.pipelines.study.reproduction.scope import Scope


class Figures:
    """The numbers of one exhibit, in tables with a row for each instance and a column for each method.

    `ours` and `theirs` hold our figures and the paper's. `cut` says where a run was cut short by a limit that
    is not the paper's. `runs` has a row for each finished run.
    """

    def __init__(self, scope: Scope, exhibit: Exhibit, runs: pd.DataFrame) -> None:
        self.exhibit, self._paper = exhibit, scope.paper
        self.sign = -1 if exhibit.measure == "improvement" else 1  # multiplied by this, lower is better
        cases, self.columns = scope.cases(exhibit), scope.columns(exhibit)
        names = [case.name for case in cases]
        self.runs = runs[runs["instance"].isin(names)]
        labels = [case.name if exhibit.rows == "instance" else case.size for case in cases]
        self.suite = scope.paper.suites[exhibit.suite]
        self.all_sizes = len(exhibit.sizes or self.suite.sizes)  # how many the paper has
        self.fewer_seeds = scope.seeds < scope.paper.seeds
        self.size = pd.Series([case.size for case in cases], names, dtype=object)
        self.row = pd.Series(labels, names, dtype=object)
        runnable = [column for column in self.columns if column in scope.paper.methods]
        self.ours = pd.DataFrame({column: self._measure(column) for column in runnable}, names, dtype=float)
        self.cut = pd.DataFrame({column: self._was_cut(column) for column in runnable}, names).eq(True)
        unknown = [None] * len(exhibit.columns)
        published = [exhibit.published.get(label, exhibit.published.get("all", unknown)) for label in labels]
        self.theirs = pd.DataFrame(published, names, exhibit.columns, dtype=float)

    def uncut(self, columns: list[str]) -> pd.DataFrame:
        """Return these columns, on the instances where all of them ran to the paper's own stop rule."""
        usable = self.theirs.drop(columns=self.ours.columns).join(self.ours.mask(self.cut))
        return usable[columns].dropna()

    def papers_instances(self, instances: pd.Index) -> int:
        """Return how many of the paper's instances are behind its figures for the rows of these."""
        if self.exhibit.rows == "instance":
            return len(instances)
        return int(self.size[instances].nunique()) * self.suite.papers_each

    def is_seeded(self, column: str) -> bool:
        """Return whether another seed could give the column another figure."""
        methods = self._paper.runs_of([column, *self._against(column)])
        return any(self._paper.methods[method].seeded for method in methods)

    def baseline(self, column: str) -> pd.Series:
        """Return, by instance, the value that the column's percentages refer to."""
        if not self.exhibit.against:
            return self.runs.groupby("instance")["best_known"].min()
        return self._runs(self._against(column)).groupby("instance")["value"].min()

    def records(self) -> pd.DataFrame:
        """Return a row for each instance and column.

        If the paper gives only a size's mean, it is repeated.
        """
        parts = {"ours": self.ours, "published": self.theirs[self.columns], "cut": self.cut}
        long = pd.DataFrame({name: part.stack() for name, part in parts.items()})
        long = long.rename_axis(["instance", "column"]).reset_index()
        return long.assign(exhibit=self.exhibit.title).set_index("exhibit").reset_index()

    def _measure(self, column: str) -> pd.Series:
        """Return our figure for a column, by instance."""
        runs, measure = self._runs([column]), self.exhibit.measure
        if measure in ("seconds", "last_gain"):
            return runs.groupby("instance")[measure].mean()
        by_method = runs.groupby(["instance", "seed"])["value"]
        # A best of several methods needs them all.
        whole = by_method.count() == len(self._paper.runs_of([column]))
        values = by_method.min()[whole].groupby("instance").agg("min" if measure == "best" else "mean")
        if measure in ("value", "best"):
            return values
        return self.sign * 100 * (values / self.baseline(column) - 1)

    def _was_cut(self, column: str) -> pd.Series:
        return self._runs([column, *self._against(column)]).groupby("instance")["cut"].any()

    def _against(self, column: str) -> list[str]:
        """Return the methods whose runs give the column its baseline."""
        against = self.exhibit.against
        paired = against and self.exhibit.measure != "deviation"
        return [against[self.exhibit.columns.index(column)]] if paired else against

    def _runs(self, columns: list[str]) -> pd.DataFrame:
        return self.runs[self.runs["method"].isin(self._paper.runs_of(columns))]
