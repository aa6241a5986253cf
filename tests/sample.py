"""A four-job problem, and a search on it, which the examples in docstrings know as `sample`."""

import numpy as np

from flowshop.evaluation import Instance
from flowshop.evaluation.model.solution import JOB, Sequences
from flowshop.evaluation.problem import make_problem
from flowshop.operators.search import Population, Search

TIMES = [[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]


def search(objective: str = "makespan", *, jobs: int = 4, size: int = 4) -> Search:
    """A search on TIMES, repeated up to `jobs` rows."""
    return Search(make_problem(Instance(np.resize(TIMES, (jobs, 3))), objective), size=size)


def population() -> Population:
    """1234, 3124, 4321 and 2143, with their makespans."""
    return search().evaluate(rows("1234", "3124", "4321", "2143"))


def rows(*sequences: str) -> Sequences:
    """Sequences written as the papers do: a digit a job, from 1."""
    return np.array([[int(digit) - 1 for digit in each] for each in sequences], JOB)


def digits(sequences: Sequences) -> str:
    """The reverse of `rows`."""
    return " ".join("".join(str(job + 1) for job in each) for each in np.atleast_2d(sequences))
