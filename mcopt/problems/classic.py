"""Quadratics, and the test functions that everyone uses."""

from typing import Any

import numpy as np

from ..arrays import Matrix, Vector, as_real, as_vector
from ..linalg.definiteness import kind_of
from ..problem import Problem


def quadratic(A: Any, b: Any = None, x0: Any = None, *, constant: float = 0.0) -> Problem:
    """½ xᵀA x − bᵀx + constant, for a symmetric A. By default b = 0 and x0 is all ones.

    >>> quadratic([[2, 0], [0, 4]], [2, 2]).minimizers[0]
    array([1. , 0.5])
    """
    H = as_real(A, "A", "a symmetric matrix")
    if H.ndim != 2 or H.shape != H.T.shape or not abs(H - H.T).max() <= 1e-10 * abs(H).max():
        raise ValueError("A must be a square, symmetric matrix of finite numbers")
    c = np.zeros(len(H)) if b is None else as_vector(b, "b", len(H))
    return Problem(
        lambda x: x @ (H @ x / 2 - c) + constant,
        lambda x: H @ x - c,
        lambda x: H.copy(),
        np.ones(len(H)) if x0 is None else as_vector(x0, "x0", len(H)),
        "quadratic",
        [np.linalg.solve(H, c)] if kind_of(H, 1e-14) == "minimum" else [],
    )


def random_quadratic(eigenvalues: Any, seed: int = 0) -> Problem:
    """A quadratic with the given eigenvalues, random axes, a random start and b = 0.

    >>> f = random_quadratic([1, 5, 25])
    >>> np.linalg.eigvalsh(f.hess(f.x0)).round(9)
    array([ 1.,  5., 25.])
    """
    mu, rng = as_vector(eigenvalues, "eigenvalues"), np.random.default_rng(seed)
    V = np.linalg.qr(rng.normal(size=(mu.size, mu.size)))[0]
    return quadratic(V * mu @ V.T, x0=rng.normal(size=mu.size))


#: Rosenbrock's curved valley, 100 (x2 − x1²)² + (1 − x1)².
rosenbrock = Problem(
    lambda x: 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2,
    lambda x: np.array(
        [-400 * x[0] * (x[1] - x[0] ** 2) - 2 * (1 - x[0]), 200 * (x[1] - x[0] ** 2)]
    ),
    lambda x: np.array([[1200 * x[0] ** 2 - 400 * x[1] + 2, -400 * x[0]], [-400 * x[0], 200]]),
    x0=(-1.2, 1),
    name="Rosenbrock's function",
    minimizers=[(1, 1)],
    window=((-1.6, 1.6), (-0.6, 1.6)),
)


def _wood(x: Vector) -> float:
    a, b, c, d = x
    valleys = 100 * (b - a**2) ** 2 + (1 - a) ** 2 + 90 * (d - c**2) ** 2 + (1 - c) ** 2
    return valleys + 10.1 * ((b - 1) ** 2 + (d - 1) ** 2) + 19.8 * (b - 1) * (d - 1)


def _wood_gradient(x: Vector) -> Vector:
    a, b, c, d = x
    return np.array(
        [
            -400 * a * (b - a**2) - 2 * (1 - a),
            200 * (b - a**2) + 20.2 * (b - 1) + 19.8 * (d - 1),
            -360 * c * (d - c**2) - 2 * (1 - c),
            180 * (d - c**2) + 20.2 * (d - 1) + 19.8 * (b - 1),
        ]
    )


def _wood_hessian(x: Vector) -> Matrix:
    a, b, c, d = x
    return np.array(
        [
            [1200 * a**2 - 400 * b + 2, -400 * a, 0, 0],
            [-400 * a, 220.2, 0, 19.8],
            [0, 0, 1080 * c**2 - 360 * d + 2, -360 * c],
            [0, 19.8, -360 * c, 200.2],
        ]
    )


#: Wood's function: two coupled Rosenbrock valleys, with a saddle on the way to the minimizer.
wood = Problem(
    _wood, _wood_gradient, _wood_hessian, (-3, -1, -3, -1), "Wood's function", [(1, 1, 1, 1)]
)


def _beale_terms(x: Vector) -> tuple[Vector, Matrix]:
    """The three residuals and their Jacobian."""
    a, b = x
    lack = np.array([1 - b, 1 - b**2, 1 - b**3])
    return [1.5, 2.25, 2.625] - a * lack, np.column_stack([-lack, [a, 2 * a * b, 3 * a * b**2]])


def _beale_gradient(x: Vector) -> Vector:
    r, J = _beale_terms(x)
    return 2 * r @ J


def _beale_hessian(x: Vector) -> Matrix:
    (a, b), (r, J) = x, _beale_terms(x)
    mixed = r @ [1, 2 * b, 3 * b**2]
    return 2 * (J.T @ J + [[0, mixed], [mixed, r @ [0, 2 * a, 6 * a * b]]])


#: Beale's function, started at its saddle point (Edgar et al., Problem 6.38).
beale = Problem(
    lambda x: np.sum(_beale_terms(x)[0] ** 2),
    _beale_gradient,
    _beale_hessian,
    x0=(0, 1),
    name="Beale's function",
    minimizers=[(3, 0.5)],
    window=((-3, 4), (-1.5, 2.5)),
)
