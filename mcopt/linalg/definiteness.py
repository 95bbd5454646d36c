"""What a Hessian says about a stationary point, found by elimination alone."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from ..arrays import Vector

Kind = Literal["minimum", "maximum", "saddle", "degenerate"]
Solve = Callable[[Vector], Vector]


def shifted_solver(H: Any, shift: float) -> Solve | None:
    """The function b -> (H + λI)⁻¹ b, or ``None`` if H + λI is not positive definite.

    A sparse H is eliminated in an order that keeps it sparse, with every pivot on the diagonal, so
    that the signs of the pivots are those of the eigenvalues.
    """
    if isinstance(H, np.ndarray):
        A = np.array(H, dtype=float, order="C")
        if shift:
            A.ravel()[:: len(A) + 1] += shift
        L, failed = lapack.dpotrf(A.T, True, False, True)  # lower, not cleaned, in place
        return None if failed else lambda b: lapack.dpotrs(L, b, True)[0]
    A = sparse.csc_array(H + shift * sparse.eye_array(H.shape[0], format="csc"))
    if not (A.diagonal() > 0).all():
        return None
    try:
        lu = splu(A, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:  # exactly singular
        return None
    return lu.solve if (lu.perm_r == lu.perm_c).all() and (lu.U.diagonal() > 0).all() else None


def scaled(H: Any, d: Vector) -> Any:
    """D H D, where D is the diagonal matrix of d. A sparse H stays sparse."""
    if isinstance(H, np.ndarray):
        S = H * d
        S *= d[:, None]
        return S
    S = sparse.csc_array(H, dtype=float, copy=True)
    S.data *= d[S.indices] * np.repeat(d, np.diff(S.indptr))
    return S


def kind_of(H: Any, tol: float = 1e-8) -> Kind:
    """The kind of stationary point that has Hessian H, dense or sparse.

    H is first scaled towards a unit diagonal, so that the units of the variables hardly matter.
    Eigenvalues within ``tol`` of zero then count as zero. "degenerate" means positive
    semidefinite and singular, where second derivatives cannot decide. A negative semidefinite
    and singular H is a "saddle": whatever else the point may be, it is no minimizer.
    """
    size = abs(H).max()
    if size == 0:
        return "degenerate"
    weights = 1 / np.sqrt(np.maximum(abs(H.diagonal()) / size, 1e-6))
    S = scaled(H / size, weights)
    if shifted_solver(S, -tol):
        return "minimum"
    if shifted_solver(S, tol):
        return "degenerate"
    return "maximum" if shifted_solver(-S, -tol) else "saddle"
