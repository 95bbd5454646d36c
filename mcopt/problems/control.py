"""Goldstein and Price's control problem in six variables.

A thrust u(τ) of size at most 1 must achieve ∫ R(τ) u(τ) dτ = b with the least fuel, ∫ ‖u(τ)‖ dτ.
The best thrust follows the vector q(τ) = R(τ)ᵀx wherever ‖q‖ > 1 and is off elsewhere, for the
multipliers x that minimize the convex function ∫ max(‖q‖ − 1, 0) dτ − bᵀx.

The paper writes B for R, λ for x and x⁰ for b. It gives neither the duration nor b: ours are one
period of R, and the b that makes ``SOLUTION`` the minimizer.
"""

from typing import Any

import numpy as np
from numpy.linalg import norm
from numpy.polynomial import chebyshev, legendre

from ..arrays import EPS, Matrix, Vector
from ..problem import Problem

DURATION = 2 * np.pi
SOLUTION = np.array([0.05, -0.3, 0.5, 0.5, -0.2, 0.9])

# Row i of R(τ) is (1, τ, cos τ, sin τ) times _ROWS[i].
_ROWS = np.array(
    [
        [[0, 2, 0], [3, 0, 0], [0, -2, 0], [-4, 0, 0]],
        [[-3, 0, 0], [0, 0, 0], [4, 0, 0], [0, -2, 0]],
        [[-2, 0, 0], [0, 0, 0], [2, 0, 0], [0, -1, 0]],
        [[0, 0, 0], [0, 0, 0], [0, 1, 0], [2, 0, 0]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, -1]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 1], [0, 0, 0]],
    ],
    dtype=float,
)


def influence(tau: Any) -> Matrix:
    """The 6-by-3 matrices R(τ), one for each of the times ``tau``."""
    return _combine(np.ones_like(tau), tau, np.cos(tau), np.sin(tau))


def _combine(*basis: Any) -> Matrix:
    return np.tensordot(np.stack(basis, axis=-1), _ROWS, (-1, 1))


# A Chebyshev series of degree 32 matches ‖q‖² to rounding over the whole duration.
_POINTS = chebyshev.chebpts1(33)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_POINTS, 32))
_SAMPLES = influence((_POINTS + 1) * DURATION / 2)
_PANELS = np.linspace(0, DURATION, 13)
_NODES, _WEIGHTS = legendre.leggauss(16)


def switching_times(x: Vector) -> Vector:
    """The times at which ‖q‖ = 1, in order.

    They are found as the roots of a series, since a short burn could slip through a grid.
    """
    series = _TO_SERIES @ (np.sum((x @ _SAMPLES) ** 2, axis=1) - 1)
    if not np.isfinite(series).all():
        return np.empty(0)
    roots = chebyshev.chebroots(chebyshev.chebtrim(series, 10 * EPS * np.abs(series).max()))
    return (roots[(roots.imag == 0) & (np.abs(roots) < 1)].real + 1) * DURATION / 2


def _burning(x: Vector) -> tuple[Vector, Matrix, Matrix]:
    """Gauss weights for the times when the thrust is on, with R and q at the nodes.

    The thrust jumps at a switching time, so no panel may straddle one.
    """
    knots = np.union1d(_PANELS, switching_times(x))
    middle, half = (knots[1:] + knots[:-1]) / 2, np.diff(knots) / 2
    on = norm(x @ influence(middle), axis=1) > 1
    R = influence((middle[on, None] + np.outer(half[on], _NODES)).ravel())
    return np.outer(half[on], _WEIGHTS).ravel(), R, x @ R


def effect(x: Vector) -> Vector:
    """∫ R u dτ for the thrust u that the multipliers x prescribe."""
    weights, R, q = _burning(x)
    return np.einsum("tij,tj->i", R, q * (weights / norm(q, axis=1))[:, None])


TARGET = effect(SOLUTION)


def _value(x: Vector) -> float:
    weights, _, q = _burning(x)
    return weights @ (norm(q, axis=1) - 1) - TARGET @ x


def _hessian(x: Vector) -> Matrix:
    """One part from the turning of the thrust, and one from the moving of the switching times."""
    weights, R, q = _burning(x)
    size = norm(q, axis=1)
    Ru = np.einsum("tij,tj->ti", R, q / size[:, None])
    H = np.einsum("t,tij,tkj->ik", weights / size, R, R) - Ru.T * (weights / size) @ Ru
    for tau in switching_times(x):
        u, change = x @ influence(tau), x @ _combine(0.0, 1.0, -np.sin(tau), np.cos(tau))
        v = influence(tau) @ u
        H += np.outer(v, v) / abs(u @ change)
    return H


#: Goldstein and Price's control problem, which steers a spacecraft to a meeting in orbit.
rendezvous = Problem(
    _value,
    lambda x: effect(x) - TARGET,
    _hessian,
    x0=np.zeros(6),
    name="Goldstein and Price's control problem",
    minimizers=[SOLUTION],
)
