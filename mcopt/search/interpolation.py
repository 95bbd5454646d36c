"""Minimizers of polynomials fitted to φ. Each is NaN if its polynomial has no minimizer."""

from math import nan, sqrt


def parabola_minimizer(value0: float, slope0: float, t: float, value: float) -> float:
    """The minimizer of the parabola through φ(0), φ′(0) and φ(t) (Edgar et al., equation 6.19)."""
    bend = value - value0 - slope0 * t
    return -slope0 * t * t / (2 * bend) if bend > 0 else nan


def cubic_minimizer(slope: float, b: float, a: float) -> float:
    """For the cubic slope·t + b t² + a t³, in a form that does not cancel."""
    size = max(abs(slope), abs(b), abs(a))
    if not size > 0:
        return nan
    slope, b, a = slope / size, b / size, a / size
    discriminant = b * b - 3 * a * slope
    if not discriminant >= 0:
        return nan
    if b > 0:
        return -slope / (b + sqrt(discriminant))
    return (sqrt(discriminant) - b) / (3 * a) if a else nan


def two_value_minimizer(
    value0: float, slope0: float, t: float, value: float, old_t: float, old_value: float
) -> float:
    """For the cubic through φ(0), φ′(0), φ(t) and φ(old_t)."""
    r = old_t / t  # measure in units of t
    bend, old_bend = value - value0 - slope0 * t, (old_value - value0 - slope0 * old_t) / (r * r)
    a = (old_bend - bend) / (r - 1)
    return t * cubic_minimizer(slope0 * t, bend - a, a)


def hermite_minimizer(
    a: float, value_a: float, slope_a: float, b: float, value_b: float, slope_b: float
) -> float:
    """For the cubic that matches φ and φ′ at both a and b."""
    h, rise = b - a, value_b - value_a
    p, q = slope_a * h, slope_b * h
    return a + h * cubic_minimizer(p, 3 * rise - 2 * p - q, p + q - 2 * rise)


def clamp(t: float, low: float, high: float) -> float:
    """t forced into [low, high]; the midpoint if t is NaN."""
    return min(max(t, low), high) if t == t else (low + high) / 2
