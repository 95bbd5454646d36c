"""Symmetric elimination, H + E = L D Lᵀ, under three rules for a pivot that is not positive.

L is lower triangular with a unit diagonal. The diagonal matrices D and E are held as vectors.
"""

from collections.abc import Callable
from math import sqrt

import numpy as np
from numpy.linalg import norm
from scipy.linalg import solve_triangular

from ..arrays import EPS, Matrix, Vector, largest
from ..status import Halt
from .counting import factorization

Factors = tuple[Matrix, Vector, Vector]


@factorization
def eliminate(H: Matrix, pivot: Callable[[float, float], float]) -> Factors:
    """L, D and E with H + E = L D Lᵀ, where the rule ``pivot(c, theta)`` chooses each D[j].

    Here c is the pivot that elimination offers, and theta the largest magnitude below it.
    """
    n = len(H)
    L, D, E = np.eye(n), np.zeros(n), np.zeros(n)
    for j in range(n):
        column = H[j:, j] - L[j:, :j] @ (D[:j] * L[j, :j])
        if not np.isfinite(column).all():
            raise Halt("The factorization of the Hessian is unstable, and has overflowed.")
        c, theta = column[0], np.abs(column[1:]).max(initial=0)
        D[j] = pivot(c, theta)
        E[j] = D[j] - c
        if theta:
            L[j + 1 :, j] = column[1:] / D[j]
    return L, D, E


def plain_ldl(H: Matrix) -> Factors:
    """Keep every pivot, so that E = 0. The run halts if one vanishes beside its column.

    >>> plain_ldl(np.array([[1.0, 2.0], [2.0, 1.0]]))[1]
    array([ 1., -3.])
    """

    def pivot(c: float, theta: float) -> float:
        if abs(c) < 4 * EPS * theta:
            raise Halt("The Hessian has no LDLᵀ factorization: a pivot is zero.")
        return c

    return eliminate(H, pivot)


def matthews_davies_ldl(H: Matrix) -> Factors:
    """Replace a negative pivot by its magnitude, and a zero pivot by 1."""
    return eliminate(H, lambda c, theta: abs(c) or 1.0)


def gill_murray_ldl(H: Matrix) -> Factors:
    """Raise each pivot until it is positive and no entry of L √D below it exceeds a bound.

    The bound is large enough to leave a safely positive definite H alone.
    """
    diagonal, rest = largest(H.diagonal()), largest(np.tril(H, -1))
    bound = sqrt(max(diagonal, rest / max(1, sqrt(len(H) ** 2 - 1)))) or 1.0
    floor = EPS * largest(H) or 1.0
    return eliminate(H, lambda c, theta: max(abs(c), (theta / bound) ** 2, floor))


def ldl_solve(L: Matrix, D: Vector, b: Vector) -> Vector:
    """The solution of L D Lᵀ s = b."""
    return _back_substitute(L, solve_triangular(L, b, lower=True) / D)


def pivot_direction(L: Matrix, D: Vector) -> Vector:
    """A unit direction of negative curvature for L D Lᵀ, which must have a negative pivot.

    It solves Lᵀd = a, where a has ones at the negative pivots and zeros elsewhere.
    """
    d = _back_substitute(L, (D < 0).astype(float))
    return d / norm(d)


def column_direction(H: Matrix, L: Matrix) -> Vector:
    """Of the solutions of Lᵀd = uⱼ, scaled to unit length, the one that makes dᵀH d least.

    With Gill and Murray's L the curvature is negative if H has a clearly negative eigenvalue.
    """
    columns = _back_substitute(L, np.eye(len(L)))
    columns /= norm(columns, axis=0)
    return columns[:, np.argmin((columns * (H @ columns)).sum(axis=0))]


def _back_substitute(L: Matrix, b: Vector) -> Vector:
    return solve_triangular(L, b, lower=True, trans="T", check_finite=False)
