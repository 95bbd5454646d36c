"""Steps that lower a quadratic model inside a ball: Cauchy's, the dogleg, and the best one."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Matrix, Vector
from ..blas import norm
from .dense import cholesky, cholesky_solve, eigen


class Model:
    """The quadratic gᵀp + ½ pᵀHp. It keeps its factorizations, for use with another radius.

    >>> model = Model([2, 0], [[2, 0], [0, 1]])
    >>> round(model.reduction(model.newton_step), 12)
    1.0
    """

    def __init__(self, g: Any, H: Any) -> None:
        self.g: Vector = np.asarray(g, dtype=float)
        self.H: Matrix = np.asarray(H, dtype=float)

    def reduction(self, p: Vector) -> float:
        """The fall in f that the model predicts for the step p."""
        return -float(self.g @ p + p @ self.H @ p / 2)

    @cached_property
    def cauchy_length(self) -> float:
        """The distance along −g to the model's minimum on that ray; inf if it has none."""
        slope = norm(self.g)
        if slope == 0:
            return 0.0
        curvature = float(self.g / slope @ self.H @ (self.g / slope))
        return slope / curvature if curvature > 0 else np.inf

    @cached_property
    def newton_step(self) -> Vector | None:
        """The model's minimizer, or ``None`` if H is not positive definite."""
        L = cholesky(self.H)
        return None if L is None else cholesky_solve(L, -self.g)

    @cached_property
    def spectrum(self) -> tuple[Vector, Matrix]:
        """The eigenvalues of H in increasing order, and its eigenvectors as columns."""
        return eigen(self.H)


class Trial(NamedTuple):
    """A step to try, what kind of step it is, and any shift λ and search that led to it."""

    p: Vector
    kind: str
    shift: float | None = None
    probes: tuple[Any, ...] = ()


def to_boundary(p: Vector, d: Vector, radius: float) -> Vector:
    """The nearer of the two points where the line p + τd meets the sphere. p must be inside."""
    q, u = p / radius, d / norm(d)
    along, room = float(q @ u), max(1 - float(q @ q), 0.0)
    tau = np.sqrt(along**2 + room) - abs(along)
    return p + radius * (tau if along >= 0 else -tau) * u


def cauchy_step(model: Model, radius: float) -> Trial:
    """The model's minimizer along −g, within the radius."""
    direction = -model.g / (norm(model.g) or 1)
    return Trial(min(model.cauchy_length, radius) * direction, "cauchy")


def dogleg_step(model: Model, radius: float) -> Trial:
    """Follow the path from 0 by the Cauchy point to the Newton point, as far as the radius."""
    cauchy = cauchy_step(model, radius)
    if model.cauchy_length >= radius or (newton := model.newton_step) is None:
        return cauchy
    if norm(newton) <= radius:
        return Trial(newton, "newton")
    return Trial(to_boundary(cauchy.p, newton - cauchy.p, radius), "dogleg")


def exact_step(model: Model, radius: float) -> Trial:
    """The model's global minimizer within the radius, from the eigenvectors of H.

    The unknown is σ = λ + μ₁, which keeps its relative accuracy however close λ is to −μ₁.

    >>> exact_step(Model([3, 4], [[1, 0], [0, 1]]), radius=1)[:3]
    (array([-0.6, -0.8]), 'boundary', 4.0)
    """
    mu, V = model.spectrum
    c, gaps = V.T @ model.g / radius, mu - mu[0]
    sigma = max(np.max(np.abs(c) - gaps), mu[0])  # never too large
    live = np.abs(c) > 1e-300  # the components of g that are not zero
    c, gaps = c[live], gaps[live]
    for _ in range(100):  # Newton's method on ‖q‖² = 1, where q = p / radius
        q = -c / (gaps + sigma)
        if q @ q <= 1 + 1e-14:
            break
        sigma += (q @ q - 1) / (2 * q @ (q / (gaps + sigma)))
    p, shift = radius * (V[:, live] @ q), float(sigma - mu[0])
    if shift > 0 and q @ q < 1 - 1e-12:
        return Trial(to_boundary(p, V[:, 0], radius), "hard", shift)
    return Trial(p, "boundary" if shift > 0 else "newton", shift)
