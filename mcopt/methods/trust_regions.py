"""Chapter 10: trust regions."""

from collections.abc import Callable, Iterator
from math import inf

import numpy as np

from ..arrays import Vector
from ..blas import norm
from ..linalg.trust_steps import Model, Trial, dogleg_step, exact_step
from ..objective import Objective
from ..parameters import Positive
from ..status import Halt, Status
from ..trace import Step

#: Proposes a step, given the model and the radius.
Solver = Callable[[Model, float], Trial]
#: Gives the next radius from the model, the step, its ratio and the present radius.
Resize = Callable[[Model, Vector, float, float], float]


def trust_region_loop(
    f: Objective, x: Vector, solve: Solver, resize: Resize, radius: float | None
) -> Iterator[Step]:
    """Try steps within a radius that grows or shrinks as the model proves right or wrong."""
    while True:
        model = Model(f.gradient(x), f.hessian(x))
        radius, rejected = radius or first_radius(model, x), []
        for _ in range(200):
            trial, used = solve(model, radius), radius
            ratio = reduction_ratio(f, x, model, trial.p)
            radius = resize(model, trial.p, ratio, radius)
            if ratio > 1e-4:
                break
            rejected.append({"radius": used, "ratio": ratio, **trial._asdict()})
        else:
            raise Halt("No step lowers f, however small the radius.", Status.NO_PROGRESS)
        x = x + trial.p
        yield Step(x, radius=used, ratio=ratio, rejected=rejected, **trial._asdict())


def first_radius(model: Model, x: Vector) -> float:
    """Powell's choice: the distance to the model's minimum along −g.

    Where that is infinite or negligible, as it is beside a saddle, the size of x stands in.
    """
    size = max(1.0, norm(x))
    return model.cauchy_length if 1e-4 * size < model.cauchy_length < inf else size


def reduction_ratio(f: Objective, x: Vector, model: Model, p: Vector) -> float:
    """Actual over predicted reduction. It is near 1 when both are lost in the rounding of f."""
    predicted, noise = model.reduction(p), f.noise(f(x))
    if not predicted + noise > 0 or norm(p) < 1e-150 or np.array_equal(x + p, x):
        raise Halt("The model offers no step that lowers f.", Status.NO_PROGRESS)
    return (f(x) - f(x + p) + noise) / (predicted + noise)


def quarter_or_double(model: Model, p: Vector, ratio: float, radius: float) -> float:
    """A quarter of a poor step's length; at least twice a good one's; else no change."""
    if ratio < 0.25:
        return norm(p) / 4
    return max(radius, 2 * norm(p)) if ratio > 0.75 else radius


def dogleg(f: Objective, x: Vector, *, radius: Positive | None = None) -> Iterator[Step]:
    """Dogleg steps, or Cauchy steps where the Hessian is not positive definite."""
    yield from trust_region_loop(f, x, dogleg_step, quarter_or_double, radius)


def gqt(f: Objective, x: Vector, *, radius: Positive | None = None) -> Iterator[Step]:
    """Exact trust-region steps from eigenvectors (Goldfeld, Quandt and Trotter, 1966)."""
    yield from trust_region_loop(f, x, exact_step, quarter_or_double, radius)
