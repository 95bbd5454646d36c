"""Questions to ask about a function, a point or a run."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from . import differences
from .arrays import EPS, as_real, as_vector, largest
from .linalg.definiteness import Kind, kind_of
from .objective import Objective
from .problem import extra_arguments, functions, start
from .result import Result
from .status import Halt


def classify(hessian: Any, *, tol: float = 1e-8) -> Kind:
    """What the Hessian at a stationary point makes it.

    The answer is "minimum", "maximum", "saddle" (some curvature is negative, but not all) or
    "degenerate" (none is negative and some is zero, to within ``tol``, so that second derivatives
    cannot decide).

    >>> classify([[2, 0], [0, 1]]), classify([[0, 1], [1, 0]]), classify([[1, 1], [1, 1]])
    ('minimum', 'saddle', 'degenerate')
    """
    H: Any = hessian
    if not sparse.issparse(H):
        H = np.atleast_2d(as_real(hessian, "hessian", "a square matrix"))
    if H.ndim != 2 or H.shape != H.T.shape or not np.isfinite(abs(H).max()):
        raise ValueError(f"hessian must be a finite square matrix; its shape is {H.shape}")
    return kind_of((H + H.T) / 2, tol)


@dataclass(frozen=True, repr=False)
class DerivativeReport:
    """What :func:`check_derivatives` found. It is true when there is no complaint."""

    complaints: tuple[str, ...]

    def __bool__(self) -> bool:
        return not self.complaints

    def __repr__(self) -> str:
        return "\n".join(self.complaints) or "The derivatives agree with finite differences."


def check_derivatives(
    fun: Callable[..., Any],
    x: Any = None,
    jac: Any = None,
    hess: Any = None,
    args: Any = (),
    *,
    tol: float = 1e-5,
) -> DerivativeReport:
    """Compare ``jac`` with differences of ``fun``, and ``hess`` with differences of the gradient.

    An entry is wrong if it is out by more than ``tol`` of its size, beyond what the differences
    can resolve. Choose an ``x`` with nothing special about it: at 0 or 1 many slips cancel.

    >>> check_derivatives(lambda x: x[0] ** 2 * x[1], [2, 3], jac=lambda x: [x[0] * x[1], 4])
    jac[0] is 6, but differences give 12.
    """
    x = start(fun, x, "x")
    fun, jac, hess = functions(fun, jac, hess)
    if not jac and not hess:
        raise ValueError("There is nothing to check: give jac or hess")
    f = Objective(fun, x, jac, hess, args)
    complaints = []

    def compare(name: str, given: Any, estimate: Any, floor: Any, tol: float) -> None:
        allowed = tol * np.maximum(np.abs(given), np.abs(estimate)) + floor
        for index in np.argwhere(~(np.abs(given - estimate) <= allowed)):
            entry, i = f"{name}{index.tolist()}", tuple(index)
            complaints.append(f"{entry} is {given[i]:.6g}, but differences give {estimate[i]:.6g}.")

    try:
        value, scale = f(x), f.scale(x)
        if jac:
            # Two estimates with different steps show how far the differences can be trusted.
            plain = Objective(f, x)
            g = plain.gradient(x)
            doubt = np.abs(g - differences.gradient(plain, x, 2 * scale, plain.eps))
            floor = 3 * doubt + 10 * f.eps ** (2 / 3) * abs(value) / np.maximum(scale, 0.01)
            compare("jac", f.raw_gradient(x), g, floor, tol)
        if hess and not complaints:
            H, tol = f.hessian_by_differences(x), tol if jac else max(tol, 1e-3)
            given = hess(x.copy(), *extra_arguments(args))
            f.hessian(x)  # checks the shape, but would hide a slip in symmetry
            given = np.reshape(given.toarray() if sparse.issparse(given) else given, H.shape)
            size = largest(H) + (largest(f.gradient(x)) + abs(value)) / max(largest(scale), 1)
            compare("hess", given, H, 1e-3 * tol * size, tol)
    except Halt as halt:
        raise ValueError(f"The derivatives cannot be checked at this x. {halt.reason}") from None
    return DerivativeReport(tuple(complaints))


def convergence_order(run: Any, minimizer: Any = None) -> float:
    """Estimate the order q in ``error[k + 1] ≈ C error[k] ** q``, from the end of a run.

    ``run`` is a result or a sequence of errors. Without a ``minimizer``, the lengths of a result's
    steps stand in for its errors, and those at the level of rounding are left out. The estimate is
    the slope of a line fitted to the logarithms of successive errors, over the last half of them.

    >>> round(convergence_order([0.5 ** 2 ** k for k in range(6)]), 6)
    2.0
    """
    if isinstance(run, Result):
        X = run.trace.x
        if len(X) < len(run.trace):
            raise ValueError("This run was too long for its trace to keep every iterate")
        gaps = np.diff(X, axis=0)
        if minimizer is not None:
            gaps = X - as_vector(minimizer, "minimizer", run.x.size)
        errors = np.linalg.norm(gaps, axis=1)
        floor = 100 * EPS * (largest(run.x) + errors[:1].sum())
    else:
        errors, floor = np.abs(as_vector(run, "The errors")), 0.0
    errors = errors[: np.argmin(np.append(errors > floor, False))]
    if len(errors) < 3 or not errors[-1] < errors[0]:
        raise ValueError("An order needs at least three errors that fall and stay above rounding")
    logs = np.log(errors[-max(4, min(len(errors) // 2, np.sum(errors < 0.1 * errors[0]))) :])
    return float(np.polyfit(logs[:-1], logs[1:], 1)[0])
