"""Chapter 13: searches along curves, with Amaya's (1989) two-sided step rule.

In each method ``c`` is the fraction of the promised decrease that a step must earn, and ``beta``
is the factor by which trial steps are shortened.
"""

from collections.abc import Iterator

from ..arrays import Vector, largest
from ..linalg.spectral import descent_pair, downhill
from ..objective import Objective
from ..parameters import Fraction
from ..search import CurveRule, GradientPath, OwnCurve, Parabola, two_sided
from ..trace import Step
from .negative_curvature import eigenpairs


def curvilinear_search(
    f: Objective, x: Vector, *, curve: CurveRule, c: Fraction = 0.1, beta: Fraction = 0.5
) -> Iterator[Step]:
    """Amaya's algorithm along a curve of your own.

    ``curve(x, g, H)`` returns the step from x as a function of t, twice differentiable for t ≥ 0.

    >>> import mcopt
    >>> def steepest(x, g, H):
    ...     return lambda t: -t * g
    >>> bowl = mcopt.problems.quadratic([[2, 0], [0, 3]], b=[2, 6], x0=[0, 0])
    >>> run = mcopt.minimize(bowl, method=curvilinear_search, options={"curve": steepest})
    >>> run.x.round(5)
    array([1., 2.])
    """
    while True:
        arc = OwnCurve(f, x, curve)
        t = two_sided(arc, c=c, beta=beta)
        x = arc.point(t)
        yield Step(x, length=t, trials=list(arc.trials))


def auslender(
    f: Objective, x: Vector, *, c: Fraction = 0.1, beta: Fraction = 0.5
) -> Iterator[Step]:
    """Follow the model's gradient flow, with a push along each direction of negative curvature.

    Each search starts from the last step size, unless the path would by then have run far away.
    The path runs away exponentially, so on an unbounded level set a step can be enormous.
    """
    t = 1.0
    while True:
        g, (mu, V) = f.gradient(x), eigenpairs(f, x)
        push = sum(downhill(v, g) for v in V.T[mu < 0])
        arc = GradientPath(f, x, mu, V, push - g)
        t = two_sided(arc, t / max(1, t * arc.growth), c=c, beta=beta)
        x = arc.point(t)
        yield Step(x, length=t, trials=list(arc.trials), curvature=mu[0])


def more_sorensen(
    f: Objective, x: Vector, *, c: Fraction = 0.1, beta: Fraction = 0.5
) -> Iterator[Step]:
    """Search the parabola x + t² s + t d of a descent pair (s, d)."""
    floor = 1e-8 * min(largest(f.hessian(x)) or 1, 1)
    while True:
        g, (mu, V) = f.gradient(x), eigenpairs(f, x)
        s, d = descent_pair(mu, V, g, floor)
        arc = Parabola(f, x, s, d)
        t = two_sided(arc, c=c, beta=beta)
        x = arc.point(t)
        yield Step(x, length=t, trials=list(arc.trials), curvature=mu[0])
