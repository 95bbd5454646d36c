"""Problems with as many variables as you like."""

from typing import Any

import numpy as np
from scipy.sparse import diags_array

from ..arrays import Vector
from ..problem import Problem


def chained_rosenbrock(n: int, sparse: bool | None = None) -> Problem:
    """Rosenbrock's function summed over every two neighbours (x₁, x₂), (x₂, x₃), ...

    The Hessian is tridiagonal, and is a ``scipy.sparse`` matrix if ``sparse`` is true, as by
    default it is above 1000 variables. The valley bends once for each variable, so the number of
    steps that a method takes grows with n.

    >>> round(chained_rosenbrock(3)([-1.2, 1, 1]), 9)
    24.2
    """
    if not isinstance(n, int | np.integer) or n < 2:
        raise ValueError(f"n must be a whole number, at least 2, but it is {n!r}")
    return _valleys("chained Rosenbrock function", n, 1, sparse)


def extended_rosenbrock(n: int, sparse: bool | None = None) -> Problem:
    """Rosenbrock's function summed over the separate pairs (x₁, x₂), (x₃, x₄), ...

    The Hessian is block diagonal, and ``sparse`` is as for :func:`chained_rosenbrock`.

    >>> problem = extended_rosenbrock(20)
    >>> round(problem(problem.x0), 9)
    242.0
    """
    if not isinstance(n, int | np.integer) or n < 2 or n % 2:
        raise ValueError(f"n must be an even number, at least 2, but it is {n!r}")
    return _valleys("extended Rosenbrock function", n, 2, sparse)


def _valleys(name: str, n: int, stride: int, sparse: bool | None) -> Problem:
    """The sum of 100 (b − a²)² + (1 − a)² over every ``stride``-th pair of neighbours (a, b)."""
    a, b = slice(0, n - 1, stride), slice(1, n, stride)

    def fun(x: Vector) -> float:
        return np.sum(100 * (x[b] - x[a] ** 2) ** 2 + (1 - x[a]) ** 2)

    def jac(x: Vector) -> Vector:
        g, wall = np.zeros(n), 200 * (x[b] - x[a] ** 2)
        g[a] = -2 * (x[a] * wall + 1 - x[a])
        g[b] += wall
        return g

    def hess(x: Vector) -> Any:
        diagonal, beside = np.zeros(n), np.zeros(n - 1)
        diagonal[a] = 1200 * x[a] ** 2 - 400 * x[b] + 2
        diagonal[b] += 200
        beside[a] = -400 * x[a]
        if n > 1000 if sparse is None else sparse:
            return diags_array([beside, diagonal, beside], offsets=[-1, 0, 1], format="csc")
        H = np.diag(diagonal)
        H.flat[1 :: n + 1] = H.flat[n :: n + 1] = beside
        return H

    return Problem(fun, jac, hess, np.resize([-1.2, 1.0], n), name, [np.ones(n)])
