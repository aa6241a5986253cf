"""The part of a paper's experiments that the user asked for, as a list of runs."""

from collections.abc import Mapping
from typing import NamedTuple

from flowshop.evaluation import load_instance
from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.published.known import best_known
from flowshop.pipelines.study.command_options import read_count, read_flag
from flowshop.pipelines.study.reproduction.paper import Case, Exhibit, Paper, Suite

LIMITS = ("stop.seconds", "stop.evaluations")
KEYS = ("full", "jobs", "instances", "seeds", *LIMITS)


class Trial(NamedTuple):
    """One run to make."""

    case: Case
    method: str
    seed: int


class Scope:
    """Chooses the runs: the subset that the paper's file states, or all with `full=true`.

    The options `jobs`, `instances`, `seeds` and the stop limits each change that one aspect of the choice.
    """

    def __init__(self, paper: Paper, options: Mapping[str, str]) -> None:
        self.paper = paper
        self.full = read_flag(options, "full")
        subset = {} if self.full else {key: str(value) for key, value in paper.subset.items()}
        chosen = subset | dict(options)
        self._jobs = read_count(chosen, "jobs", 10_000)
        self._each = read_count(chosen, "instances", 100)
        self.seeds = read_count(chosen, "seeds", 100) or paper.seeds
        self.limits = {key: chosen[key] for key in LIMITS if chosen.get(key, "null") != "null"}
        self._cases = {name: self._choose(suite, options) for name, suite in paper.suites.items()}
        if not any(self._cases.values()):
            raise InputError(f"jobs={self._jobs} leaves nothing to run: every instance has more jobs.")
        self._absent = [each for each in paper.suites.values() if each.file and each.file not in options]

    def cases(self, exhibit: Exhibit) -> list[Case]:
        """Return the chosen instances that an exhibit covers."""
        sizes = exhibit.sizes and [size.replace("x", "×") for size in exhibit.sizes]
        return [case for case in self._cases[exhibit.suite] if not sizes or case.size in sizes]

    def columns(self, exhibit: Exhibit) -> list[str]:
        """Return the chosen columns of an exhibit."""
        return exhibit.columns if self.full else exhibit.subset or exhibit.columns

    def trials(self) -> list[Trial]:
        """Return the runs to make, small instances first. One that several exhibits need is listed once."""
        wanted = {
            Trial(case, method, seed): None
            for exhibit in self.paper.exhibits.values()
            for case in self.cases(exhibit)
            for method in self.paper.runs_of([*self.columns(exhibit), *exhibit.against])
            for seed in range(self.seeds if self.paper.methods[method].seeded else 1)
        }
        return sorted(wanted, key=lambda trial: trial.case.jobs)

    def overrides(self, trial: Trial) -> tuple[str, ...]:
        """Return the overrides of one run."""
        limits = (f"{key}={value}" for key, value in self.limits.items())
        method = self.paper.methods[trial.method]
        return (*trial.case.overrides, *method.overrides, f"seed={trial.seed}", *limits)

    def describe(self) -> list[str]:
        """Return sentences that say how much of the paper's experiments is run."""
        trials = self.trials()
        cases = {trial.case for trial in trials}
        total = sum(len(suite.cases()) for suite in self.paper.suites.values())
        which = f"the first {self._each} of each size" if self._each else "all of each size"
        partial = not self.full and (len(cases) < total or self.seeds < self.paper.seeds)
        notes = [
            f"{counted(len(trials), 'run')} on {len(cases)} of {total} instances: {which}, up to "
            f"{max(case.jobs for case in cases)} jobs, with {counted(self.seeds, 'seed')} "
            f"where the paper has {self.paper.seeds}."
        ]
        if partial:
            notes[0] += " full=true runs everything."
        if self.limits:
            limits = " and ".join(f"{key}={value}" for key, value in self.limits.items())
            notes.append(f"Runs are cut short at {limits}, which is not the paper's rule.")
        return notes + [f"Some tables need {suite.source}: add {suite.file}=PATH." for suite in self._absent]

    def _choose(self, suite: Suite, options: Mapping[str, str]) -> list[Case]:
        """Return a suite's chosen instances. Those from a user's file must have the published times."""
        if suite.file and suite.file not in options:
            return []
        cases = suite.cases(self._each, options.get(suite.file or "", ""))
        cases = [case for case in cases if case.jobs <= (self._jobs or case.jobs)]
        if suite.file:
            for case in cases:
                source = case.overrides[0].partition("=")[2]
                if best_known(make_problem(load_instance(source), "makespan")) is None:
                    raise InputError(f"{source} does not hold the published times. Use {suite.source}.")
        return cases
