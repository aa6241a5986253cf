"""The runs of one objective and line rule, as deviations from a reference."""

from functools import cached_property

import numpy as np
import pandas as pd

from flowshop.evaluation.errors import counted, listing
from flowshop.pipelines.study.comparison.grouping import natural_order
from flowshop.pipelines.study.statistics import half_width

ALL = "all"


class Section:
    """The runs of one objective and line rule, each with its deviation in percent from a reference.

    An instance's reference is its best known value, or else the best in these runs. Fronts are compared by
    their hypervolume. The column `case` identifies an instance by its data.
    """

    def __init__(self, runs: pd.DataFrame) -> None:
        self.of_fronts = bool(runs["hypervolume"].notna().all())
        if self.of_fronts:
            runs = runs.assign(value=runs["hypervolume"], best_known=np.nan)
        cases = runs.groupby("case")
        known = cases["best_known"].transform("min")
        reference = known.fillna(cases["value"].transform("max" if self.of_fronts else "min"))
        # No percentage of 0 exists. Such an instance counts only if every run reached 0.
        undefined = (reference == 0) & (cases["value"].transform("max") > 0)
        deviation = 100 * (runs["value"] - reference) / reference.abs().where(reference != 0, 1)
        deviation = deviation.abs() if self.of_fronts else deviation
        self.runs = runs.assign(
            size=runs["jobs"].astype(str) + "×" + runs["machines"].astype(str),
            reference=reference,
            reference_kind=np.where(known.notna(), "best known", "best seen"),
            deviation=deviation.mask(undefined),
        ).sort_values(["jobs", "machines"], kind="stable")
        self.title = f"{runs['objective'].iloc[0]}, {runs['line'].iloc[0]}"
        self.configurations = sorted(runs["configuration"].unique(), key=natural_order)
        self._instances = self.runs.drop_duplicates("case").set_index("case")

    @cached_property
    def paired(self) -> pd.DataFrame:
        """The mean deviation over the seeds, by instance and configuration, where all have runs."""
        means = self.runs.groupby(["case", "configuration"])["deviation"].mean()
        return means.unstack()[self.configurations].dropna()

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A table of means with a row for each size and configuration. Every instance weighs the same."""
        rows = []
        for size, of_size in [*self.runs.groupby("size", sort=False), (ALL, self.runs)]:
            for configuration, runs in of_size.groupby("configuration"):
                row = {"objective": runs["objective"].iloc[0], "line": runs["line"].iloc[0], "size": size}
                row |= {
                    "configuration": configuration,
                    "instances": runs["case"].nunique(),
                    "runs": len(runs),
                }
                row["missing_instances"] = of_size["case"].nunique() - row["instances"]
                row["reference"] = " and ".join(sorted(set(runs["reference_kind"])))
                for measure in ("deviation", "seconds"):
                    means = runs.groupby("case")[measure].mean()
                    sample = means if means.count() > 1 else runs[measure]
                    row |= {measure: means.mean(), f"{measure}_ci": half_width(sample)}
                rows.append(row)
        return pd.DataFrame(rows)

    def reference(self) -> str:
        """Return words for what the deviations are measured from."""
        seen = self._instances["reference_kind"] == "best seen"
        if self.of_fronts:
            return "the largest hypervolume in these runs"
        if not seen.any():
            return "the best known value"
        if seen.all():
            return "the best value seen in these runs"
        return (
            f"the best known value on {counted((~seen).sum(), 'instance')}, "
            f"and the best seen in these runs on {listing(list(self._instances['instance'][seen]))}"
        )

    def caveats(self) -> list[str]:
        """Return a sentence on each flaw of the comparison: missing runs, uneven seeds, unequal budgets."""
        notes, names = [], self._instances["instance"]
        seeds = self.runs.groupby(["case", "configuration"]).size().unstack().loc[names.index]
        for configuration in self.configurations:
            if absent := list(names[seeds[configuration].isna()]):
                notes.append(f"Missing cells: {configuration} has no run on {listing(absent)}.")
        if (fewest := seeds.min().min()) != (most := seeds.max().max()):
            notes.append(f"Cells are uneven: they hold {fewest:.0f} to {most:.0f} seeds.")
        if undefined := list(names[self._instances["deviation"].isna()]):
            notes.append(
                f"The best value is 0, so no deviation exists and no test counts: {listing(undefined)}."
            )
        return notes + self._budgets()

    def _budgets(self) -> list[str]:
        """Return a sentence if the configurations stopped on different rules, and else none.

        A run that met its bound or its target is ignored, since it did not use up its budget.
        """
        runs = self.runs[~self.runs["budget"].str.match("optimal|target")]
        rules = runs.groupby("configuration")["budget"].agg(lambda each: " or ".join(sorted(set(each))))
        if rules.nunique() < 2 and (len(rules) < 2 or runs["budget"].nunique() < 2):
            return []
        efforts = runs.groupby("configuration")[["seconds", "evaluations"]].mean()
        parts = [
            f"{name} {'ended by itself' if rules[name] == 'finished' else f'stopped on {rules[name]}'} "
            f"({efforts['seconds'][name]:.3g} s, {efforts['evaluations'][name]:,.0f} evaluations)"
            for name in self.configurations
            if name in rules
        ]
        return [
            f"The budgets differ, so this is no comparison at equal effort: {listing(parts)}. "
            "For equal budgets, sweep with one stop rule and stop.preset=false."
        ]
