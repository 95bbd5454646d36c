"""Chapter 4: steepest descent."""

from collections.abc import Iterator

from ..arrays import Vector
from ..objective import Objective
from ..search import Ray, Search, exact
from ..trace import Step


def steepest_descent(f: Objective, x: Vector, *, line_search: Search = exact) -> Iterator[Step]:
    """Walk against the gradient (Cauchy, 1847)."""
    while True:
        s = -f.gradient(x)
        t = line_search(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t)
