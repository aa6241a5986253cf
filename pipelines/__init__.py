"""What runs the operators. The public names are `solve`, `Result` and `Interrupted`."""

from flowshop.pipelines.api import Interrupted, solve
from flowshop.pipelines.result import Result

__all__ = ["Interrupted", "Result", "solve"]
