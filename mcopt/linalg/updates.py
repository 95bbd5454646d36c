"""Quasi-Newton updates of W, an approximation to the inverse Hessian."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.linalg.blas import daxpy, ddot

from ..arrays import Matrix, Vector


def bfgs_update(W: Matrix, p: Vector, y: Vector) -> Matrix:
    """The BFGS update (I − p yᵀ/pᵀy) W (I − y pᵀ/pᵀy) + p pᵀ/pᵀy, which maps y to p.

    Multiplied out it is W + p uᵀ + u pᵀ, which takes of the order of n² operations, not n³.

    >>> p, y = np.array([1.0, 0.0]), np.array([2.0, 1.0])
    >>> bfgs_update(np.eye(2), p, y) @ y
    array([1., 0.])
    """
    z = y / (p @ y)
    Wz = W @ z
    u = (1 / (p @ y) + z @ Wz) / 2 * p - Wz
    change = np.array([p, u]).T @ np.array([u, p])
    return np.add(W, change, out=change)


def two_loop(
    g: Vector, pairs: Sequence[tuple[Vector, Vector]], gamma: float | Callable[[Vector], Vector]
) -> Vector:
    """W g, where W is γI after a BFGS update by each pair (p, y), the oldest first.

    In place of the number γ, give a function that multiplies by any other first matrix.
    """
    q, weights = np.array(g, dtype=float), []
    for p, y in reversed(pairs):
        py = ddot(p, y)
        a = ddot(p, q) / py
        q = daxpy(y, q, a=-a)  # q − a y, in place
        weights.append((a, py))
    q = gamma(q) if callable(gamma) else gamma * q
    for (p, y), (a, py) in zip(pairs, reversed(weights), strict=True):
        q = daxpy(p, q, a=a - ddot(y, q) / py)
    return q
