"""Everything that runs the operators: the command line, the configuration, single runs and studies.

The public names are `solve`, `Result` and `Interrupted`.

- `api`, `interop` and `cli` are the entry points: for Python, for DEAP and for the shell.
- `study` makes many runs: sweeps, comparisons, tuning and the reproduction of papers.
- `running` makes one run, and `result` is what that returns.
- `tracking` records runs in MLflow, and `reports` writes their files.
- `wiring` builds an algorithm from a configuration, out of one of the `loops` and its operators.
- `configuration` composes a configuration from overrides, with Hydra.
- `process` handles signals and threads.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flowshop.pipelines.api import Interrupted, Result, solve

__all__ = ["Interrupted", "Result", "solve"]


def __getattr__(name: str) -> Any:
    # Import on first use, so that the command can set its signal handlers before anything slow is imported.
    if name in __all__:
        return getattr(importlib.import_module("flowshop.pipelines.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
