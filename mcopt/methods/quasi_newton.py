"""Chapter 8: BFGS, with a matrix and with a limited memory."""

from collections import deque
from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from numpy.linalg import norm

from ..arrays import Vector
from ..linalg.updates import bfgs_update, two_loop
from ..objective import Objective
from ..parameters import at_least
from ..search import Ray, Search, wolfe
from ..trace import Step


def bfgs(
    f: Objective,
    x: Vector,
    *,
    line_search: Search = wolfe,
    initial: Literal["scaled", "identity"] = "scaled",
) -> Iterator[Step]:
    """Search along −W g, and update W so that it maps the change in g to the step."""
    g, W = f.gradient(x), np.eye(len(x))
    if initial == "scaled" and g.any():
        W /= norm(g)
    while True:
        s = -W @ g
        t = line_search(Ray(f, x, s))
        x, old_g = x + t * s, g
        g = f.gradient(x)
        p, y = t * s, g - old_g
        skipped = not p @ y > 0
        if not skipped:
            W = bfgs_update(W, p, y)
        yield Step(x, direction=s, length=t, W=W, skipped=skipped)


def lbfgs(
    f: Objective,
    x: Vector,
    *,
    line_search: Search = wolfe,
    memory: Annotated[int, at_least(1)] = 10,
) -> Iterator[Step]:
    """BFGS that keeps only the last ``memory`` pairs (p, y), and never forms W."""
    pairs: deque[tuple[Vector, Vector]] = deque(maxlen=int(memory))
    g = f.gradient(x)
    gamma = 1 / float(norm(g) or 1)
    while True:
        s = two_loop(-g, pairs, gamma)
        t = line_search(Ray(f, x, s))
        x, old_g = x + t * s, g
        g = f.gradient(x)
        p, y = t * s, g - old_g
        skipped = not p @ y > 0
        if not skipped:
            pairs.append((p, y))
            gamma = p @ y / (y @ y)
        yield Step(x, direction=s, length=t, skipped=skipped)
