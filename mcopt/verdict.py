"""Tests of the point at which a run ends, so that ``success`` is never a guess."""

from typing import Any

import numpy as np
from numpy.linalg import norm
from scipy import sparse

from .arrays import EPS, Matrix, Vector, largest
from .linalg.definiteness import Kind, kind_of, scaled, shifted_solver
from .linalg.subproblem import lowest_mode
from .objective import Objective

#: Up to this many variables, a doubtful point is worth a Hessian by differences.
SMALL = 100


def curvature(f: Objective, x: Vector) -> Kind | None:
    """The kind of stationary point that x is, or ``None`` if no Hessian is at hand."""
    if (H := f.available_hessian(x)) is None:
        return None
    kind = kind_of(H, 1e-8 if f.has_hess else 1e-6 if f.has_jac else 1e-4)
    if not (f.has_hess or f.has_jac):
        kind = _second_opinion(f, x, H, kind)
    return "saddle" if kind == "degenerate" and _bends_down(f, x, H.diagonal()) else kind


def _second_opinion(f: Objective, x: Vector, H: Matrix, kind: Kind) -> Kind:
    """Settle by longer moves any curvature that an H from values alone has lost in rounding."""
    scale, noise = f.scale(x), f.noise(f(x))
    mu, V = np.linalg.eigh(scaled(H, scale))
    doubt = noise / f.eps ** (1 / 3 + 2 / 9)  # over the product of the two steps of the differences
    if abs(mu[0]) > doubt:
        return kind

    def is_concave(move: Vector) -> bool:
        while largest(move) <= max(largest(x), largest(f.x0), 1):
            if abs(bend := f(x + move) + f(x - move) - 2 * f(x)) > 10 * noise:
                return bend < 0
            move = 4 * move
        return False

    concave = [is_concave(1e-4 * scale * v) for v in V.T[mu <= doubt]]
    if any(concave):
        return "maximum" if sum(concave) == f.n else "saddle"
    return "minimum" if kind == "minimum" else "degenerate"


def _bends_down(f: Objective, x: Vector, diagonal: Vector) -> bool:
    """Whether values of f confirm a negative entry of H's diagonal that might be rounding error."""
    if diagonal[j := diagonal.argmin()] >= 0:
        return False
    move = np.zeros(f.n)
    move[j] = 1e-3 * max(abs(x[j]), 1)
    observed, promised = f(x + move) + f(x - move) - 2 * f(x), diagonal[j] * move[j] ** 2
    return bool(2 * promised < observed < min(promised / 2, -10 * f.noise(f(x))))


def is_inflection(f: Objective, x: Vector, before: Vector, kind: Kind) -> bool:
    """Whether f falls away from x, as x³ does from 0, along a direction with no curvature.

    The suspects are the flat direction of a degenerate Hessian, and the step from ``before`` if
    the curvature faded along it. Rounding errors would not deepen steadily with the distance.
    """
    H, p = f.raw_hessian(x), x - before
    suspects = [p] if p @ (H @ p) < 0.9 * p @ (f.gradient(x) - f.gradient(before)) else []
    if kind == "degenerate" and (solve := shifted_solver(H, 1e-4 * abs(H).max() or 1)):
        suspects.append(lowest_mode(H, solve)[0])

    def falls_along(s: Vector) -> bool:
        least = 10 * f.noise(f(x))
        for t in (1e-3, 4e-3, 16e-3):
            if not (fall := f(x) - f(x + t * s)) > least:
                return False
            least = 16 * fall
        return True

    units = [s / largest(s / np.maximum(np.abs(x), 1)) for s in suspects]
    return any(falls_along(sign * s) for s in units for sign in (1, -1))


def is_within_rounding(f: Objective, x: Vector, closeness: float = 1.0) -> bool:
    """Whether a Newton step from x would change x negligibly, or f by a rounding error.

    Unlike the size of the gradient, neither depends on the units of f. ``closeness`` relaxes the
    test on x by that factor.
    """
    g, scale = f.gradient(x), f.scale(x)
    if not g.any():
        return True
    p = _newton_step(f, x, g, scale)
    is_near = np.abs(p) <= closeness * f.eps**0.4 * np.maximum(scale, 1e-3 * largest(scale))
    return bool(is_near.all() or abs(g @ p) / 2 <= 10 * f.noise(f(x)))


def _newton_step(f: Objective, x: Vector, g: Vector, scale: Vector) -> Vector:
    """The Newton step with the signs of the curvatures ignored; inf if there is no curvature."""
    H = f.available_hessian(x)
    if H is None and f.n <= SMALL:
        H = f.hessian_by_differences(x)
    if H is None or sparse.issparse(H):
        return _iterative_newton_step(f, x, g, scale, H)
    if not np.isfinite(H).all() or not H.any():
        return np.full(f.n, np.inf)
    weights = 1 / np.sqrt(np.maximum(np.abs(H.diagonal()), EPS**2 * np.abs(H).max()))
    mu, V = np.linalg.eigh(H * weights * weights[:, None])
    return -weights * (V @ (V.T @ (weights * g) / np.maximum(np.abs(mu), EPS * largest(mu))))


def _iterative_newton_step(f: Objective, x: Vector, g: Vector, scale: Vector, H: Any) -> Vector:
    """The same from a few steps of conjugate gradients, which need no dense matrix."""
    p, r, s = np.zeros(f.n), -g, -g
    for _ in range(30):
        h = f.eps ** (1 / 2 if f.has_jac else 1 / 3) * norm(scale) / norm(s)
        Hs = (f.raw_gradient(x + h * s) - g) / h if H is None else H @ s
        if not s @ Hs > 0:
            return p if p.any() else np.full(f.n, np.inf)
        t = r @ r / (s @ Hs)
        p, old_r, r = p + t * s, r, r - t * Hs
        if norm(r) <= 1e-6 * norm(g):
            break
        s = r + (r @ r) / (old_r @ old_r) * s
    return p


def gradient_is_wrong(f: Objective, x: Vector) -> bool:
    """Whether ``jac`` contradicts differences of f, by much the same amount at three step lengths.

    The slopes are compared along the gradient itself and along one more fixed direction.
    """
    if not f.has_jac:
        return False
    g, scale = f.gradient(x), f.scale(x)

    def disagrees(s: Vector) -> bool:
        errors = []
        for h in f.eps ** (1 / 3) * np.array([10, 1, 0.1]):
            ahead, behind = f(x + h * s) - f(x), f(x) - f(x - h * s)
            promised, observed = h * (g @ s), (ahead + behind) / 2
            doubt = 0.01 * (abs(promised) + abs(observed)) + abs(ahead - behind) + f.noise(f(x))
            if not abs(promised - observed) > doubt:
                return False
            errors.append((promised - observed) / h)
        return bool(np.ptp(errors) < abs(errors[1]))  # truncation and noise would vary with h

    directions = [g / largest(g / scale)] if g.any() else []
    directions.append(scale * np.cos(np.arange(1, f.n + 1)))
    return any(map(disagrees, directions))


def has_lower_neighbour(f: Objective, x: Vector) -> bool:
    """Whether a short move along some axis lowers f by more than rounding."""
    floor = f(x) - 10 * f.noise(f(x))
    for j, h in enumerate(f.eps**0.25 * np.maximum(np.abs(x), 1)):
        for move in (h, -h):
            y = x.copy()
            y[j] += move
            if f(y) < floor:
                return True
    return False
