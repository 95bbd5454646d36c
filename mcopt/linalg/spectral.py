"""Directions and curves that are read off the eigenvalues and eigenvectors of a Hessian."""

import numpy as np

from ..arrays import EPS, Matrix, Vector, largest
from .dense import eigen


def spectrum(H: Matrix, doubt: float = 0.0) -> tuple[Vector, Matrix]:
    """The eigenvalues of H in increasing order, and its eigenvectors as columns.

    An eigenvalue is set to zero if it is lost in rounding, or if it is negative by less than
    ``doubt`` times the largest. The first sizeable component of each eigenvector is positive, so
    that the way out of a saddle does not depend on the linear algebra library.

    >>> spectrum(np.array([[1.0, 3.0], [3.0, 9.0]]))[0].round(12)
    array([ 0., 10.])
    """
    mu, V = eigen(H)
    rounding = 4 * len(mu) * EPS
    is_zero = (-max(doubt, rounding) * largest(mu) <= mu) & (mu <= rounding * largest(mu))
    first = np.argmax(np.abs(V) > 0.3 * np.abs(V).max(axis=0), axis=0)
    return np.where(is_zero, 0.0, mu), V * np.sign(V[first, np.arange(len(mu))])


def downhill(d: Vector, g: Vector) -> Vector:
    """Whichever of d and −d does not point uphill; d itself if both are level."""
    return -d if g @ d > 0 else d


def positive_part_step(mu: Vector, V: Matrix, g: Vector) -> Vector:
    """Newton's step within the span of the eigenvectors that have positive eigenvalues.

    Where an eigenvalue is zero the model offers no step length, and that part of −g is taken as
    it is. The step has no part along the eigenvectors with negative eigenvalues.

    >>> positive_part_step(np.array([-1.0, 0.0, 4.0]), np.eye(3), np.array([5.0, 3.0, 2.0]))
    array([ 0. , -3. , -0.5])
    """
    parts = np.where(mu < 0, 0.0, V.T @ g)
    return V @ (-parts / np.where(mu > 0, mu, 1.0))


def descent_pair(mu: Vector, V: Matrix, g: Vector, floor: float) -> tuple[Vector, Vector]:
    """A descent direction s, and a direction d of negative curvature that is not uphill.

    s is Newton's step with each eigenvalue replaced by its size, or by ``floor`` if that is more.
    d is zero if no eigenvalue is negative, and otherwise has dᵀHd = −μ₁².
    """
    s = -V @ (V.T @ g / np.maximum(np.abs(mu), floor))
    d = np.sqrt(max(-mu[0], 0.0)) * V[:, 0]
    return s, downhill(d, g)


def flow_weights(mu: Vector, t: float) -> Vector:
    """γ(t) = (1 − exp(−μt)) / μ for each eigenvalue: t where μ = 0, and inf on overflow.

    >>> flow_weights(np.array([0.0, 1e-20, 4.0]), 100.0)
    array([100.  , 100.  ,   0.25])
    """
    with np.errstate(over="ignore", invalid="ignore"):
        return np.where(mu * t == 0, t, -np.expm1(-mu * t) / mu)
