"""What runs the operators. The public names are `solve`, `Result` and `Interrupted`."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flowshop.pipelines.api import Interrupted, Result, solve

__all__ = ["Interrupted", "Result", "solve"]


def __getattr__(name: str) -> Any:
    # On first use, so that the command takes charge of signals before anything slow is imported.
    if name in __all__:
        return getattr(importlib.import_module("flowshop.pipelines.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
