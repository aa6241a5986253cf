"""Calls that may never return."""

import os
from concurrent.futures import Future, wait

_PATIENCE = 5.0  # so that a fault is reported within 10 s
_MOST_CROWDING = 6


def patience() -> float:
    """Seconds for a store to answer: longer while more processes want to run than there are cores."""
    crowding = os.getloadavg()[0] / (os.cpu_count() or 1) if hasattr(os, "getloadavg") else 1
    return _PATIENCE * min(max(crowding, 1), _MOST_CROWDING)


def answer(call: Future[object], extra_seconds: float = 0) -> None:
    """Raises what the call raised, or TimeoutError."""
    if not wait([call], seconds := patience() + extra_seconds).done:
        raise TimeoutError(f"no answer within {seconds:.0f} s")
    call.result()
