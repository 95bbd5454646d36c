"""Quasi-Newton updates of W, an approximation to the inverse Hessian."""

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Matrix, Vector
from ..blas import add_symmetric, axpy, dot


def bfgs_update(W: Matrix, p: Vector, y: Vector, overwrite: bool = False) -> Matrix:
    """The BFGS update (I − p yᵀ/pᵀy) W (I − y pᵀ/pᵀy) + p pᵀ/pᵀy, which maps y to p.

    Multiplied out it is W + p uᵀ + u pᵀ, which takes of the order of n² operations, not n³.
    W is left as it was, unless ``overwrite`` allows its memory to be reused.

    >>> p, y = np.array([1.0, 0.0]), np.array([2.0, 1.0])
    >>> bfgs_update(np.eye(2), p, y) @ y
    array([1., 0.])
    """
    py, Wy = np.float64(dot(p, y)), W.dot(y)
    u = ((1 + dot(y, Wy) / py) / 2 * p - Wy) / py
    return add_symmetric(W, p, u, overwrite)


def two_loop(
    g: Vector, pairs: Sequence[tuple[Vector, Vector]], gamma: float | Callable[[Vector], Vector]
) -> Vector:
    """W g, where W is γI after a BFGS update by each pair (p, y), the oldest first.

    In place of the number γ, give a function that multiplies by any other first matrix.
    """
    q, weights = np.array(g, dtype=float), []
    for p, y in reversed(pairs):
        py = dot(p, y)
        a = dot(p, q) / py
        q = axpy(y, q, a=-a)  # q − a y, in place
        weights.append((a, py))
    q = gamma(q) if callable(gamma) else gamma * q
    for (p, y), (a, py) in zip(pairs, reversed(weights), strict=True):
        q = axpy(p, q, a=a - dot(y, q) / py)
    return q
