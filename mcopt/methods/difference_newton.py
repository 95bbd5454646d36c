"""Chapter 9: Newton's method with differences of the gradient for a Hessian."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from numpy.linalg import norm

from ..arrays import Matrix, Vector
from ..linalg.dense import solve
from ..objective import Objective
from ..parameters import Positive, between
from ..search import Ray
from ..search.ratio import ratio_test
from ..status import Halt
from ..trace import Step


def goldstein_price(
    f: Objective, x: Vector, *, r: Positive = 1e-7, delta: Annotated[float, between(0, 0.5)] = 0.25
) -> Iterator[Step]:
    """Goldstein and Price (1966): a difference Newton direction if it descends, and −g if not."""
    s, newton = -f.gradient(x), False
    while True:
        ray = Ray(f, x, s)
        t = ratio_test(ray, c=delta)
        x = x + t * s
        yield Step(x, direction=s, length=t, newton=newton, trials=len(ray.trials))
        g = f.gradient(x)
        B = difference_matrix(f, x, r * float(norm(s)))
        s = solve_or_nan(B, -g)
        newton = bool(g @ s < 0)
        if not newton:
            s = -g


def difference_matrix(f: Objective, x: Vector, h: float) -> Matrix:
    """Forward differences of the gradient, with h raised where rounding would swamp them."""
    g = f.gradient(x)
    steps = np.maximum(h, f.eps ** (1 / 2 if f.has_jac else 1 / 3) * f.scale(x))
    return np.column_stack([f.raw_gradient(x + move) - g for move in np.diag(steps)]) / steps


def solve_or_nan(B: Matrix, b: Vector) -> Vector:
    """The solution of B s = b, or NaN if B is singular or a probe left the domain of f."""
    try:
        return solve(np.where(np.isfinite(B), B, np.nan), b)
    except Halt:
        return np.full(len(b), np.nan)
