"""Additions to the diagonal of a Hessian that turn Newton's direction downhill."""

from contextlib import suppress
from math import inf, ulp

import numpy as np

from ..arrays import Matrix, Vector, largest
from ..status import Halt
from .dense import cholesky, solve


def downhill_shift(H: Matrix, g: Vector, shift: float) -> tuple[Vector, float]:
    """Double the shift λ until the solution of (H + λI) s = −g is downhill; return s and λ.

    The shifted matrix need not end up positive definite. If g is zero, so is s.

    >>> downhill_shift(np.array([[-3.0]]), np.array([1.0]), 1.0)
    (array([-1.]), 4.0)
    """
    if not g.any():
        return np.zeros_like(g), shift
    while shift < inf:
        with suppress(Halt):  # a singular matrix calls for a larger shift too
            s = solve(H + shift * np.eye(len(g)), -g)
            if g / largest(g) @ s < 0:
                return s, shift
        shift = max(2 * shift, ulp(0))
    raise Halt("No shift gives a downhill direction.")


def gershgorin_cholesky(H: Matrix, margin: float = 0.01) -> tuple[Matrix, Vector]:
    """L and E ≥ 0 with H + diag(E) = L Lᵀ, where E = 0 if H is positive definite.

    Otherwise E moves each Gershgorin disc just far enough to clear zero by ``margin`` times the
    largest entry of H.

    >>> gershgorin_cholesky(np.array([[5.0, 2.0], [2.0, -1.0]]), margin=0.1)[1]
    array([0. , 3.5])
    """
    if (L := cholesky(H)) is not None:
        return L, np.zeros(len(H))
    centres = H.diagonal()
    radii = np.abs(H - np.diag(centres)).sum(axis=1)
    E = np.maximum(0, radii - centres + margin * (largest(H) or 1))
    if (L := cholesky(H + np.diag(E))) is None:
        raise Halt("The margin is lost in rounding, so the corrected Hessian is singular.")
    return L, E
