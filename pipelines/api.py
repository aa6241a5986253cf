"""The Python entry point."""

import os
import signal
from pathlib import Path

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.instance import Instance
from flowshop.pipelines.result import Result


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. The run was saved, and `result` holds the best schedule so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(str(result))
        self.result = result


def solve(instance: Instance, *overrides: str, config_dir: str | os.PathLike[str] | None = None) -> Result:
    """Schedule an instance. The overrides are those of the command line, and `config_dir` is its `--config-dir`.

    >>> solve(Instance([[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]), "algorithm=neh", "tracking.enabled=false").value
    20
    """
    # Imported here, so that `flowshop --help` need not load numba.
    from flowshop.pipelines.config import compose
    from flowshop.pipelines.display import Display
    from flowshop.pipelines.plan import make_plan
    from flowshop.pipelines.run import run

    if not isinstance(instance, Instance):
        raise InputError(
            f"solve takes Instance(times) or load_instance(name); found a {type(instance).__name__}."
        )
    config = compose(overrides, None if config_dir is None else Path(config_dir).resolve())
    for key in config.overridden:
        if key.partition(".")[0] in ("instance", "rows", "columns"):
            raise InputError(
                f"'{key}' would be ignored, since solve was given an instance. Pass it to load_instance."
            )
    outcome = run(make_plan(config, instance), Display())
    if outcome.signal == signal.SIGINT:
        raise Interrupted(outcome.result)
    if outcome.signal:
        signal.raise_signal(outcome.signal)
    return outcome.result
