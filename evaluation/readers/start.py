"""A saved order of jobs, to start from."""

import json
import os
import warnings
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from flowshop.evaluation.errors import InputError, InputWarning
from flowshop.evaluation.instance import Instance


def read_order(path: str | os.PathLike[str]) -> list[str]:
    """Job labels from a saved result."""
    file = Path(path) / "result.json" if Path(path).is_dir() else Path(path)
    return list(json.loads(file.read_text("utf-8"))["sequence"])


def match_order(labels: Sequence[str], instance: Instance) -> list[int]:
    """The indices of the jobs that both have, in the order of the labels."""
    if repeated := [label for label, uses in Counter(labels).items() if uses > 1]:
        raise InputError(f"start repeats {repeated}.")
    index = {name: job for job, name in enumerate(instance.job_names)}
    order = [index[label] for label in labels if label in index]
    if not order:
        raise InputError(f"start names no job of {instance.name}.")
    if len(order) != len(labels) or len(order) != instance.jobs:
        warnings.warn("start and the instance have different jobs.", InputWarning, stacklevel=2)
    return order
