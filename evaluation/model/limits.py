"""The largest instances and values that flowshop takes."""

from flowshop.evaluation.errors import InputError, LimitError

MAX_JOBS = 20_000
MAX_MACHINES = 1_000
MAX_OPERATIONS = 4_000_000
LARGEST_VALUE = 2**62  # of an objective, in ticks
LIMITS = f"the limits of {MAX_JOBS:,} jobs, {MAX_MACHINES:,} machines and {MAX_OPERATIONS:,} operations"


def fits_limits(jobs: int, machines: int) -> bool:
    """Return whether an instance of this size is within the limits."""
    return jobs <= MAX_JOBS and machines <= MAX_MACHINES and jobs * machines <= MAX_OPERATIONS


def check_size(jobs: int, machines: int) -> None:
    """Refuse a size past the limits. Call it before allocating for that size."""
    if jobs < 1 or machines < 1:
        raise InputError(f"An instance needs a job and a machine; found {jobs} jobs and {machines} machines.")
    if not fits_limits(jobs, machines):
        raise LimitError(f"{jobs:,} jobs by {machines:,} machines is past {LIMITS}.")
