"""Chapter 8: BFGS, with a matrix and with a limited memory."""

from collections import deque
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Annotated, Any, Literal

import numpy as np

from ..arrays import Vector
from ..blas import dot, norm
from ..linalg.updates import bfgs_update, two_loop
from ..objective import Objective
from ..parameters import at_least
from ..search import Curve, Ray, Search, wolfe
from ..status import Halt, Status
from ..trace import Step


def firm_wolfe(curve: Curve) -> float:
    """Wolfe's rule with c2 = 0.7, not the usual 0.9. Its better steps repay BFGS for their cost."""
    return wolfe(curve, c2=0.7)


def restarting(method: Callable[..., Iterator[Step]]) -> Callable[..., Iterator[Step]]:
    """Start a method afresh when its search fails, if it has lowered f since it last started.

    After the curvature has changed by many powers of ten, what W remembers does more harm than
    good, and rounding may have left it indefinite.
    """

    @wraps(method)
    def restarted(f: Objective, x: Vector, **options: Any) -> Iterator[Step]:
        while True:
            start = f(x)
            try:
                for step in method(f, x, **options):
                    x = step.x
                    yield step
            except Halt as halt:
                is_stuck = halt.status in (Status.NO_PROGRESS, Status.BREAKDOWN)
                if not (is_stuck and f(x) < start - f.blur(start)):
                    raise

    return restarted


@restarting
def bfgs(
    f: Objective,
    x: Vector,
    *,
    line_search: Search = firm_wolfe,
    initial: Literal["scaled", "identity"] = "scaled",
) -> Iterator[Step]:
    """Search along −W g, and update W so that it maps the change in g to the step."""
    g, W = f.gradient(x), np.eye(len(x))
    if initial == "scaled":
        W /= norm(g) or 1  # the first trial step has length 1
    while True:
        s = W.dot(-g)
        t = line_search(Ray(f, x, s))
        p = t * s
        x, old_g = x + p, g
        g = f.gradient(x)
        y = g - old_g
        skipped = not (py := dot(p, y)) > 0
        if not skipped:
            if initial == "scaled" and py > (yWy := dot(y, W.dot(y))) > 0:
                W *= py / yWy  # the update is slow to mend a W that is too small
            W = bfgs_update(W, p, y, overwrite=True)
        yield Step(x, direction=s, length=t, W=W, skipped=skipped)


@restarting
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
    gamma = 1 / (norm(g) or 1)  # the first trial step has length 1
    while True:
        s = two_loop(-g, pairs, gamma)
        t = line_search(Ray(f, x, s))
        p = t * s
        x, old_g = x + p, g
        g = f.gradient(x)
        y = g - old_g
        skipped = not (py := dot(p, y)) > 0
        if not skipped:
            pairs.append((p, y))
            gamma = py / (size := norm(y)) / size
        yield Step(x, direction=s, length=t, skipped=skipped)
