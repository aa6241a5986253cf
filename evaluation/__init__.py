"""What a schedule costs: the model, the readers that fill it, and the kernels that score it."""

from flowshop.evaluation.errors import InputError, InputWarning
from flowshop.evaluation.instance import Instance, load_instance

__all__ = ["InputError", "InputWarning", "Instance", "load_instance"]
