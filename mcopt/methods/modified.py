"""Chapter 7: Newton's method with a modified Hessian."""

from collections.abc import Iterator

import numpy as np

from ..arrays import EPS, Vector
from ..linalg.dense import cholesky_solve, eigen
from ..linalg.elimination import (
    column_direction,
    gill_murray_ldl,
    ldl_solve,
    matthews_davies_ldl,
    pivot_direction,
    plain_ldl,
)
from ..linalg.shifts import downhill_shift, gershgorin_cholesky
from ..objective import Objective
from ..parameters import Positive
from ..search import Ray, Search, exact
from ..status import Halt
from ..trace import Step


def marquardt(
    f: Objective, x: Vector, *, shift: Positive = 1e3, line_search: Search = exact
) -> Iterator[Step]:
    """Add a multiple of I to the Hessian (Levenberg, 1944; Marquardt, 1963).

    This is Table 6.1 of Edgar, Himmelblau and Lasdon. The table leaves open when to reduce the
    shift; here it is halved after every step.
    """
    while True:
        s, shift = downhill_shift(f.hessian(x), f.gradient(x), shift)
        t = line_search(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t, shift=shift)
        shift /= 2


def gershgorin(
    f: Objective, x: Vector, *, margin: Positive = 0.01, line_search: Search = exact
) -> Iterator[Step]:
    """Where Cholesky's factorization fails, raise the diagonal as Gershgorin's discs suggest.

    The discs are made to clear zero by ``margin`` times the largest entry of the Hessian.
    """
    while True:
        L, E = gershgorin_cholesky(f.hessian(x), margin)
        s = cholesky_solve(L, -f.gradient(x))
        t = line_search(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t, correction=E)


def greenstadt(f: Objective, x: Vector, *, line_search: Search = exact) -> Iterator[Step]:
    """Replace each eigenvalue of the Hessian by its magnitude (Greenstadt, 1967)."""
    while True:
        mu, V = eigen(f.hessian(x))
        if not mu.all():
            raise Halt("The Hessian has a zero eigenvalue, which Greenstadt's rule cannot mend.")
        s = -V @ (V.T @ f.gradient(x) / abs(mu))
        if mu[0] < 0 and _vanishes(s, f.scale(x)):
            raise Halt("Taking magnitudes of eigenvalues hides the way down: the step is zero.")
        t = line_search(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t)


def matthews_davies(f: Objective, x: Vector, *, line_search: Search = exact) -> Iterator[Step]:
    """Make each pivot positive as elimination meets it (Matthews and Davies, 1971)."""
    while True:
        L, D, E = matthews_davies_ldl(f.hessian(x))
        s = ldl_solve(L, D, -f.gradient(x))
        if E.any() and _vanishes(s, f.scale(x)):
            raise Halt("Making the pivots positive hides the way down: the step is zero.")
        t = line_search(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t, correction=E)


def fiacco_mccormick(f: Objective, x: Vector, *, line_search: Search = exact) -> Iterator[Step]:
    """Follow negative curvature if a pivot reveals any (Fiacco and McCormick, 1968).

    If no pivot is negative, a zero one counts as 1. The search along a direction of negative
    curvature is always exact, since the slope there may be zero.
    """
    while True:
        g = f.gradient(x)
        L, D, _ = plain_ldl(f.hessian(x))
        if escape := bool((D < 0).any()):
            d = pivot_direction(L, D)
            s = d if g @ d < 0 else -d
        else:
            s = ldl_solve(L, np.where(D > 0, D, 1), -g)
        t = (exact if escape else line_search)(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t, escape=escape)


def gill_murray(
    f: Objective, x: Vector, *, switch: Positive = 0.01, line_search: Search = exact
) -> Iterator[Step]:
    """Factorize H + E stably, and turn off at a saddle (Gill and Murray, 1972).

    It follows a direction of negative curvature when the modified Newton step promises less than
    ``switch`` times what that direction promises over a unit distance. The search along it is
    always exact, since the slope there may be zero.
    """
    while True:
        g, H = f.gradient(x), f.hessian(x)
        L, D, E = gill_murray_ldl(H)
        s, escape = ldl_solve(L, D, -g), False
        if E.any():
            d = column_direction(H, L)
            if escape := bool(-g @ s < -switch * (d @ H @ d)):
                s = d if g @ d < 0 else -d
        t = (exact if escape else line_search)(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t, correction=E, escape=escape)


def _vanishes(s: Vector, scale: Vector) -> bool:
    """Whether s is a rounding error beside variables of the given sizes."""
    return bool((abs(s) <= EPS * scale).all())
