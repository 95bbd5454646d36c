"""The trust-region subproblem, by Cholesky factorizations of a dense or sparse H + λI."""

from collections.abc import Callable
from math import copysign, sqrt
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.linalg.blas import dnrm2 as norm
from scipy.sparse.linalg import splu

from ..arrays import EPS, Vector
from .counting import factorization

Solve = Callable[[Vector], Vector]


@factorization
def factor(H: Any, shift: float) -> Solve | None:
    """The function b -> (H + λI)⁻¹ b, or ``None`` if H + λI is not positive definite."""
    if isinstance(H, np.ndarray):
        A = H.copy()
        A.flat[:: len(A) + 1] += shift
        L, failed = lapack.dpotrf(A.T, lower=True, clean=False, overwrite_a=True)
        return None if failed else lambda b: lapack.dpotrs(L, b, lower=True)[0]
    A = (H + shift * sparse.eye_array(H.shape[0])).tocsc()
    try:
        lu = splu(A, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:
        return None
    return lu.solve if (lu.perm_r == lu.perm_c).all() and (lu.U.diagonal() > 0).all() else None


def model_step(
    g: Vector, H: Any, radius: float, shift: float = 0.0, tol: float = 0.1
) -> tuple[Vector, float]:
    """A step p that nearly minimizes gᵀp + ½ pᵀHp within the radius, and its shift λ."""
    size = float(abs(H).sum(axis=0).max())
    low, high = max(0.0, -H.diagonal().min()), 1.01 * (norm(g) / radius + size)
    p, z, floor = 0 * g, np.cos(np.arange(len(g)) ** 2.0), low
    shift = min(shift, high)
    for _ in range(100):
        guess = -1.0
        if shift < low or (solve := factor(H, shift)) is None:
            low = floor = max(low, shift, 1e-300)
        else:
            p = solve(-g)
            length = norm(p)
            if abs(length - radius) <= tol * radius or (length < radius and shift == 0):
                break
            if length:
                u = p / length
                guess = shift + (length / radius - 1) / (u @ solve(u))
            if length > radius:
                low = shift
            elif guess <= low == 0:
                high, shift = shift, 0.0
                continue
            else:
                high = shift
                for _ in range(3):
                    z = solve(z)
                    z /= norm(z)
                mu = z @ (H @ z)
                floor = max(floor, -mu)
                low = max(low, floor)
                pz = p @ z / radius
                t = radius * (copysign(sqrt(pz * pz + 1 - (length / radius) ** 2), pz) - pz)
                if t * t * (mu + shift) <= tol * (shift * radius * radius - g @ p):
                    return (p + t * z if mu < 0 else p), shift
        if high - low <= EPS * high:
            break
        shift = guess if low < guess < high else max(sqrt(low) * sqrt(high), 1e-3 * high)
    return p * min(1, (1 + tol) * radius / (norm(p) or 1)), shift
