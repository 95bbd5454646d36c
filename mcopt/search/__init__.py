"""Step-size rules along a curve t -> x(t); a ray is the simplest curve.

A rule takes a :class:`Curve` and returns t. Fix its constants with ``functools.partial``.

>>> from mcopt import Objective
>>> f = Objective(lambda x: x @ x, [3, 4], jac=lambda x: 2 * x)
>>> round(exact(Ray(f, [3, 4], [-1, 0])), 9), armijo(Ray(f, [3, 4], [-6, -8]))
(3.0, 0.5)

Here is every rule for a ray on φ(t) = (1 − 5t)², whose minimizer is 0.2.

>>> ray = Ray(lambda x: x @ x, [1], [-5])
>>> [round(rule(ray), 6) for rule in (exact, line_minimum, quadratic, cubic, wolfe)]
[0.2, 0.2, 0.2, 0.2, 0.2]
>>> [rule(ray) for rule in (armijo, goldstein, ratio_test, unit)]
[0.25, 0.25, 0.25, 1.0]
"""

from .backtracking import armijo, cubic, goldstein, quadratic, unit
from .bracketing import exact, wolfe
from .curves import Curve, Ray, Search
from .flow import GradientPath, gradient_flow
from .own_curves import CurveCheck, CurveRule, OwnCurve, check_curve
from .ratio import ratio_test
from .second_order import Arc, Parabola, curved_armijo, two_sided
from .values import line_minimum

#: The rules that the option ``line_search`` accepts by name.
SEARCHES: dict[str, Search] = {
    "exact": exact,
    "armijo": armijo,
    "quadratic": quadratic,
    "cubic": cubic,
    "goldstein": goldstein,
    "wolfe": wolfe,
    "unit": unit,
}

__all__ = [
    "Arc",
    "Curve",
    "CurveCheck",
    "CurveRule",
    "GradientPath",
    "OwnCurve",
    "Parabola",
    "Ray",
    "SEARCHES",
    "Search",
    "armijo",
    "check_curve",
    "cubic",
    "curved_armijo",
    "exact",
    "goldstein",
    "gradient_flow",
    "line_minimum",
    "quadratic",
    "ratio_test",
    "two_sided",
    "unit",
    "wolfe",
]
