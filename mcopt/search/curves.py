"""The objective as a function of one variable, along a ray or any other curve."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Vector
from ..objective import Objective
from ..status import Halt, Status


class Curve:
    """φ(t) = f(x(t)) along ``point(t)``, whose derivative in t is ``velocity(t)``.

    Inside a method f is an ``Objective``. By hand, a problem or a plain function will do.

    >>> f = Objective(lambda x: x @ x, [1, 0], jac=lambda x: 2 * x)
    >>> parabola = Curve(f, lambda t: np.array([1 - t, t**2]), lambda t: np.array([-1, 2 * t]))
    >>> parabola(1), parabola.slope(1)
    (1.0, 4.0)
    """

    def __init__(
        self, f: Any, point: Callable[[float], Vector], velocity: Callable[[float], Vector]
    ) -> None:
        self.f: Objective = f if isinstance(f, Objective) else Objective(f, point(0))
        self.point, self.velocity = point, velocity
        #: Every t > 0 at which φ has been asked for, in order, with the value there.
        self.trials: dict[float, float] = {}

    def __call__(self, t: float) -> float:
        """φ(t), which is +inf outside the domain of f."""
        x = self.point(t)
        value = self.f(x) if np.isfinite(x).all() else np.inf
        if t:
            self.trials[t] = value
        return value

    def slope(self, t: float) -> float:
        """φ′(t), which may be NaN at a trial point."""
        gradient = self.f.raw_gradient if t else self.f.gradient
        return float(gradient(self.point(t)) @ self.velocity(t))

    def downhill_slope(self) -> float:
        """φ′(0). The run halts if the curve sets off uphill."""
        if not (slope := self.slope(0)) <= 0:
            raise Halt("The search direction points uphill.")
        return slope

    def require_move(self, t: float) -> None:
        """Halt the run if t is too small to change x."""
        if np.array_equal(self.point(t), self.point(0)) or not t > 0:
            raise no_step()


class Ray(Curve):
    """φ(t) = f(x + t s).

    >>> ray = Ray(lambda x: x @ x, [1, 1], [-1, 0])
    >>> ray(1), ray.point(1)
    (1.0, array([0., 1.]))
    """

    def __init__(self, f: Any, x: Any, s: Any) -> None:
        start, direction = np.asarray(x, dtype=float), np.asarray(s, dtype=float)
        super().__init__(f, lambda t: start + t * direction if t else start, lambda t: direction)
        self.x, self.s = start, direction


def no_step() -> Halt:
    """The halt for a search that has run out of steps to try."""
    return Halt("The line search found no acceptable step.", Status.NO_PROGRESS)


#: A step-size rule: it takes a curve and returns t.
Search = Callable[[Curve], float]
