"""The examples of Goldstein and Price, Hebden and McCormick."""

from typing import Any

import numpy as np

from ..arrays import Matrix, Vector
from ..problem import Problem
from .classic import rosenbrock

#: Goldstein and Price's test: one hundredth of Rosenbrock's function.
scaled_rosenbrock = Problem(
    lambda x: rosenbrock.fun(x) / 100,
    lambda x: rosenbrock.jac(x) / 100,
    lambda x: rosenbrock.hess(x) / 100,
    x0=rosenbrock.x0,
    name="Rosenbrock's function / 100",
    minimizers=rosenbrock.minimizers,
    window=rosenbrock.window,
)

#: Hebden's equation (2.9), x1² − x2² + x2⁴/2, started on the ridge that leads to its saddle.
hebden_saddle = Problem(
    lambda x: x[0] ** 2 - x[1] ** 2 + x[1] ** 4 / 2,
    lambda x: np.array([2 * x[0], 2 * x[1] ** 3 - 2 * x[1]]),
    lambda x: np.array([[2, 0], [0, 6 * x[1] ** 2 - 2]]),
    x0=(1, 0),
    name="Hebden's saddle",
    minimizers=[(0, 1), (0, -1)],
    window=((-1.6, 1.6), (-1.5, 1.5)),
)

_ROOT = 3**0.25

#: Hebden's second example, (x1⁴ − 3)² + x2⁴ + (x1 − 3^¼) x2. The Hessian at the start has a zero
#: diagonal, and so no LDLᵀ factorization.
hebden_no_pivot = Problem(
    lambda x: (x[0] ** 4 - 3) ** 2 + x[1] ** 4 + (x[0] - _ROOT) * x[1],
    lambda x: np.array([8 * x[0] ** 3 * (x[0] ** 4 - 3) + x[1], 4 * x[1] ** 3 + x[0] - _ROOT]),
    lambda x: np.array([[56 * x[0] ** 6 - 72 * x[0] ** 2, 1], [1, 12 * x[1] ** 2]]),
    x0=(0, 0),
    name="Hebden's second example",
    minimizers=[
        (-1.321217298801, 0.870360896617),
        (1.316306931157, -0.038759766081),
        (1.315840536921, 0.038790683964),
    ],
    window=((-1.7, 1.7), (-1.2, 1.5)),
)


def _mccormick(x: Vector) -> float:
    return np.sin(x[0] + x[1]) + (x[0] - x[1]) ** 2 - 1.5 * x[0] + 2.5 * x[1]


def _mccormick_gradient(x: Vector) -> Vector:
    return np.cos(x[0] + x[1]) + 2 * (x[0] - x[1]) * np.array([1, -1]) + [-1.5, 2.5]


def _mccormick_hessian(x: Vector) -> Matrix:
    return np.array([[2, -2], [-2, 2]]) - np.sin(x[0] + x[1])


#: McCormick's sin(x1 + x2) + (x1 − x2)² − 1.5 x1 + 2.5 x2, without his bounds x1 ≥ −1.5 and
#: x2 ≥ −2.5. It has a row of ever lower minimizers; the one listed is the lowest within them.
mccormick = Problem(
    _mccormick,
    _mccormick_gradient,
    _mccormick_hessian,
    x0=(0, 0.5),
    name="McCormick's function",
    minimizers=[(0.5 - np.pi / 3, -0.5 - np.pi / 3)],
    window=((-2.2, 1.6), (-2.6, 1.0)),
)


def rotated(problem: Problem, Q: Any) -> Problem:
    """The problem turned by an orthogonal matrix Q or, in the plane, by an angle in radians.

    >>> rotated(hebden_saddle, np.pi / 2).x0.round(9)
    array([0., 1.])
    """
    if np.ndim(Q) == 0:
        Q = [[np.cos(Q), -np.sin(Q)], [np.sin(Q), np.cos(Q)]]
    Q = np.array(Q, dtype=float)
    if Q.ndim != 2 or Q.shape != Q.T.shape or not np.allclose(Q.T @ Q, np.eye(len(Q))):
        raise ValueError("Q must be an angle or an orthogonal matrix")
    if problem.x0 is not None and problem.x0.size != len(Q):
        raise ValueError(f"Q turns {len(Q)} variables, but the problem has {problem.x0.size}")
    return Problem(
        lambda x: problem.fun(x @ Q),
        problem.jac and (lambda x: Q @ problem.jac(x @ Q)),
        problem.hess and (lambda x: Q @ problem.hess(x @ Q) @ Q.T),
        None if problem.x0 is None else Q @ problem.x0,
        f"{problem.name}, rotated",
        [Q @ x for x in problem.minimizers],
        problem.window,
    )
