"""Chapter 11: Hebden's algorithm. Equation numbers are those of his report."""

from collections.abc import Iterator
from math import inf, sqrt
from numbers import Real
from typing import Annotated

from ..arrays import Vector
from ..blas import norm
from ..linalg.shift_search import hebden_step
from ..linalg.trust_steps import Model
from ..objective import Objective
from ..parameters import Allowed, Positive
from ..trace import Step
from .trust_regions import trust_region_loop

AtLeastOne = Annotated[
    float, Allowed("a number, at least 1", lambda v: isinstance(v, Real) and 1 <= float(v) < inf)
]


def hebden(
    f: Objective, x: Vector, *, radius: Positive | None = None, gamma: AtLeastOne | None = None
) -> Iterator[Step]:
    """Trust-region steps from about two factorizations each, and no eigenvalues (Hebden, 1973).

    The next radius is a multiple of the last step's length, by the simple rule (8.7) or, if
    ``gamma`` is given, by rule (8.5). The first is ``radius``, or else Powell's choice.
    """

    def resize(model: Model, p: Vector, ratio: float, radius: float) -> float:
        if ratio < 0.25:
            return cubic_fraction(model, p, ratio) * norm(p)
        if gamma is not None:
            return balanced_multiple(model, p, ratio, gamma) * norm(p)
        return simple_multiple(ratio) * norm(p)

    yield from trust_region_loop(f, x, hebden_step, resize, radius)


def simple_multiple(ratio: float) -> float:
    """Rule (8.7): how far to trust a model that has done well."""
    return 4 if abs(ratio - 1) < 0.025 else 2 if ratio > 0.75 else 1


def cubic_fraction(model: Model, p: Vector, ratio: float) -> float:
    """Rule (8.8): the minimizer of the cubic fitted along a poor step, kept within [0.1, 0.5]."""
    a, b = _per_unit_reduction(model, p)
    K = 1 - ratio
    alpha = (sqrt(a * a + 12 * K * b) - a) / (6 * K) if K < 1e100 else 0
    return min(max(alpha, 0.1), 0.5)


def balanced_multiple(model: Model, p: Vector, ratio: float, gamma: float) -> float:
    """Rule (8.5): the multiple of p, up to 10, whose error would be 1/γ of its predicted gain."""
    a, b = _per_unit_reduction(model, p)
    K = max(gamma * abs(1 - ratio), 1e-8)
    alpha = (sqrt(a * a / 4 + 4 * K * b) - a / 2) / (2 * K)
    if a * alpha > b:  # beyond the model's minimum along p, the gain stops growing
        alpha = (b * b / (2 * a * K)) ** (1 / 3)
    return min(alpha, 10.0)


def _per_unit_reduction(model: Model, p: Vector) -> tuple[float, float]:
    """a = pᵀHp and b = −gᵀp, in units of the predicted reduction, so that b − a/2 = 1."""
    predicted = model.reduction(p)
    b = max(-float(model.g @ p) / predicted, 0.0) if predicted > 0 else 2.0
    return 2 * (b - 1), b
