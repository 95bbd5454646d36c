"""Minimizing along a line with values of φ alone."""

from math import inf, nan

from ..arrays import largest
from .curves import Ray

#: The golden section: a trial this far into the larger part keeps the bracket's proportions.
GOLDEN = (3 - 5**0.5) / 2


def vertex(ray: Ray, a: float, b: float, c: float) -> float:
    """The minimizer of the parabola through φ at a < b < c, or NaN if it has none."""
    left, right = (b - a) * (ray(c) - ray(b)), (c - b) * (ray(a) - ray(b))
    if not 0 < left + right < inf:
        return nan
    return b + ((c - b) * right - (b - a) * left) / (2 * (left + right))


def bracket(ray: Ray, t: float) -> tuple[float, float, float]:
    """Points a < b < c with φ lowest at b, from strides that double, in either sense."""
    a, b, c = -t, 0.0, t
    while ray(c) < ray(b):
        a, b, c = b, c, c + 2 * (c - b)
    while ray(a) < ray(b):
        a, b, c = a - 2 * (b - a), a, b
    return a, b, c


def line_minimum(ray: Ray) -> float:
    """A local minimizer of φ, of either sign, by parabolas with golden sections as a safeguard."""
    if not ray.s.any():
        return 0.0
    scale = max(largest(ray.x), 1) / largest(ray.s)
    a, b, c = bracket(ray, 0.05 * scale)
    widths = [inf, inf]
    for _ in range(100):
        t, resolution = vertex(ray, a, b, c), 1e-10 * (scale + abs(b))
        is_level = max(ray(a), ray(c)) - ray(b) <= ray.f.noise(ray(b))
        if c - a <= 3 * resolution or is_level:
            break
        far = c if c - b > b - a else a
        if not a < t < c or c - a > widths[-2] / 2:
            t = b + GOLDEN * (far - b)
        elif abs(t - b) < 1e-3 * (c - a):  # b is nearly right: pull the far end in to confirm it
            t = b + max(abs(t - b), 1e-3 * (c - a)) * (1 if far > b else -1)
        widths.append(c - a)
        if ray(t) < ray(b):
            a, b, c = (b, t, c) if t > b else (a, t, b)
        else:
            a, c = (a, t) if t > b else (t, c)
    return b
