"""Step-size rules that take credit for negative curvature, and the curves that they search."""

from collections.abc import Callable
from math import sqrt
from typing import Any

import numpy as np

from ..arrays import Vector
from .curves import Curve, no_step

#: The most times that the two-sided rule may shorten or lengthen one step.
MAX_SCALINGS = 10_000


class Arc(Curve):
    """A curve whose acceleration at t = 0 is known, and with it ``bend``, which is φ″(0)."""

    def __init__(
        self,
        f: Any,
        point: Callable[[float], Vector],
        velocity: Callable[[float], Vector],
        acceleration: Vector,
    ) -> None:
        super().__init__(f, point, velocity)
        self.acceleration = acceleration

    @property
    def bend(self) -> float:
        """φ″(0) = x′ᵀ H x′ + gᵀx″."""
        x, w = self.point(0), self.velocity(0)
        return float(w @ self.f.hessian(x) @ w + self.f.gradient(x) @ self.acceleration)


class Parabola(Arc):
    """φ(t) = f(x + t² s + t d), the curve of Moré and Sorensen (Amaya, 1989, equation 5.1).

    >>> from mcopt.problems import quadratic
    >>> curve = Parabola(quadratic([[2, 0], [0, 2]]), x=[1, 0], s=[-2, 0], d=[0, 1])
    >>> curve.point(0.5), curve.slope(0), curve.bend
    (array([0.5, 0.5]), 0.0, -6.0)
    """

    def __init__(self, f: Any, x: Any, s: Any, d: Any) -> None:
        x, s, d = (np.asarray(v, dtype=float) for v in (x, s, d))
        super().__init__(f, lambda t: x + (t * t * s + t * d), lambda t: 2 * t * s + d, 2 * s)


def curved_armijo(f: Any, x: Any, s: Any, d: Any, *, c: float = 1e-4) -> float:
    """Halve t until f at x + t s + √t d has fallen by −c t (gᵀs + ½ dᵀHd).

    This is McCormick's step-size problem III. His problems I and II are :func:`exact` and
    :func:`armijo`.

    >>> from mcopt.problems import hebden_saddle
    >>> curved_armijo(hebden_saddle, x=[0, 0], s=[0, 0], d=[0, 2])
    0.25
    """
    curve, t = Parabola(f, x, s, d), 1.0
    promise = curve.f.gradient(x) @ s + d @ curve.f.hessian(x) @ d / 2
    while not curve(sqrt(t)) <= curve(0) + c * t * promise:
        t /= 2
        curve.require_move(sqrt(t))
    return t


def two_sided(curve: Arc, t: float = 1.0, *, c: float = 0.1, beta: float = 0.5) -> float:
    """Shorten or lengthen t by factors of β until t passes the test and t/β fails it.

    The test is φ(t) ≤ φ(0) + c [t φ′(0) + ½ t² min(0, φ″(0))] (Amaya, 1989, equations 2.3 and
    2.4). Where the change in φ is lost in rounding, a step is not lengthened past a minimizer.

    >>> from mcopt.problems import hebden_saddle
    >>> two_sided(Parabola(hebden_saddle, x=[0, 0], s=[0, 0], d=[0, 0.25]))
    4.0
    """
    value, slope, bend = curve(0), curve.downhill_slope(), min(0.0, curve.bend)
    if slope == bend == 0:
        raise no_step()

    def passes(t: float) -> bool:
        return curve(t) <= value + c * t * (slope + t * bend / 2)

    for _ in range(MAX_SCALINGS):
        if not passes(t):
            t *= beta
            curve.require_move(t)
        elif passes(t / beta) and not _overshoots_unseen(curve, t / beta):
            t /= beta
        else:
            return t
    raise no_step()


def _overshoots_unseen(curve: Curve, t: float) -> bool:
    """Whether φ is rising at t although its value cannot be told from φ(0)."""
    return curve(0) - curve(t) <= curve.f.noise(curve(0)) and curve.slope(t) > 0
