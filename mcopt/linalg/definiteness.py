"""What a Hessian says about a stationary point."""

from typing import Any, Literal

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

Kind = Literal["minimum", "maximum", "saddle", "degenerate"]


def is_positive_definite(H: Any) -> bool:
    """Whether elimination on a dense or sparse symmetric matrix meets only positive pivots."""
    if not sparse.issparse(H):
        return lapack.dpotrf(H, lower=True)[1] == 0
    try:
        lu = splu(H.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:  # exactly singular
        return False
    return bool((lu.perm_r == lu.perm_c).all() and (lu.U.diagonal() > 0).all())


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
    if sparse.issparse(H):
        D, margin = sparse.diags_array(weights), tol * sparse.eye_array(len(weights))
        S = D @ (H / size) @ D
    else:
        S, margin = H / size * weights * weights[:, None], tol * np.eye(len(weights))
    if is_positive_definite(S - margin):
        return "minimum"
    if is_positive_definite(S + margin):
        return "degenerate"
    return "maximum" if is_positive_definite(-S - margin) else "saddle"
