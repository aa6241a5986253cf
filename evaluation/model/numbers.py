"""Arrays of times and weights: their types, their check on the way in, and their hash."""

import hashlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop.evaluation.errors import InputError

Number = int | float
# In the user's unit. They are int64, or float64 where there are decimals. A float stands for the shortest
# decimal that prints it.
Numbers = NDArray[Any]
Ticks = NDArray[np.int64]  # whole numbers: times that were scaled to ticks (see ticks.py), or indexes
Mask = NDArray[np.bool_]


def as_numbers(values: ArrayLike, what: str, *, negative: bool = False) -> Numbers:
    """Return a read-only copy of finite numbers, or raise an InputError that calls them `what`."""
    try:
        found = np.array(values)
        if found.dtype == object:
            found = np.array(found.tolist())
        if found.dtype.kind in "bcmM":
            raise TypeError(f"found {found.dtype}")
        if found.dtype.kind == "f" and found.dtype.itemsize < 8:
            found = found.astype(str)  # float32's 0.1 must not become 0.10000000149
        numbers = found if found.dtype.kind in "iu" else found.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must be numbers, in rows of equal length: {error}.") from None
    for wrong, needed in (
        (~np.isfinite(numbers), "a finite number"),
        ((numbers < 0) & (not negative), "0 or more"),
        (np.abs(numbers) >= 2**62, "below 2^62"),
    ):
        if wrong.any():
            place = np.argwhere(np.atleast_1d(wrong))[0]
            where = ", ".join(
                f"{axis} {at + 1}" for axis, at in zip(("row", "column"), place[-2:], strict=False)
            )
            raise InputError(f"{what}, {where}: found {numbers[wrong].flat[0]}, but it must be {needed}.")
    if (numbers == np.rint(numbers)).all() or numbers.dtype.kind in "iu":
        numbers = numbers.astype(np.int64)
    numbers.flags.writeable = False
    return numbers


def fingerprint(*arrays: Numbers | None) -> str:
    """Return a hash of numbers and their shapes that is the same on every platform."""
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(b"none" if array is None else f"{array.shape}{array.dtype.kind}".encode())
        if array is not None:
            digest.update(array.astype(array.dtype.newbyteorder("<")).tobytes())
    return digest.hexdigest()[:16]
