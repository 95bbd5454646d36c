"""Chapter 5: conjugate gradients."""

from collections.abc import Callable, Iterator
from itertools import count

from ..arrays import Vector
from ..objective import Objective
from ..parameters import Count
from ..search import Ray, Search, exact
from ..trace import Step

Rule = Callable[[Vector, Vector], float]


def conjugate_gradients(
    f: Objective, x: Vector, rule: Rule, line_search: Search, restart: int
) -> Iterator[Step]:
    """Add to each new −g the multiple rule(g, old_g) of the last direction."""
    g = f.gradient(x)
    s, beta = -g, 0.0
    for k in count(1):
        t = line_search(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t, beta=beta)
        old_g, g = g, f.gradient(x)
        beta = 0.0 if restart and k % restart == 0 else rule(g, old_g)
        s = -g + beta * s
        if not g @ s < 0:  # possible only after an inexact search
            s, beta = -g, 0.0


def fletcher_reeves(
    f: Objective, x: Vector, *, line_search: Search = exact, restart: Count | None = None
) -> Iterator[Step]:
    """Conjugate gradients, restarted every ``restart`` steps (default n + 1; 0 for never)."""

    def beta(g: Vector, old_g: Vector) -> float:
        return float(g @ g / (old_g @ old_g))

    restart = len(x) + 1 if restart is None else restart
    yield from conjugate_gradients(f, x, beta, line_search, restart)


def polak_ribiere(
    f: Objective, x: Vector, *, line_search: Search = exact, restart: Count = 0
) -> Iterator[Step]:
    """Conjugate gradients with a weight that vanishes, and so restarts, when progress is slow."""

    def beta(g: Vector, old_g: Vector) -> float:
        return float(g @ (g - old_g) / (old_g @ old_g))

    yield from conjugate_gradients(f, x, beta, line_search, restart)
