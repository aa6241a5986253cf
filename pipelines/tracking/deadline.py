"""Time limits for calls to a store, which may never return."""

import os
from concurrent.futures import Future, wait

_TIMEOUT_SECONDS = 5.0  # so that a fault is reported within 10 s
_MOST_LOAD = 6


def timeout_seconds() -> float:
    """Return how long a store may take to answer. That is longer while the machine is overloaded."""
    load_per_core = os.getloadavg()[0] / (os.cpu_count() or 1) if hasattr(os, "getloadavg") else 1
    return _TIMEOUT_SECONDS * min(max(load_per_core, 1), _MOST_LOAD)


def wait_for_call(call: Future[object], extra_seconds: float = 0) -> None:
    """Wait for a call to end. Raises what the call raised, or TimeoutError if it takes too long."""
    if not wait([call], seconds := timeout_seconds() + extra_seconds).done:
        raise TimeoutError(f"no answer within {seconds:.0f} s")
    call.result()
