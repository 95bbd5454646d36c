"""Conditions on numbers, points, directions and matrices."""

import re
from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np
from numpy.linalg import eigvalsh, norm

from ..arrays import Matrix, Vector, largest
from ..objective import Objective
from ..status import Halt
from .answers import ANSWER, Wrong, matrix, number, shaped_like, that, vector

#: The relative error that is forgiven: twice the most that rounding to four figures can cause.
TOL = 1e-3

#: For each likely mistake, what to tell the student and the answer that the mistake leads to.
Slips = Mapping[str, Any] | None


def is_close(answer: Any, expected: Any, tol: float = TOL, atol: float | None = None) -> bool:
    """Whether each entry is within ``tol`` times its expected size, plus ``atol``."""
    expected = np.asarray(expected, dtype=float)
    if np.shape(answer) != expected.shape or not np.isfinite(expected).all():
        return False
    if atol is None:  # an entry that should be zero may hold rounding error
        size = largest(expected)
        atol = min(tol, 1e-6) * size if size > 1e-13 else 1e-8
    return bool(np.all(np.abs(answer - expected) <= tol * np.abs(expected) + atol))


def close(
    answer: Any,
    expected: Any,
    slips: Slips = None,
    *,
    name: str = ANSWER,
    tol: float = TOL,
    atol: float | None = None,
    otherwise: str = "",
) -> None:
    """The answer equals a number, vector or matrix. ``otherwise`` is advice if no slip fits."""
    answer = shaped_like(answer, expected, name)
    if is_close(answer, expected, tol, atol):
        return
    for message, value in {**(slips or {}), "Check its sign.": -np.asarray(expected)}.items():
        that(not is_close(answer, value, tol, atol), f"{name} is not right. {message}")
    if tol == TOL and is_close(answer, expected, 10 * tol, atol):
        raise Wrong(f"{name} is near, but not right to four significant figures. {otherwise}")
    raise Wrong(f"{name} is not right. {otherwise}")


def integer(
    answer: Any, expected: int, slips: Slips = None, *, name: str = ANSWER, otherwise: str = ""
) -> None:
    """The answer is exactly a whole number, such as a count of steps."""
    value = number(answer, name=name)
    that(abs(value - round(value)) < 1e-9, f"{name} should be a whole number.")
    close(round(value), expected, slips, name=name, tol=0, atol=0, otherwise=otherwise)


def choice(answer: Any, right: str, replies: Mapping[str, str], *, name: str = ANSWER) -> None:
    """The answer names the options in ``right``. ``replies`` has a reply for every letter."""
    items = answer if isinstance(answer, list | tuple | set) else [answer]
    chosen = set(re.sub(r"\band\b|[\s(),.;]", "", " ".join(map(str, items)).lower()))
    letters = ", ".join(f'"{letter}"' for letter in replies)
    that(bool(chosen) and chosen <= set(replies), f"{name} should be chosen from {letters}.")
    that(len(right) > 1 or len(chosen) == 1, f"{name} should be a single letter.")
    for letter in sorted(chosen - set(right)):
        raise Wrong(f"{name} is not right. On ({letter}): {replies[letter]}")
    that(chosen == set(right), f"{name} is incomplete: at least one more option is true.")


def parallel(
    answer: Any,
    expected: Any,
    slips: Slips = None,
    *,
    name: str = ANSWER,
    tol: float = TOL,
    same_sense: bool = False,
    otherwise: str = "",
) -> None:
    """The answer is a nonzero multiple of a vector, and a positive one if ``same_sense``."""
    s = _unit(answer, len(expected), name)

    def is_along(v: Any) -> bool:
        v = np.asarray(v, dtype=float)
        return bool(norm(v - (s @ v) * s) < tol * norm(v))

    if not is_along(expected):
        advice = next((text for text, v in (slips or {}).items() if is_along(v)), otherwise)
        raise Wrong(f"{name} does not lie along the right line. {advice}")
    that(not same_sense or s @ expected > 0, f"{name} points the opposite way. Check its sign.")


def orthogonal(*directions: Any, names: str = "", tol: float = TOL) -> None:
    """The directions are nonzero and mutually orthogonal. ``names`` lists them, with commas."""
    units = _units(directions, None, names)
    for (first, u), (second, v) in combinations(units, 2):
        message = f"{first} and {second} are not orthogonal: their inner product is not zero."
        that(abs(u @ v) <= tol, message)


def conjugate(A: Any, *directions: Any, names: str = "", tol: float = TOL) -> None:
    """The directions are nonzero and mutually conjugate. ``names`` lists them, with commas."""
    A = np.asarray(A, dtype=float)
    for (first, u), (second, v) in combinations(_units(directions, len(A), names), 2):
        slip = " They are orthogonal, which is a different thing." if abs(u @ v) <= tol else ""
        that(
            abs(u @ A @ v) <= tol * max(norm(A @ u), norm(A @ v)),
            f"{first} and {second} are not conjugate: "
            f"their product through the matrix is not zero.{slip}",
        )


def descent(g: Any, answer: Any, *, name: str = ANSWER) -> None:
    """The answer points strictly downhill where the gradient is ``g``."""
    slope = _unit(answer, len(g), name) @ g
    that(slope <= 1e-12 * norm(g), f"{name} points uphill: gᵀs is positive. Check its sign.")
    that(slope < -1e-12 * norm(g), f"{name} is not a descent direction: gᵀs is zero.")


