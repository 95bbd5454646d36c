"""Hebden's search for the shift of a trust-region step, which needs no eigenvalues."""

from typing import NamedTuple

import numpy as np

from ..arrays import Vector
from ..blas import norm
from .shifting_ldl import Factors, shifting_ldl
from .trust_steps import Model, Trial, to_boundary


class Probe(NamedTuple):
    """One factorization: its shift, the bracket then, and the step's length (inf if indefinite)."""

    shift: float
    low: float
    high: float
    length: float


def rational_correction(factors: Factors, p: Vector, radius: float) -> float:
    """The change in λ at which a/(b + λ), fitted to ‖p(λ)‖ and its slope, equals the radius."""
    if not p.any():
        return -np.inf
    u = p / norm(p)
    return (norm(p) / radius - 1) / float(u @ factors.solve(u))


def hebden_step(model: Model, radius: float) -> Trial:
    """The Newton step if it fits, and else a nearly best step within 10% of the radius.

    If the bracket closes first, the report scales a stored vector to the boundary. Here the move
    starts from the last short step, if there was one, so that its gain is not thrown away.

    >>> hebden_step(Model([2, 0], [[2, 0], [0, -2]]), radius=1)[:3]
    (array([-0.5      ,  0.8660254]), 'hard', 2.0)
    """
    g, H = model.g, model.H
    shift = low = max(0.0, -float(H.diagonal().min()))
    short, long, probes = np.zeros_like(g), None, []
    for k in range(500):
        factors = shifting_ldl(H + shift * np.eye(len(g)))
        if k == 0:
            high = shift + factors.lift + norm(g) / radius
        p = factors.solve(-g)
        length = np.inf if factors.lift else norm(p)
        probes.append(Probe(shift, low, high, length))
        if length <= 1.1 * radius and (shift == 0 or length >= 0.9 * radius):
            return Trial(p, "boundary" if shift else "newton", shift, tuple(probes))
        if length > radius:
            low, long = shift, p
        else:
            high, short = shift, p
        if factors.lift or (factors.is_singular and length < radius):
            low, long, d = shift, None, factors.null_vector()
        if high - low <= high / 10:
            break
        if factors.lift:
            lifted = max(shift + factors.lift, np.nextafter(shift, np.inf))  # a tiny lift is lost
            shift = min(lifted, (low + high) / 2 if k else high)
        else:
            margin = (high - low) / 10 if k else 0
            shift += rational_correction(factors, p, radius)
            shift = min(max(shift, low + margin), high - margin)
    kind, d = ("hard", -d if g @ d > 0 else d) if long is None else ("between", long - short)
    return Trial(to_boundary(short, d, radius), kind, high, tuple(probes))
