"""Run a user's operators: with seeded random numbers, on copies of the data, and with their results checked.

The kernels do not check bounds, so nothing but permutations may reach them.
"""

import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.solution import JOB, Sequences
from flowshop.operators.search import Population, Search
from flowshop.operators.search.population import Rows
from flowshop.operators.search.random_numbers import seeding_globals
from flowshop.pipelines.wiring.error_context import error_context


def guard(group: str, label: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a user's function for a slot of `group`, and check what it returns. `label` names it in errors."""

    def slot(search: Search, *given: Any, **arguments: Any) -> Any:
        with seeding_globals(search.random), error_context(label):
            result = function(_SearchView(search, label), *map(_copy, given), **arguments)
        if group == "acceptance":
            if not isinstance(result, bool | np.bool_):
                raise InputError(f"{label} must return True or False; found {reprlib.repr(result)}.")
            return result
        if group == "selection":
            return _as_rows(result, len(given[0].values), label)
        rows = result.sequences if isinstance(result, Population) else result
        sequences = as_sequences(rows, search.problem.jobs, f"{label} returned")
        return search.evaluate(sequences) if group in ("replacement", "restart") else sequences

    return slot


def guard_guide(label: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a user's guide, and the function that it returns, so that an exception in either names `label`."""

    def make_guide(*given: Any, **arguments: Any) -> Callable[..., Any]:
        with error_context(label):
            guide: Callable[..., Any] = function(*given, **arguments)
        return error_context(label)(guide)

    return make_guide


class _SearchView:
    """The search as a user's function sees it: it checks what it scores, and hands out copies."""

    def __init__(self, search: Search, label: str) -> None:
        vars(self).update(_search=search, _label=label)

    def __getattr__(self, name: str) -> Any:
        return _copy(getattr(self._search, name))

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._search, name, value)

    def evaluate(self, sequences: Any) -> Population:
        """Score sequences, after checking that each is a permutation of the jobs."""
        search: Search = self._search
        if not isinstance(sequences, np.ndarray) or len(sequences):
            sequences = as_sequences(sequences, search.problem.jobs, f"{self._label} asked for the value of")
        return search.evaluate(sequences)


def as_sequences(rows: Any, jobs: int, source: str) -> Sequences:
    """Return one sequence or several as a new array.

    Raises InputError if one is no permutation of the jobs. Its message starts with `source`.
    """
    try:
        found = np.atleast_2d(rows)
    except ValueError:  # rows of unequal length
        found = np.empty(0)
    if found.dtype.kind in "iuf" and found.shape[1:] == (jobs,) and len(found):
        faulty = (np.sort(found) != np.arange(jobs)).any(axis=1)
        if not faulty.any():
            return np.array(found, JOB, order="C")
        wrong = found[faulty.argmax()].tolist()
        fault = f": it lacks job {min(set(range(jobs)) - set(wrong))}"
    else:
        wrong, fault = _misshapen_row(rows, jobs)
    raise InputError(
        f"{source} {reprlib.repr(wrong)}, which is not a permutation of the jobs 0 to {jobs - 1}{fault}."
    )


def _misshapen_row(rows: Any, jobs: int) -> tuple[Any, str]:
    """Return the first row of a wrong shape, or else all of `rows`, and a remark on its length or ""."""
    wrong = rows
    if isinstance(rows, list | tuple | np.ndarray):
        misshapen = (row for row in rows if row is None or (hasattr(row, "__len__") and len(row) != jobs))
        wrong = next(misshapen, rows)
    if isinstance(wrong, list | np.ndarray) and np.ndim(wrong[:1]) == 1 and len(wrong) != jobs:
        return np.array(wrong, object).tolist(), f": its length is {len(wrong)}"
    return wrong, ""


def _as_rows(result: Any, members: int, label: str) -> Rows:
    """Return what a selection gave as row numbers, or raise InputError if it is anything else."""
    try:
        rows = np.array(result)
    except ValueError:
        rows = np.empty(0)
    is_list_of_integers = rows.dtype.kind in "iu" and rows.ndim == 1 and rows.size > 0
    if not is_list_of_integers or not np.isin(rows, range(members)).all():
        raise InputError(
            f"{label} must return row numbers of the population, from 0 to {members - 1}; "
            f"found {reprlib.repr(result)}."
        )
    return rows.astype(np.intp)


def _copy(value: Any) -> Any:
    if isinstance(value, Population):
        return Population(value.sequences.copy(), value.values.copy())
    return value.copy() if isinstance(value, np.ndarray) else value
