"""Sums of squares, for fitting models to data."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import differences
from .arrays import Matrix, Vector, as_real, as_vector
from .problem import Problem, derivative, extra_arguments


def least_squares(
    residuals: Callable[..., Any],
    x0: Any = None,
    jac: Any = None,
    args: Any = (),
) -> Problem:
    """The problem of minimizing the sum of the squares of ``residuals(x, *args)``.

    ``jac`` returns their Jacobian J, a row for each residual; without it J comes from finite
    differences. The gradient is 2 Jᵀr. The Hessian is the whole one, 2 JᵀJ plus a term in the
    residuals' second derivatives that comes from differences of J, so that a saddle is seen.

    >>> from mcopt import minimize
    >>> t, y = np.array([0, 1, 2]), np.array([3, 1.5, 0.75])
    >>> minimize(least_squares(lambda p: p[0] * p[1] ** t - y, x0=[1, 1])).x.round(6)
    array([3. , 0.5])
    """
    if not callable(residuals):
        raise TypeError(f"residuals must be a function of x, but it is {residuals!r:.80}")
    jac, args = derivative(jac, "jac"), extra_arguments(args)

    def r(x: Vector, *more: Any) -> Vector:
        value = residuals(x.copy(), *args, *more)
        return as_real(value, "The residuals", "an array of real numbers").ravel()

    def scale(x: Vector) -> Vector:
        start = np.ones(x.size) if x0 is None else np.abs(as_vector(x0, "x0", x.size))
        return np.maximum(np.abs(x), np.where(start == 0, 1.0, np.minimum(start, 1.0)))

    def jacobian(x: Vector, rows: int, *more: Any) -> Matrix:
        if jac is None:
            return differences.jacobian(lambda y: r(y, *more), x, scale(x))
        J = as_real(jac(x.copy(), *args, *more), "jac's result", "a real matrix")
        is_flat = J.ndim < 2 and J.size == rows * x.size == max(rows, x.size)
        if J.shape != (rows, x.size) and not is_flat:
            raise ValueError(f"jac must return shape {(rows, x.size)}, but returned {J.shape}")
        return J.reshape(rows, x.size)

    def gradient(x: Vector, *more: Any) -> Vector:
        here = r(x, *more)
        return 2 * here @ jacobian(x, here.size, *more)

    def hessian(x: Vector, *more: Any) -> Matrix:
        here = r(x, *more)
        J = jacobian(x, here.size, *more)
        S = differences.jacobian(lambda y: here @ jacobian(y, here.size, *more), x, scale(x))
        return 2 * J.T @ J + S + S.T

    return Problem(
        lambda x, *more: np.sum(r(x, *more) ** 2), gradient, hessian, x0, "least squares"
    )
