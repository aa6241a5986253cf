"""What a sequence costs."""

from flowshop.evaluation.errors import InputError, InputWarning
from flowshop.evaluation.instance import Instance
from flowshop.evaluation.readers import load_instance

__all__ = ["InputError", "InputWarning", "Instance", "load_instance"]
