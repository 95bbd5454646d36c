"""Building a conjugate set."""

from typing import Any

import numpy as np
from numpy.linalg import norm

from ..arrays import Matrix


def conjugate_set(A: Any, vectors: Any = None) -> Matrix:
    """Make the rows of ``vectors`` (by default the axes) conjugate for a positive definite A.

    >>> conjugate_set([[2, 1], [1, 2]])
    array([[ 1. ,  0. ],
           [-0.5,  1. ]])
    """
    A = np.asarray(A, dtype=float)
    directions: list[Any] = []
    for w in np.eye(len(A)) if vectors is None else np.asarray(vectors, dtype=float):
        s = w
        for old in directions:
            s = s - (old @ A @ s) / (old @ A @ old) * old
        if norm(s) <= 1e-12 * norm(w):
            raise ValueError("The vectors must be linearly independent")
        if s @ A @ s <= 0:
            raise ValueError("A must be positive definite")
        directions.append(s)
    return np.array(directions)
