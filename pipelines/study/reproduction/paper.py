"""A paper's instances, methods, tables and claims, read from its file in conf/reproduce."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import yaml

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.groups import BUILT_IN


class Case(NamedTuple):
    """One instance of a suite."""

    name: str
    size: str
    jobs: int
    overrides: tuple[str, ...]


@dataclass(frozen=True)
class Suite:
    """A set of numbered instances, `each` of every size.

    `name` and `overrides` are formats that may use {number}, {size} and {file}.
    """

    name: str
    overrides: list[str]
    sizes: list[str]
    each: int
    step: int = 1  # from one number to the next
    file: str | None = None  # the key with which the user names the file that holds them
    source: str = ""  # where to get that file
    stands_in_for: int = 0  # if these replace unpublished instances, how many of each size the paper had

    @property
    def papers_each(self) -> int:
        """How many instances of each size the paper has."""
        return self.stands_in_for or self.each

    def cases(self, each: int | None = None, file: str = "") -> list[Case]:
        """Return the first `each` instances of every size, or all of them."""
        found = []
        for index, size in enumerate(self.sizes):
            for rank in range(min(each or self.each, self.each)):
                fields = {"number": 1 + self.step * (index * self.each + rank), "size": size, "file": file}
                name, *overrides = (text.format(**fields) for text in (self.name, *self.overrides))
                found.append(Case(name, size.replace("x", "×"), int(size.split("x")[0]), tuple(overrides)))
        return found


@dataclass(frozen=True)
class Method:
    """One of the paper's algorithms: either the overrides that run it, or the best of other methods."""

    overrides: list[str] = field(default_factory=list)
    seeded: bool = True  # if not, one run stands for all seeds
    best_of: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Exhibit:
    """One of the paper's tables or figures. A column that names no method only quotes the paper."""

    title: str
    caption: str
    suite: str
    measure: Literal["deviation", "improvement", "value", "best", "seconds", "last_gain"]
    columns: list[str]
    published: dict[str, list[float | None]] = field(default_factory=dict)  # by row
    rows: Literal["size", "instance", "column"] = "size"
    sizes: list[str] | None = None  # if not all of the suite's
    # An improvement is over the method in the column's place here. A deviation is from the best of
    # these methods' runs, or without them from the best known value.
    against: list[str] = field(default_factory=list)
    subset: list[str] | None = None  # the columns to run unless full=true
    plot: Literal["convergence", "means"] | None = None


@dataclass(frozen=True)
class Claim:
    """One of the paper's claims, and how to test it on an exhibit. `verdicts` describes each test."""

    says: str
    exhibit: str
    test: Literal["ahead", "always_ahead", "matches", "below", "alike"]
    columns: list[str]
    rivals: list[str] = field(default_factory=list)
    limit: float = 0
    fitted: bool = False  # our reading of one of its methods was chosen on the exhibit's instances


@dataclass(frozen=True)
class Paper:
    """All that a file in conf/reproduce says about a paper."""

    title: str
    notes: list[str]
    seeds: int  # runs of a method on an instance in the paper
    subset: dict[str, Any]  # the defaults of the keys that choose what runs
    suites: dict[str, Suite]
    methods: dict[str, Method]
    exhibits: dict[str, Exhibit]
    claims: list[Claim]

    def runs_of(self, names: list[str]) -> list[str]:
        """Return the methods that must run to fill these columns."""
        known = (name for name in names if name in self.methods)
        return list(dict.fromkeys(each for name in known for each in self.methods[name].best_of or [name]))


def paper_names() -> list[str]:
    """Return the names of the papers in conf/reproduce."""
    return sorted(file.stem for file in (BUILT_IN / "reproduce").glob("*.yaml"))


def load_paper(name: str) -> Paper:
    """Read a paper's file. Raises InputError for an unknown name."""
    if name not in paper_names():
        raise InputError(f"Unknown paper '{name}'. {suggest(name, paper_names())}")
    parts = yaml.safe_load((BUILT_IN / "reproduce" / f"{name}.yaml").read_text(encoding="utf-8"))
    for key, kind in (("suites", Suite), ("methods", Method), ("exhibits", Exhibit)):
        parts[key] = {each: kind(**fields) for each, fields in parts[key].items()}
    return Paper(**parts | {"claims": [Claim(**fields) for fields in parts["claims"]]})
