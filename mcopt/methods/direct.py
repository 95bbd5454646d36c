"""Chapter 3: sampling around a point, and searching along lines, with values of f alone."""

from collections import deque
from collections.abc import Iterator
from itertools import count
from typing import Literal

import numpy as np
from numpy.linalg import norm

from ..arrays import Vector
from ..linalg.patterns import Design, design_points
from ..objective import Objective
from ..parameters import Count, Positive
from ..search import Ray
from ..search.values import line_minimum
from ..trace import Step


def random_search(
    f: Objective,
    x: Vector,
    *,
    sampling: Literal["points", "directions"] = "points",
    radius: Positive = 1.0,
    seed: Count = 0,
) -> Iterator[Step]:
    """Try random points in a box that starts at ±radius, or search along random directions."""
    rng = np.random.default_rng(seed)
    if sampling == "points":
        yield from random_points(f, x, radius, rng)
    else:
        yield from along_lines(f, x, (rng.normal(size=len(x)) for _ in count()), 10 * len(x))


def random_points(
    f: Objective, x: Vector, radius: float, rng: np.random.Generator
) -> Iterator[Step]:
    """Move to the best of 20 random points and widen the box; if none is lower, narrow it."""
    while True:
        trials = x + radius * rng.uniform(-1, 1, size=(20, len(x)))
        best = min(trials, key=f)
        x, radius = (best, 2 * radius) if f(best) < f(x) else (x, radius / 2)
        yield Step(x, size=radius, spread=max(map(f, trials)) - f(x), trials=trials)


def grid_search(
    f: Objective, x: Vector, *, design: Design = "three-level", spacing: Positive = 0.5
) -> Iterator[Step]:
    """Move to the best point of a design around x; if none is lower, halve the spacing."""
    pattern = design_points(design, len(x))
    while True:
        trials = x + spacing * pattern
        values = np.array([f(trial) for trial in trials])
        spread = values.max() - min(values.min(), f(x))
        x, spacing = (trials[values.argmin()], spacing) if values.min() < f(x) else (x, spacing / 2)
        yield Step(x, size=spacing, spread=spread, trials=trials)


def along_lines(f: Objective, x: Vector, directions: Iterator[Vector], span: int) -> Iterator[Step]:
    """Minimize along each direction in turn. The size is the longest of the last ``span`` moves."""
    moves = deque([np.inf], maxlen=span)
    for s in directions:
        p = line_minimum(Ray(f, x, s)) * s
        x = x + p
        moves.append(float(norm(p)))
        yield Step(x, size=max(moves), direction=s)


def univariate(f: Objective, x: Vector) -> Iterator[Step]:
    """Minimize along each coordinate axis in turn."""
    n = len(x)
    axes = (np.eye(1, n, k % n)[0] for k in count())
    yield from along_lines(f, x, axes, n)


def powell(f: Objective, x: Vector) -> Iterator[Step]:
    """After each sweep, search along its net move, which replaces the oldest direction."""
    n = len(x)

    def directions() -> Iterator[Vector]:
        while True:  # start afresh from the axes, lest the directions become dependent
            S = list(np.eye(n))
            yield S[-1]
            for _ in range(n - 1):
                start = x
                yield from S
                S = [*S[1:], x - start]
                yield S[-1]

    for step in along_lines(f, x, directions(), n * n):
        x = step.x
        yield step
