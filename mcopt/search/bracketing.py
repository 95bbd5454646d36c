"""Step-size rules that trap a minimizer of φ between two trials and close in on it."""

from math import inf, isfinite, nan
from typing import NamedTuple

import numpy as np

from ..arrays import largest
from ..blas import dot, is_finite
from .curves import Curve, no_step
from .interpolation import clamp, hermite_minimizer, parabola_minimizer

#: The most trials that one search may make.
MAX_TRIALS = 300


class Trial(NamedTuple):
    """A step size, with φ and φ′ there."""

    t: float
    value: float
    slope: float


def probe(curve: Curve, t: float) -> Trial:
    """Evaluate φ and φ′. A point where either is not finite counts as infinitely high."""
    f, x = curve.f, curve.point(t)  # curve(t) and curve.slope(t) would each compute x
    value = curve.trials[t] = f(x) if is_finite(x) else inf
    if value < inf and isfinite(slope := dot(f.raw_gradient(x), curve.velocity(t))):
        return Trial(t, value, slope)
    return Trial(t, inf, nan)


def guess(a: Trial, b: Trial, noise: float) -> float:
    """A minimizer of φ estimated from two trials; from slopes alone once values blur."""
    if not isfinite(b.slope):
        return a.t + parabola_minimizer(a.value, a.slope, b.t - a.t, b.value)
    if abs(b.value - a.value) <= 1e6 * noise and a.slope * b.slope < 0:
        return a.t - a.slope * (b.t - a.t) / (b.slope - a.slope)
    return hermite_minimizer(*a, *b)


def exact(curve: Curve) -> float:
    """The first local minimizer of φ.

    Creep out from t = 0 until φ turns upward, then close in. A dip that is narrow beside its
    distance from the start, and leaves no mark on the values and slopes sampled, can be missed.
    """
    low, high = bracket(curve)
    t = close_in(curve, low, high)
    curve.require_move(t)
    return t


def bracket(curve: Curve) -> tuple[Trial, Trial]:
    """Two trials with the first local minimizer of φ between them."""
    low = Trial(0.0, curve(0), curve.downhill_slope())
    if not (speed := largest(curve.velocity(0))) and not largest(curve.velocity(1)):
        raise no_step()
    t = 0.01 * max(largest(curve.point(0)), 1) / speed if speed else 0.01
    for _ in range(MAX_TRIALS):
        high, noise = probe(curve, t), curve.f.noise(low.value)
        if high.value > low.value + noise or high.slope > 0 or high.slope == 0 > low.slope:
            return low, high
        dip = hermite_minimizer(*low, *high)  # did the last stride step over a valley?
        if low.t < dip < high.t and low.value - high.value > 1e3 * noise:
            middle = probe(curve, dip)
            if middle.value > low.value or middle.slope > 0:
                return low, middle
            if middle.value < high.value:
                return middle, high
        low, t = high, 2 * t
    raise no_step()


def close_in(curve: Curve, low: Trial, high: Trial) -> float:
    """Shrink a bracket, in which φ falls from ``low``, until φ′ vanishes to rounding."""
    flat, widths = 1e-11 * abs(low.slope), [inf, inf]
    for _ in range(MAX_TRIALS):
        noise, width = curve.f.noise(low.value), high.t - low.t
        if abs(high.slope) <= flat and high.value <= low.value + noise:
            return high.t
        if width <= 1e-14 * high.t or np.array_equal(curve.point(low.t), curve.point(high.t)):
            break
        t = guess(low, high, noise)
        if not low.t < t < high.t or width > widths[-2] / 2:
            t = low.t + width / (2 if low.t else 10)
        widths.append(width)
        trial = probe(curve, t)
        # Values say more than slopes only when they differ by well over their rounding error.
        rose = trial.value > low.value + (1e6 * noise if high.slope > 0 else noise)
        if rose or trial.slope > 0:
            high = trial
        elif -trial.slope <= flat:
            return t
        else:
            low = trial
    return low.t


def wolfe(curve: Curve, t: float = 1.0, *, c1: float = 1e-4, c2: float = 0.9) -> float:
    """Find t with Armijo's decrease and abs(φ′(t)) ≤ −c2 φ′(0): the strong Wolfe conditions.

    Where the change in φ is lost in rounding, the slope alone decides. If the bracket collapses,
    as it does at a kink or at the edge of the domain, the lowest trial is returned.
    """
    low = start = Trial(0.0, curve.f(curve.point(0)), curve.downhill_slope())
    high, noise, blur = None, curve.f.noise(start.value), curve.f.blur(start.value)
    for _ in range(MAX_TRIALS):
        ceiling = min(start.value + c1 * t * start.slope, low.value) + blur
        if not curve.f.has_jac and curve(t) > ceiling:  # a slope by differences is too dear
            high = Trial(t, curve(t), nan)
        elif (trial := probe(curve, t)).value > ceiling:
            high = trial
        elif abs(trial.slope) <= -c2 * start.slope:
            return t
        else:
            low, high = trial, low if trial.slope * (t - low.t) > 0 else high
        if high is None:
            t *= 4
        elif np.array_equal(curve.point(low.t), curve.point(high.t)):
            break
        else:
            a, b = sorted((low.t, high.t))
            t = clamp(guess(low, high, noise), a + (b - a) / 10, b - (b - a) / 10)
            if not a < t < b:
                break
    if low.value >= start.value - blur:
        raise no_step()
    return low.t