def negative_curvature(H: Any, answer: Any, *, name: str = ANSWER) -> None:
    """The answer is a direction d with dᵀHd < 0."""
    d = _unit(answer, len(H), name)
    that(d @ H @ d < -1e-12 * norm(H), f"{name} has no negative curvature.")


def positive_definite(answer: Any, n: int | None = None, *, name: str = ANSWER) -> None:
    """The answer is a symmetric matrix whose eigenvalues are all positive."""
    A = matrix(answer, n, name=name)
    that(is_close(A, A.T), f"{name} is not symmetric.")
    lowest, noise = eigvalsh(A)[0], 1e-13 * norm(A)
    that(lowest >= -noise, f"{name} is not positive definite: it has a negative eigenvalue.")
    that(lowest > noise, f"{name} is singular: positive semidefinite, but not definite.")


def solves(A: Any, answer: Any, b: Any, *, name: str = ANSWER, tol: float = TOL) -> None:
    """The answer is a solution x of Ax = b, which may have many."""
    A, b = np.asarray(A, dtype=float), np.asarray(b, dtype=float)
    x = vector(answer, A.shape[1], name=name)

    def is_solution(x: Vector) -> bool:
        error = np.linalg.lstsq(A, A @ x - b, rcond=1e-12)[0]
        return bool(norm(error) <= tol * norm(x) + 1e-12) and _maps(A, x, b, tol)

    if not is_solution(x):
        slip = " Check its sign." if is_solution(-x) else ""
        raise Wrong(f"{name} does not satisfy the linear equations that define it.{slip}")


def secant(
    answer: Any, p: Any, y: Any, *, inverse: bool = False, name: str = ANSWER, tol: float = TOL
) -> None:
    """The answer is a symmetric B with Bp = y or, if ``inverse``, a symmetric W with Wy = p."""
    M = matrix(answer, len(p), name=name)
    that(is_close(M, M.T, tol), f"{name} is not symmetric.")
    u, v, equation = (y, p, "Wy = p") if inverse else (p, y, "Bp = y")
    slip = " Have you confused the matrix with its inverse?" if _maps(M, v, u, tol) else ""
    that(_maps(M, u, v, tol), f"{name} does not satisfy the secant equation {equation}.{slip}")


def stationary(f: Any, answer: Any, *, name: str = ANSWER, tol: float = TOL) -> None:
    """The answer is a stationary point of ``f``, a :class:`~mcopt.Problem` or a function.

    The test is that Newton's step moves no coordinate by more than ``tol`` times its size (or
    times 1, if that is more). A gradient that is merely small, on a flat tail, does not pass.
    """
    _curvatures(f, answer, name, tol)


def minimizer(f: Any, answer: Any, *, name: str = ANSWER, tol: float = TOL) -> None:
    """The answer is a stationary point of ``f`` with no negative curvature."""
    _require_sign(_curvatures(f, answer, name, tol), name, "minimum", "maximum")


def maximizer(f: Any, answer: Any, *, name: str = ANSWER, tol: float = TOL) -> None:
    """The answer is a stationary point of ``f`` with no positive curvature."""
    _require_sign(-_curvatures(f, answer, name, tol), name, "maximum", "minimum")


def _require_sign(mu: Vector, name: str, wanted: str, opposite: str) -> None:
    noise = 1e-7 * largest(mu)
    kind = "saddle point" if mu.max() > noise else opposite
    that(mu.min() >= -noise, f"{name} is stationary, but it is a {kind} and not a {wanted}.")


def _curvatures(f: Any, answer: Any, name: str, tol: float) -> Vector:
    """The eigenvalues of the Hessian at a point that has been shown to be stationary."""
    start = getattr(f, "x0", None)
    x = vector(answer, None if start is None else len(start), name=name)
    objective = Objective(f, x)
    try:
        objective(x)
        g, H = objective.gradient(x), objective.hessian(x)
    except (Halt, ArithmeticError, ValueError, IndexError):
        raise Wrong(f"{name} is not a point at which f is defined.") from None
    step = np.linalg.lstsq(H, -g, rcond=None)[0]
    is_short = np.all(np.abs(step) <= tol * np.maximum(np.abs(x), 1))
    slip = " It is the starting point." if np.array_equal(x, np.asarray(start)) else ""
    that(
        is_short and norm(g + H @ step) <= 1e-8 + 1e-3 * norm(g),
        f"{name} is not a stationary point: the gradient does not vanish there.{slip}",
    )
    return np.asarray(eigvalsh(H), dtype=float)


def _maps(A: Matrix, x: Any, b: Any, tol: float) -> bool:
    return bool(norm(A @ x - b) <= tol * norm(np.abs(A) @ np.abs(x)) + 1e-12 * norm(A))


def _unit(answer: Any, n: int | None, name: str) -> Vector:
    s = vector(answer, n, name=name)
    that(largest(s) > 1e-12, f"{name} is the zero vector, which is not a direction.")
    s = s / largest(s)
    return s / norm(s)


def _units(directions: Any, n: int | None, names: str) -> list[tuple[str, Vector]]:
    labels = names.split(",") if names else [f"Direction {i + 1}" for i in range(len(directions))]
    units = []
    for label, direction in zip(map(str.strip, labels), directions, strict=True):
        units.append((label, _unit(direction, n, label)))
        n = len(units[0][1])
    return units
