"""Chapter 8: two relatives of BFGS."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Vector
from ..linalg.updates import two_loop
from ..objective import Objective
from ..search import Ray, Search, exact
from ..trace import Step


def dfp(f: Objective, x: Vector, *, line_search: Search = exact) -> Iterator[Step]:
    """Davidon, Fletcher and Powell's method: remove W's old image of y, and put p in its place."""
    g, W = f.gradient(x), np.eye(len(x))
    while True:
        s = -W @ g
        t = line_search(Ray(f, x, s))
        x, old_g = x + t * s, g
        g = f.gradient(x)
        p, y = t * s, g - old_g
        Wy = W @ y
        skipped = not (p @ y > 0 and y @ Wy > 0)
        if not skipped:
            W = W - np.outer(Wy, Wy) / (y @ Wy) + np.outer(p, p) / (p @ y)
        yield Step(x, direction=s, length=t, W=W, skipped=skipped)


def one_step_bfgs(f: Objective, x: Vector, *, line_search: Search = exact) -> Iterator[Step]:
    """BFGS with no matrix: W is the identity, updated by the latest pair (p, y) alone."""
    g = f.gradient(x)
    s = -g
    while True:
        t = line_search(Ray(f, x, s))
        x, old_g = x + t * s, g
        g = f.gradient(x)
        p, y = t * s, g - old_g
        skipped = not p @ y > 0
        yield Step(x, direction=s, length=t, skipped=skipped)
        s = -g if skipped else two_loop(-g, [(p, y)], 1.0)
