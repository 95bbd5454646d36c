"""The trust-region subproblem, by Cholesky factorizations of a dense or sparse H + λI."""

from math import inf, sqrt
from typing import Any, NamedTuple

import numpy as np

from ..arrays import EPS, Vector
from ..blas import dot, norm
from .counting import factorization
from .definiteness import Solve, shifted_solver
from .trust_steps import to_boundary

factor = factorization(shifted_solver)


class Solution(NamedTuple):
    """A step p, its shift λ, and the function b -> (H + λI)⁻¹ b."""

    p: Vector
    shift: float
    solve: Solve


def model_step(g: Vector, H: Any, radius: float, shift: float = 0.0, tol: float = 0.1) -> Solution:
    """Minimize gᵀp + ½ pᵀHp within the radius, give or take ``tol``, starting from a guess at λ."""
    low, high, short = 0.0, inf, None
    for _ in range(100):
        guess = -1.0
        if (solve := factor(H, shift)) is None or not (length := norm(p := solve(-g))) < inf:
            low = max(shift, -H.diagonal().min(), 1e-300)
        elif length <= (1 + tol) * radius and (shift == 0 or length >= (1 - tol) * radius):
            return Solution(p, shift, solve)
        else:
            if length:  # Hebden's iteration: Newton's method on 1/‖p(λ)‖ = 1/radius
                guess = shift + (length / radius - 1) / (dot(p / length, solve(p / length)) or inf)
            if length > radius:
                low = shift
            else:
                high, short = shift, Solution(p, shift, solve)
                if guess <= low == 0:
                    shift = 0.0
                    continue
                if guess <= low:  # perhaps the hard case
                    solution, mu, error = completed(H, short, radius)
                    if error <= tol * (shift * radius * radius - dot(g, p)):
                        return solution
                    low, guess = max(low, -mu), -mu + tol / 2 * (shift + mu)
        if high == inf and not low < guess:
            high = 1.01 * (norm(g) / radius + abs(H).sum(axis=0).max())
        if high <= (1 + EPS) * low:
            break
        shift = guess if low < guess < high else max(sqrt(low) * sqrt(high), 1e-3 * high)
    return completed(H, short, radius)[0] if short else Solution(0 * g, 0.0, np.zeros_like)


def completed(H: Any, short: Solution, radius: float) -> tuple[Solution, float, float]:
    """Carry a short step to the boundary along H's lowest mode, if that curves downward.

    Also returns the mode's curvature, and twice the most by which the model at the boundary point
    can exceed its least value.
    """
    p, shift, solve = short
    d, mu = lowest_mode(H, solve)
    end = to_boundary(p, d, radius)
    t = norm(end - p)
    return Solution(end if mu < 0 else p, shift, solve), mu, t * t * (mu + shift)


def lowest_mode(H: Any, solve: Solve) -> tuple[Vector, float]:
    """A unit d that is nearly H's lowest eigenvector, and dᵀHd, by inverse iteration."""
    d = np.cos(np.arange(H.shape[0]) ** 2.0)  # orthogonal to no vector with a simple pattern
    for _ in range(4):
        d = solve(d)
        d /= norm(d)
    return d, dot(d, H @ d)
