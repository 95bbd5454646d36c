"""Array types, and the conversion of what users hand us into them."""

import os
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]

EPS = float(np.finfo(float).eps)


def largest(v: Vector) -> float:
    """The largest absolute component."""
    return float(np.abs(v).max())


def as_real(value: Any, name: str, expected: str) -> NDArray[np.float64]:
    """A float64 copy of ``value``, or an error that names it and says what was expected."""
    try:
        array = np.asarray(value)
        if array.dtype.kind in "fiub" or (array.dtype.kind == "O" and None not in array):
            return np.array(array, dtype=float)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{name} must be {expected}, but it is {value!r:.80}")


def as_vector(value: Any, name: str, n: int | None = None) -> Vector:
    """A flat copy of a scalar, sequence, row or column, of length ``n`` if that is given."""
    expected = "a vector of real numbers" if n is None else f"a real vector of length {n}"
    array = as_real(value, name, expected)
    is_flat = array.size == max(array.shape, default=1)
    if not is_flat or array.size == 0 or n not in (None, array.size):
        raise ValueError(f"{name} must be {expected}, but it has shape {array.shape}")
    return array.ravel()


def require_dense(n: int) -> None:
    """Refuse a size at which a method's six or so n-by-n work matrices cannot fit in memory."""
    try:
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):  # Windows has no sysconf
        memory = 8 * 2**30
    if (needed := 6 * 8 * n * n) > memory:
        raise ValueError(
            f"With n = {n:,} this method's dense matrices need about {needed / 1e9:,.0f} GB of "
            'memory. Use method="lbfgs", or "trust-region" with a hess that returns a '
            "scipy.sparse matrix."
        )
