"""Chapter 3: simplices that tumble downhill."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..arrays import Matrix, Vector
from ..linalg.patterns import first_simplex
from ..objective import Objective
from ..parameters import Positive
from ..trace import Step


def simplex(
    f: Objective, x: Vector, *, edge: Positive | None = None, initial_simplex: Any = None
) -> Iterator[Step]:
    """Reflect a regular simplex away from its worst vertex (Spendley, Hext and Himsworth, 1962)."""
    n, X = len(x), first_simplex(x, edge, initial_simplex)
    F = np.array([f(v) for v in X])
    newest, age = None, 0
    while True:
        best, *others = np.argsort(F, kind="stable")
        others = [i for i in others if i != newest]  # never flip straight back
        if others and age < 3 * n:
            i = newest = others[-1]
            X[i] = 2 * (X.sum(axis=0) - X[i]) / n - X[i]
            F[i] = f(X[i])
            move, age = "reflect", 0 if F[i] < F[best] else age + 1
        else:  # the simplex is circling its best vertex
            X = (X + X[best]) / 2
            F = np.array([f(v) for v in X])
            move, newest, age = "shrink", None, 0
        yield report(X, F, move)


def nelder_mead(
    f: Objective, x: Vector, *, edge: Positive | None = None, initial_simplex: Any = None
) -> Iterator[Step]:
    """Let the simplex stretch and flatten to suit the function (Nelder and Mead, 1965)."""
    X = first_simplex(x, edge, initial_simplex)
    F = np.array([f(v) for v in X])
    while True:
        order = np.argsort(F, kind="stable")
        X, F = X[order], F[order]
        centre = X[:-1].mean(axis=0)
        s = centre - X[-1]
        move, new = "reflect", centre + s
        if f(new) < F[0] and f(centre + 2 * s) < f(new):
            move, new = "expand", centre + 2 * s
        elif f(new) >= F[-2]:
            to_beat = min(f(new), F[-1])
            new = centre + s / 2 if f(new) < F[-1] else centre - s / 2
            move = "contract" if f(new) < to_beat else "shrink"
        if move == "shrink":
            X = (X + X[0]) / 2
            F = np.array([f(v) for v in X])
        else:
            X[-1], F[-1] = new, f(new)
        yield report(X, F, move)


def report(X: Matrix, F: Vector, move: str) -> Step:
    """The step to the best of the vertices X, whose values are F."""
    x = X[F.argmin()]
    size = np.linalg.norm(X - x, axis=1).max()
    return Step(x, move=move, size=size, spread=F.max() - F.min(), vertices=X)
