"""Derivatives from finite differences."""

from collections.abc import Callable

import numpy as np

from .arrays import EPS, Matrix, Vector, largest


def _moved(x: Vector, j: int, h: float) -> Vector:
    y = x.copy()
    y[j] += h
    return y


def noticeable(f: Callable[[Vector], float], x: Vector, sizes: Vector) -> Vector:
    """The sizes of the variables, with each tiny one raised until f notices a move that long."""
    sizes, fx = sizes.copy(), f(x)
    for j in range(x.size):
        while sizes[j] < 1e-3 and abs(f(_moved(x, j, sizes[j])) - fx) < 1e-5 * abs(fx):
            sizes[j] *= 100
    return sizes


def partial(f: Callable[[Vector], float], x: Vector, j: int, scale: float, eps: float) -> float:
    """One partial derivative of an ``f`` whose values have relative error ``eps``.

    The central difference starts from the step that balances truncation against rounding for a
    variable of size ``scale``. The step shrinks until it fits in f's domain, and grows while the
    change in f is lost in rounding; a grown step is extrapolated to cancel its truncation error.
    """
    fx, h = f(x), eps ** (1 / 3) * scale

    def changes(h: float) -> tuple[float, float]:
        return f(_moved(x, j, h)) - fx, f(_moved(x, j, -h)) - fx

    up, down = changes(h)
    if not np.isfinite(up - down):
        for _ in range(3):
            h /= 100
            up, down = changes(h)
            if np.isfinite(up - down):
                return (up - down) / (2 * h)
        return up / h if np.isfinite(up) else -down / h

    first, longest = h, 0.05 * max(1.0, abs(x[j]))
    while max(abs(up), abs(down)) <= eps ** (2 / 3) * abs(fx) and 10 * h <= longest and fx != 0:
        if not np.isfinite(wider := changes(10 * h)).all():
            break
        h, (up, down) = 10 * h, wider
    slope = (up - down) / (2 * h)
    if h == first and eps == EPS:
        return slope
    up, down = changes(h / 2)
    return (4 * (up - down) / h - slope) / 3


def gradient(f: Callable[[Vector], float], x: Vector, scale: Vector, eps: float = EPS) -> Vector:
    """The gradient by central differences, at a cost of about 2n values of ``f``."""
    return np.array([partial(f, x, j, scale[j], eps) for j in range(x.size)])


def jacobian(g: Callable[[Vector], Vector], x: Vector, scale: Vector, eps: float = EPS) -> Matrix:
    """The Jacobian of the vector function ``g`` by central differences.

    As in :func:`partial`, a step grows while the change in ``g`` is lost in rounding. At the edge
    of the domain the difference is one-sided.
    """
    gx = g(x)
    columns = []
    for j in range(x.size):
        h = eps ** (1 / 3) * scale[j]
        while True:
            up, down = g(_moved(x, j, h)) - gx, g(_moved(x, j, -h)) - gx
            is_lost = largest(up - down) <= eps**0.75 * largest(gx)
            if not is_lost or h >= eps ** (1 / 3) * max(1.0, abs(x[j])):
                break
            h *= 100
        sides = [side for side in (up, -down) if np.isfinite(side).all()] or [up]
        columns.append(np.mean(sides, axis=0) / h)
    return np.column_stack(columns)
