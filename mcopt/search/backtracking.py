"""Step-size rules that need only values of φ, and its slope at the start."""

from math import inf

from .curves import Curve, no_step
from .interpolation import clamp, parabola_minimizer, two_value_minimizer


def unit(curve: Curve) -> float:
    """Take the whole step, come what may."""
    return 1.0


def armijo(curve: Curve, t: float = 1.0, *, c: float = 1e-4) -> float:
    """Halve t until φ has fallen by the fraction c of what its tangent promises."""
    value, slope = curve(0), curve.downhill_slope()
    while curve(t) > value + c * t * slope:
        t /= 2
        curve.require_move(t)
    return t


def quadratic(curve: Curve, t: float = 1.0, *, c: float = 1e-4) -> float:
    """Armijo's test, backtracking to the minimizer of a fitted parabola."""
    value, slope = curve(0), curve.downhill_slope()
    while curve(t) > value + c * t * slope:
        t = clamp(parabola_minimizer(value, slope, t, curve(t)), t / 10, t / 2)
        curve.require_move(t)
    return t


def cubic(curve: Curve, t: float = 1.0, *, c: float = 1e-4) -> float:
    """Armijo's test, backtracking by a parabola and then by cubics through the last two trials."""
    value, slope = curve(0), curve.downhill_slope()
    old_t = None
    while curve(t) > value + c * t * slope:
        if old_t is None or curve(old_t) == inf:
            guess = parabola_minimizer(value, slope, t, curve(t))
        else:
            guess = two_value_minimizer(value, slope, t, curve(t), old_t, curve(old_t))
        old_t, t = t, clamp(guess, t / 10, t / 2)
        curve.require_move(t)
    return t


def goldstein(curve: Curve, t: float = 1.0, *, c: float = 0.25) -> float:
    """Find t where φ has fallen by between c and 1 − c of what its tangent promises."""
    value, slope = curve(0), curve.downhill_slope()
    short, long = 0.0, inf
    while short < t < long:
        if long < inf:
            curve.require_move(long)
        if curve(t) > value + c * t * slope:
            long = t
        elif curve(t) < value + (1 - c) * t * slope or curve(t) == value:
            short = t
        else:
            return t
        t = 2 * t if long == inf else (short + long) / 2
    raise no_step()
