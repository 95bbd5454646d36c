"""Chapter 6: Newton's method."""

from collections.abc import Iterator

from ..arrays import Vector
from ..linalg.dense import solve
from ..objective import Objective
from ..search import Ray, Search, armijo
from ..status import Halt
from ..trace import Step


def newton(f: Objective, x: Vector) -> Iterator[Step]:
    """Jump to the stationary point of the quadratic model, whatever kind of point it is."""
    while True:
        s = solve(f.hessian(x), -f.gradient(x))
        x = x + s
        yield Step(x, direction=s)


def damped_newton(f: Objective, x: Vector, *, line_search: Search = armijo) -> Iterator[Step]:
    """Search along Newton's direction, for as long as it points downhill."""
    while True:
        g = f.gradient(x)
        s = solve(f.hessian(x), -g)
        if g @ s > 0:
            raise Halt("Newton's direction is uphill: the Hessian is not positive definite.")
        t = line_search(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t)
