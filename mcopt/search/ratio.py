"""Goldstein and Price's step-size rule."""

from .backtracking import goldstein
from .curves import Curve


def ratio_test(curve: Curve, *, c: float = 0.25) -> float:
    """Take t = 1 if φ falls by c of what its tangent promises; if not, bisect on (0, 1).

    A shortfall no larger than the rounding error in φ does not count against the whole step.

    >>> from mcopt import Objective
    >>> from mcopt.search import Ray
    >>> f = Objective(lambda x: x @ x, [1], jac=lambda x: 2 * x)
    >>> ratio_test(Ray(f, [1], [-0.1])), ratio_test(Ray(f, [1], [-4]))
    (1.0, 0.25)
    """
    value, slope = curve(0), curve.downhill_slope()
    if curve(1) <= value + c * slope + curve.f.noise(value):
        return 1.0
    return goldstein(curve, c=c)
