"""`solve`, the entry point for Python programs."""

import signal

from flowshop.evaluation import Instance
from flowshop.evaluation.errors import InputError
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.configuration.groups import ConfigDir, config_folders
from flowshop.pipelines.process.signals import Stopped
from flowshop.pipelines.result import Result
from flowshop.pipelines.running.display import Display
from flowshop.pipelines.running.plan import make_plan, refuse_sweep_settings
from flowshop.pipelines.running.run import run

__all__ = ["Interrupted", "Result", "solve"]


class Interrupted(KeyboardInterrupt):
    """Raised when Ctrl-C ends a search. The run was saved, and `result` holds the best schedule so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(str(result))
        self.result = result


def solve(instance: Instance, *overrides: str, config_dir: ConfigDir = None) -> Result:
    """Schedule an instance. The overrides are those of the command line; `config_dir` is its `--config-dir`.

    >>> times = [[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]
    >>> solve(Instance(times), "algorithm=neh", "tracking.enabled=false").value
    20
    """
    if not isinstance(instance, Instance):
        raise InputError(
            f"solve takes Instance(times) or load_instance(name); found {type(instance).__name__}."
        )
    for each in overrides:
        if not isinstance(each, str):
            raise InputError(f"Each override is a string of its own, such as 'seed=1'; found {each!r}.")
    config = compose(overrides, config_folders(config_dir))
    refuse_sweep_settings(config, overrides)
    for key in config.overridden:
        if key.partition(".")[0] in ("instance", "rows", "columns"):
            raise InputError(
                f"'{key}' would be ignored, since solve was given an instance. Pass it to load_instance."
            )
    try:
        outcome = run(make_plan(config, instance), Display())
    except Stopped as stopped:
        signal.raise_signal(stopped.number)
        raise
    if config["json"]:
        print(outcome.result.to_json())
    if outcome.signal == signal.SIGINT:
        raise Interrupted(outcome.result)
    if outcome.signal:
        signal.raise_signal(outcome.signal)  # pass it on to the program's own handler, or the default one
    return outcome.result
