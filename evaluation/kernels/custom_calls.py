"""The addresses at which kernels call the functions of a custom objective, and the errors of those calls."""

import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flowshop.evaluation.compiler.callbacks import PythonCallback, compile_callback
from flowshop.evaluation.model.objectives import CustomObjective, ObjectiveFunction
from flowshop.evaluation.model.objectives.custom import Times
from flowshop.evaluation.model.problem import Problem


class NoValueError(Exception):
    """A kernel got no number from a user's function. `explaining` raises the reason in its place."""


class _Callbacks:
    """One function's C entry points. They must live as long as a kernel may call them."""

    def __init__(self, function: ObjectiveFunction) -> None:
        weak = weakref.proxy(function)  # or else the function would stay in _CALLBACKS for ever
        self.through_python = PythonCallback(lambda times: weak.value(times))
        self.compiled: Any = None


_CALLBACKS = weakref.WeakKeyDictionary[ObjectiveFunction, _Callbacks]()


def entry_points(function: ObjectiveFunction, times: Times) -> tuple[int, int]:
    """Return the addresses of a fast and a slow call of a function on `times`. Both give NaN for a fault.

    The fast one needs no interpreter if the function is numba's. The slow one also keeps the exception.
    """
    callbacks = _CALLBACKS.get(function) or _CALLBACKS.setdefault(function, _Callbacks(function))
    slow = callbacks.through_python.address_for(times)
    if not function.is_compiled:
        return slow, slow
    if callbacks.compiled is None:
        with function.error_context():
            callbacks.compiled = compile_callback(function.function, function.keywords, times.shape)
    return callbacks.compiled.address, slow


@contextmanager
def explaining(problem: Problem) -> Iterator[None]:
    """If a kernel in the block gets no number from a user's function, raise that function's own exception."""
    try:
        yield
    except NoValueError:
        custom = (goal for goal in problem.goals if isinstance(goal, CustomObjective))
        for function in (function for goal in custom for function in goal.functions):
            if (callbacks := _CALLBACKS.get(function)) and (fault := callbacks.through_python.fault):
                with function.error_context():
                    raise fault from fault.__cause__
        raise
