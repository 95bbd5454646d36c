"""The gradient flow x′ = −g(x): integrated numerically, and in closed form for the model."""

from collections.abc import Callable
from math import log1p
from typing import Any

import numpy as np

from ..arrays import Matrix, Vector, as_vector, largest
from ..linalg.spectral import flow_weights
from .bracketing import exact
from .curves import Curve
from .second_order import Arc


def gradient_flow(jac: Callable[[Vector], Any], x0: Any, times: Any) -> Matrix:
    """The solution of x′ = −jac(x) with x(0) = x0, one row for each of the increasing ``times``.

    >>> gradient_flow(lambda x: x * [1, 2], [8, 8], [0, np.log(2)]).round(6)
    array([[8., 8.],
           [4., 2.]])
    """
    from scipy.integrate import solve_ivp  # noqa: PLC0415  (slow to import, and seldom needed)

    x0, times = as_vector(x0, "x0"), as_vector(times, "times")
    if not (np.isfinite(times).all() and times[0] >= 0 and (np.diff(times) > 0).all()):
        raise ValueError("times must be finite, increasing and not negative")
    if times[-1] == 0:
        return x0[None]

    def velocity(t: float, x: Vector) -> Vector:
        g = as_vector(jac(x.copy()), "jac's result", x0.size)
        if not largest(g) < 1e150:
            raise ValueError(f"The flow ends near t = {t:.3g}: the gradient is NaN or overflows")
        return -g

    flow = solve_ivp(velocity, (0, times[-1]), x0, "LSODA", times, rtol=1e-10, atol=1e-12)
    if not flow.success:
        raise ValueError(f"The flow could not be followed to t = {times[-1]:g}. {flow.message}")
    return flow.y.T


class GradientPath(Arc):
    """The curve x + V γ(t) Vᵀw, which solves x′(t) = w − H (x(t) − x) for H = V diag(μ) Vᵀ.

    With w = −g it is the gradient flow of the quadratic model (McCormick, 1976, equation 2).

    >>> from mcopt import Objective
    >>> f = Objective(lambda x: x @ x, [3, 4], jac=lambda x: 2 * x)
    >>> path = GradientPath(f, f.x0, np.array([2, 2]), np.eye(2), -f.gradient(f.x0))
    >>> path.point(np.log(2) / 2), path.point(np.inf)
    (array([1.5, 2. ]), array([0., 0.]))
    """

    def __init__(self, f: Any, x: Vector, mu: Vector, V: Matrix, w: Vector) -> None:
        parts = V.T @ w
        mu, V, parts = mu[parts != 0], V[:, parts != 0], parts[parts != 0]  # avoids 0 × inf

        def point(t: float) -> Vector:
            with np.errstate(over="ignore", invalid="ignore"):
                return x + V @ (flow_weights(mu, t) * parts)

        def velocity(t: float) -> Vector:
            with np.errstate(over="ignore", invalid="ignore"):
                return V @ (np.exp(-mu * t) * parts)

        super().__init__(f, point, velocity, -V @ (mu * parts))
        #: The rate at which the path runs away, like exp(growth × t); zero if it does not.
        self.growth = -float(mu.min(initial=0))

    def first_minimizer(self) -> float:
        """The first local minimizer of φ, or a t that reaches the path's end if there is none.

        A search that doubled t would square the distance run, and leap over valleys. So we search
        in the variable τ = (exp(growth × t) − 1) / growth, in which the path runs away steadily.
        """
        if not (rate := self.growth):
            return exact(self)

        def time(tau: float) -> float:
            return log1p(rate * tau) / rate

        steady = Curve(
            self.f,
            lambda tau: self.point(time(tau)),
            lambda tau: self.velocity(time(tau)) / (1 + rate * tau),
        )
        return time(exact(steady))
