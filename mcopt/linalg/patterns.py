"""Arrangements of points: experimental designs and simplices. Each point is a row."""

from itertools import product
from typing import Any, Literal

import numpy as np

from ..arrays import Matrix, Vector, as_real, largest

Design = Literal["two-level", "three-level", "hexagon"]


def design_points(design: Design, n: int) -> Matrix:
    """The points of a design around the origin, with unit spacing and without the origin itself.

    >>> [len(design_points(design, 2)) for design in ("two-level", "three-level", "hexagon")]
    [4, 8, 6]
    """
    if design == "hexagon":
        if n != 2:
            raise ValueError(f"The hexagon design is for two variables, but x0 has {n}")
        angles = np.arange(6) * np.pi / 3
        return np.column_stack([np.cos(angles), np.sin(angles)])
    levels = (-1.0, 1.0) if design == "two-level" else (-1.0, 0.0, 1.0)
    if len(levels) ** n > 10**6:
        raise ValueError(
            f"A {design} design in {n} variables has over a million points. "
            'Use method="nelder-mead" or "powell".'
        )
    return np.array([point for point in product(levels, repeat=n) if any(point)])


def regular_simplex(x: Any, edge: float) -> Matrix:
    """n + 1 points, the first of them x, with every pair a distance ``edge`` apart.

    >>> regular_simplex([0, 0], 1).round(3)
    array([[0.   , 0.   ],
           [0.966, 0.259],
           [0.259, 0.966]])
    """
    n = len(x)
    offsets = (np.eye(n) + (np.sqrt(n + 1) - 1) / n) * edge / np.sqrt(2)
    return np.vstack([x, x + offsets])


def first_simplex(x: Vector, edge: float | None, given: Any) -> Matrix:
    """The ``given`` vertices, or else a regular simplex at x, by default a quarter of x's size."""
    if given is None:
        return regular_simplex(x, edge or max(largest(x), 1) / 4)
    n, X = len(x), as_real(given, "initial_simplex", "a matrix with a vertex in each row")
    if X.shape != (n + 1, n):
        raise ValueError(f"initial_simplex must have shape {(n + 1, n)}, but has {X.shape}")
    if not np.isfinite(X).all() or np.linalg.matrix_rank(X[1:] - X[0]) < n:
        raise ValueError("initial_simplex must have finite vertices that enclose some volume")
    return X
