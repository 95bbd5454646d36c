"""Level sets of a function that is evaluated one point at a time."""

from collections.abc import Callable
from typing import Any

import numpy as np
from contourpy import contour_generator
from scipy.interpolate import RectBivariateSpline

from mcopt.figures.geometry import SIDE, Array, Axis, pack, thin
from mcopt.objective import is_domain_error

Function = Callable[[Any], Any]
Levels = int | tuple[float, ...]

_PROBES = np.random.default_rng(0).random((64, 2))
_CACHE_SIZE = 256
_cache: dict[tuple, tuple[Function, list]] = {}


def evaluate(f: Function, points: Any) -> Array:
    """`f` at each of `points`, with NaN where the arithmetic has no real answer.

    Any other exception is a mistake in `f`, and is raised.
    """
    values = np.full(len(points), np.nan)
    with np.errstate(all="ignore"):
        for i, point in enumerate(np.array(points, dtype=float)):
            try:
                value = np.asarray(f(point))
            except (ArithmeticError, ValueError) as error:
                if is_domain_error(error):
                    continue
                raise
            if value.size != 1 or value.dtype.kind not in "biufc":
                raise ValueError(f"The function must return one number, but gave {value!r}.")
            if value.imag == 0:
                values[i] = value.real.item()
    return values


def level_sets(f: Function, x: Axis, y: Axis, levels: Levels) -> list[list[list[int]]]:
    """For each level, the packed closed curves that bound the set where `f` is below it.

    Results are cached by the values of `f` at scattered probes. That recognizes a smooth
    function that has been built afresh, and notices one that reads a changed global variable.
    """

    def at(fractions: Array) -> Array:
        corner, size = np.array([x.low, y.low]), np.array([x.high - x.low, y.high - y.low])
        return evaluate(f, corner + fractions * size)

    probes = at(_PROBES)
    key = (x, y, levels, probes.tobytes())
    if known := _cache.get(key) or _cache.get((*key, id(f))):
        return known[1]
    smooth = _interpolate(at, probes)
    rings = _trace(_on_grid(at, 145) if smooth is None else smooth, levels)
    if len(_cache) >= _CACHE_SIZE:
        del _cache[next(iter(_cache))]
    _cache[(*key, id(f)) if smooth is None else key] = (f, rings)  # Holding f reserves its id.
    return rings


def _on_grid(at: Callable[[Array], Array], n: int) -> Array:
    side = np.linspace(0, 1, n)
    return at(np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)).reshape(n, n)


def _interpolate(at: Callable[[Array], Array], probes: Array) -> Array | None:
    """A fine grid of values from a spline through a coarse one, if the probes bear it out."""
    for n in (17, 65):
        coarse, side = _on_grid(at, n), np.linspace(0, 1, n)
        if not (np.isfinite(coarse).all() and np.isfinite(probes).all()):
            return None
        spline = RectBivariateSpline(side, side, coarse, kx=5, ky=5)
        error = np.abs(spline.ev(_PROBES[:, 1], _PROBES[:, 0]) - probes)
        if error.max() <= 1e-5 * (np.median(coarse) - coarse.min()):
            fine = np.linspace(0, 1, 257)
            return spline(fine, fine)
    return None


def _trace(values: Array, levels: Levels) -> list[list[list[int]]]:
    finite = values[np.isfinite(values)]
    if finite.size == 0:
        return []
    if isinstance(levels, int):
        # Areas that grow as squares space the contours of a bowl evenly, however steep it is.
        shares = ((np.arange(levels) + 0.8) / (levels + 0.3)) ** 2
        levels = tuple(np.unique(np.quantile(finite, shares)))
    # A border outside the panel hides the stretches where a set is closed along the edge.
    side = SIDE * np.r_[-0.02, np.linspace(0, 1, len(values)), 1.02]
    padded = np.ma.masked_invalid(np.pad(values, 1, mode="edge"))
    generator = contour_generator(side, side, padded, fill_type="OuterOffset")
    sets = []
    for level in levels:
        filled: Any = generator.filled(-np.inf, level)
        sets.append(
            [
                pack(thin(ring))
                for points, offsets in zip(*filled, strict=True)
                for ring in np.split(points, offsets[1:-1])
            ]
        )
    return sets
