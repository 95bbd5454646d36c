"""Search curves that a user writes, and a test of whether they set off as Amaya requires."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.linalg import norm

from ..arrays import Matrix, Vector, as_real, as_vector, largest
from ..linalg.spectral import spectrum
from ..objective import Objective
from .second_order import Arc

#: A function of x, g and H that returns the function t -> p(t), where x(t) = x + p(t).
CurveRule = Callable[[Vector, Vector, Matrix], Callable[[float], Any]]

#: These turn p(h), ..., p(4h) into h p′(0) and h² p″(0), exactly so for a quartic with p(0) = 0.
_STENCILS = np.array([[48, -36, 16, -3], [-104, 114, -56, 11]]) / 12
_TOL = 1e-9


class CurveCheck(NamedTuple):
    """φ′(0) and φ″(0) along a curve, and the verdict on Amaya's two conditions."""

    #: φ′(0).
    slope: float
    #: φ″(0).
    bend: float
    #: His condition (3.2), that φ′(0) ≤ 0.
    not_uphill: bool
    #: His condition (3.3), that if φ′(0) = 0, then φ″(0) < 0.
    bends_if_level: bool

    def __bool__(self) -> bool:
        return self.not_uphill and self.bends_if_level


def check_curve(curve: CurveRule, x: Any, g: Any, H: Any) -> CurveCheck:
    """Test a curve at a point x that has gradient g and Hessian H. True if it passes.

    ``curve(x, g, H)`` must return the step from x as a function of t ≥ 0. Both conditions hold by
    default where g = 0 and H is positive semidefinite. Passing at every point ensures that steps
    exist; convergence also needs the conditions to hold uniformly, which no one point can show.

    >>> def steepest(x, g, H):
    ...     return lambda t: -t * g
    >>> check_curve(steepest, x=[0, 0], g=[0, 0], H=[[2, 0], [0, -2]])
    CurveCheck(slope=0.0, bend=0.0, not_uphill=True, bends_if_level=False)
    """
    x = as_vector(x, "x")
    g, H = as_vector(g, "g", x.size), np.atleast_2d(as_real(H, "H", "a real matrix"))
    if H.shape != (x.size, x.size):
        raise ValueError(f"H must be a {x.size}-by-{x.size} matrix, but it has shape {H.shape}")
    if not g.any() and spectrum(H)[0][0] >= 0:
        return CurveCheck(0.0, 0.0, True, True)
    w, a = _departure(_step_function(curve, x, g, H))
    slope = _unless_noise(g @ w, norm(g) * norm(w))
    bend = _unless_noise(w @ H @ w + g @ a, abs(w) @ abs(H) @ abs(w) + norm(g) * norm(a))
    return CurveCheck(slope, bend, slope <= 0, slope != 0 or bend < 0)


class OwnCurve(Arc):
    """The arc that ``curve`` draws from x, with its derivatives in t found by differences.

    >>> OwnCurve(lambda x: x @ x, [3, 4], lambda x, g, H: lambda t: -t * x)(0.5)
    6.25
    """

    def __init__(self, f: Any, x: Any, curve: CurveRule) -> None:
        f, x = f if isinstance(f, Objective) else Objective(f, x), as_vector(x, "x")
        p = _step_function(curve, x, f.gradient(x), f.hessian(x))
        w, a = _departure(p)

        def velocity(t: float) -> Vector:
            return (p(1.00001 * t) - p(0.99999 * t)) / (0.00002 * t) if t else w

        super().__init__(f, lambda t: x + p(t), velocity, a)

    def slope(self, t: float) -> float:
        """φ′(t). At the start, a slope within the error of the differences counts as level."""
        if t:
            return super().slope(t)
        g, w = self.f.gradient(self.point(0)), self.velocity(0)
        return _unless_noise(g @ w, norm(g) * norm(w))


def _step_function(curve: CurveRule, x: Vector, g: Vector, H: Matrix) -> Callable[[float], Vector]:
    """The user's t -> p(t), with its results checked."""
    if not callable(curve) or not callable(step := curve(x.copy(), g.copy(), H.copy())):
        raise TypeError("curve(x, g, H) must return a function of t, such as lambda t: -t * g")

    def p(t: float) -> Vector:
        try:
            with np.errstate(over="ignore", invalid="ignore"):
                return as_vector(step(t), "The curve's step p(t)", x.size)
        except OverflowError:
            return np.full(x.size, np.inf)

    if p(0.0).any():
        raise ValueError("The curve must give the step from x, not the point: p(0) must be zero")
    return p


def _departure(p: Callable[[float], Vector]) -> tuple[Vector, Vector]:
    """p′(0) and p″(0), from one-sided differences on ever finer grids until two grids agree."""
    old = np.nan
    for h in 4.0 ** -np.arange(40):
        samples = np.array([p(j * h) for j in (1, 2, 3, 4)])
        with np.errstate(over="ignore", invalid="ignore"):
            new, error = _STENCILS @ samples, _TOL * largest(samples)
            if largest(new - old) <= error < np.inf:
                w, a = (row if largest(row) > error else 0 * row for row in new)
                return w / h, a / h**2
            old = new / [[4], [16]]
    raise ValueError(
        "The curve has no second derivative at t = 0, or rounding hides it. "
        "If it contains a square root of t, replace t by its square."
    )


def _unless_noise(value: Any, scale: Any) -> float:
    return float(value) if abs(value) > 10 * _TOL * scale else 0.0
