"""A checkpoint's file: JSON and plain arrays in NumPy's zip format. Reading one unpickles nothing."""

import io
import json
from pathlib import Path
from typing import Any

import numpy as np

from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import JOB, Solution
from flowshop.evaluation.plant.timetable import suits

_KINDS = (JOB, np.int32, np.int64, np.float64)


def pack(content: dict[str, Any]) -> bytes:
    """Return the bytes of a checkpoint file.

    In its JSON, each array is replaced by a reference to an entry.
    """
    arrays: dict[str, Any] = {}

    def set_array_aside(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        arrays[name := f"array{len(arrays)}"] = value
        return {"_array_": name}

    text = json.dumps(content, default=set_array_aside)
    output = io.BytesIO()
    np.savez(output, content=np.frombuffer(text.encode(), np.uint8), **arrays)
    return output.getvalue()


def unpack(file: Path) -> dict[str, Any]:
    """Return the content of a checkpoint file.

    A damaged file raises whatever NumPy raises for it. The zip format's checksums detect a changed byte.
    """
    with np.load(file, allow_pickle=False) as arrays:

        def put_array_back(node: dict[str, Any]) -> Any:
            return np.ascontiguousarray(arrays[node["_array_"]]) if "_array_" in node else node

        return dict(json.loads(arrays["content"].tobytes(), object_hook=put_array_back))


def check_arrays(content: Any, jobs: int) -> None:
    """Raise ValueError if the content holds an array of a wrong type, or a sequence that is no permutation.

    The kernels check no index, so they must never see such an array.
    """
    if isinstance(content, dict | list):
        for each in content.values() if isinstance(content, dict) else content:
            check_arrays(each, jobs)
    elif isinstance(content, np.ndarray):
        sequences = content.dtype == JOB
        if content.dtype not in _KINDS or (sequences and (np.sort(content) != np.arange(jobs)).any()):
            raise ValueError("an array is of the wrong kind")


def checked_solution(solution: Solution, problem: Problem) -> Solution:
    """Return a stored solution if it fits the problem's plant, and else raise ValueError."""
    if not problem.plant or solution.dtype != np.int32 or not suits(problem.plant, solution):
        raise ValueError("a solution is of another shop")
    return solution
