"""The standard factorizations, counted."""

import numpy as np
from scipy.linalg import lapack

from ..arrays import Matrix, Vector
from ..status import Halt
from .counting import factorization


@factorization
def solve(H: Matrix, b: Vector) -> Vector:
    """The solution of H s = b. The run halts if H is singular."""
    s, failed = lapack.dgesv(H, b)[2:]
    if failed or not np.isfinite(s).all():
        raise Halt("The Hessian is singular, so the Newton equations have no unique solution.")
    return s


@factorization
def cholesky(H: Matrix) -> Matrix | None:
    """The lower triangular L with H = L Lᵀ, or ``None`` if H is not positive definite."""
    L, failed = lapack.dpotrf(H, lower=True)
    return None if failed else L


def cholesky_solve(L: Matrix, b: Vector) -> Vector:
    """The solution of L Lᵀ s = b."""
    return lapack.dpotrs(L, b, lower=True)[0]


@factorization
def eigen(H: Matrix) -> tuple[Vector, Matrix]:
    """The eigenvalues of a symmetric H in increasing order, and its eigenvectors as columns."""
    mu, V = np.linalg.eigh(H)
    return mu, V
