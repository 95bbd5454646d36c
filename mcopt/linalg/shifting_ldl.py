"""Hebden's factorization, which solves a definite system and diagnoses an indefinite one."""

from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from ..arrays import EPS, Matrix, Vector
from .counting import factorization


class Factors(NamedTuple):
    """L diag(D) Lᵀ = A + diag(E), with the rows and columns of A taken in the given order."""

    L: Matrix
    D: Vector
    E: Vector
    order: Any
    is_singular: bool

    @property
    def lift(self) -> float:
        """A number that makes A + lift·I positive semidefinite; zero if A is so already."""
        return float(self.E[-1])

    def solve(self, b: Vector) -> Vector:
        """The solution of the factorized system, in the original order."""
        y = solve_triangular(self.L, b[self.order], lower=True, check_finite=False)
        return self._back_substitute(y / self.D)

    def null_vector(self) -> Vector:
        """If the last pivot is zero, a vector that the factorized matrix sends to zero."""
        return self._back_substitute(np.append(np.zeros(len(self.D) - 1), 1.0))

    def _back_substitute(self, y: Vector) -> Vector:
        z = solve_triangular(self.L, y, lower=True, trans="T", check_finite=False)
        return z[np.argsort(self.order)]


@factorization
def shifting_ldl(A: Any) -> Factors:
    """Eliminate on the largest pivot, first raising what is left so that no pivot turns negative.

    A pivot at the level of rounding counts as zero, and is replaced by that level so that the
    factors can still solve a system (Hebden, section 5).

    >>> shifting_ldl([[0, 1], [1, 0]]).lift
    1.0
    """
    S, n = np.array(A, dtype=float), len(A)
    L, D, E, order = np.eye(n), np.zeros(n), np.zeros(n), np.arange(n)
    for j in range(n):
        i = j + int(np.argmax(S.diagonal()[j:]))
        S[[j, i]], L[[j, i], :j], order[[j, i]] = S[[i, j]], L[[i, j], :j], order[[i, j]]
        S[:, [j, i]] = S[:, [i, j]]
        a, b, c = S[j, j], S[j + 1 :, j], S.diagonal()[j + 1 :]
        # The least addition that makes every block [[a, b], [b, c]] semidefinite.
        extra = np.max(np.hypot((a - c) / 2, b) - (a + c) / 2, initial=-a)
        if extra > 8 * EPS * max(D[0], a):
            E[j:] += extra
            S[j:, j:] += extra * np.eye(n - j)
        tiny = max(8 * EPS * max(D[0], S[j, j]), 1e-150)
        D[j] = max(S[j, j], tiny)
        L[j + 1 :, j] = b / D[j]
        S[j + 1 :, j + 1 :] -= np.outer(L[j + 1 :, j], b)
    return Factors(L, D, E, order, is_singular=bool(E[-1] > 0 or D[-1] <= tiny))
