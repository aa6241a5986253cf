"""Settings, results and curves in the forms that MLflow accepts."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flowshop.evaluation.model.problem import Problem
from flowshop.pipelines.result import Improvement, Result

LONGEST_KEY = 250
LONGEST_VALUE = 6000
METRICS = (
    *("value", "makespan", "flowtime", "lower_bound", "optimal", "best_known", "gap_percent"),
    *("seconds", "iterations", "evaluations", "jobs", "machines", "hypervolume"),
)


class Point(NamedTuple):
    """An entry of the metric `best`."""

    step: int
    milliseconds: int
    value: float


def texts(settings: Mapping[str, object]) -> dict[str, str]:
    """Return parameters or tags with their keys and values as text that MLflow accepts.

    >>> texts({"stages[0]": 5})
    {'stages_0_': '5'}
    """
    return {key_text(key): text(value) for key, value in settings.items()}


def key_text(key: str) -> str:
    """Return a key with `_` for each character that MLflow forbids, cut to the length that it allows."""
    return re.sub(r"[^\w\-. /]", "_", key)[:LONGEST_KEY]


def text(value: object, longest: int = LONGEST_VALUE) -> str:
    """Return a value as text of at most `longest` characters.

    One that is too long is cut and ends in its hash, so that different values stay different.
    """
    encoded = str(value).encode(errors="replace")  # a file name need not be valid Unicode
    whole = encoded.decode()
    if len(whole) <= longest:
        return whole
    ending = f"... {hashlib.sha256(encoded).hexdigest()[:16]}"
    return whole[: longest - len(ending)] + ending


def metrics(result: Result) -> dict[str, float]:
    """Return the numbers of a result that are logged as metrics."""
    found = {name: float(value) for name in METRICS if (value := getattr(result, name)) is not None}
    return found | ({"front_size": len(result.front)} if result.front else {})


def dataset(problem: Problem, source: str) -> dict[str, str]:
    """Return the fields of the MLflow Dataset that describes the instance."""
    return {
        "name": text(problem.instance.name, LONGEST_KEY),
        "digest": problem.data_hash[:32],
        "source_type": "local",
        "source": json.dumps({"uri": text(source, 1000)}),
        "profile": json.dumps({"num_rows": problem.jobs, "num_elements": problem.times.size}),
    }


def staircase(curve: Sequence[Improvement], after: Point | None, most: int) -> list[Point]:
    """Return the points to log for at most `most` improvements, following the logged point `after`.

    MLflow joins points by straight lines, so each drop follows a point that holds the value before it.
    Otherwise a run that stalled would seem to be improving all along, and to lead one that was ahead.

    >>> [(p.step, p.value) for p in staircase([Improvement(0, 0, 9), Improvement(1, 5, 7)], None, 100)]
    [(0, 9.0), (4, 9.0), (5, 7.0)]
    """
    last_of_each = list({int(each.iteration): each for each in curve}.values())
    if len(last_of_each) > most:
        last = len(last_of_each) - 1
        last_of_each = [last_of_each[rank * last // (most - 1)] for rank in range(most)]
    points = []
    for seconds, iteration, value in last_of_each:
        point = Point(int(iteration), int(seconds * 1000), float(value))
        if after is not None:
            if point.step <= after.step and point.value == after.value:
                continue
            # MLflow orders by step, then by time; on a tie it would take the worse value as the latest.
            milliseconds = max(point.milliseconds, after.milliseconds + 2)
            point = Point(max(point.step, after.step), milliseconds, point.value)
            if point.step > after.step + 1 and point.value != after.value:
                points.append(Point(point.step - 1, milliseconds - 1, after.value))
        points.append(point)
        after = point
    return points
