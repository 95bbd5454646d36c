"""Chapter 14: the trust-region method to take to real work."""

from collections.abc import Iterator

from ..arrays import Vector
from ..blas import norm
from ..linalg.subproblem import model_step
from ..objective import Objective
from ..parameters import Positive
from ..search.scaled_model import ScaledModel, bend
from ..status import Halt, Status
from ..trace import Step


def trust_region(f: Objective, x: Vector, *, radius: Positive | None = None) -> Iterator[Step]:
    """Minimize the quadratic model within a radius, and bend that step to follow the valley.

    The radius is relative to the sizes of the variables. By default it starts at 0.1 √n, which
    lets each of them change by a tenth.
    """
    radius, shift = radius or 0.1 * len(x) ** 0.5, 0.0
    while True:
        model = ScaledModel(f, x)
        rejected: list[Vector] = []
        while True:
            p, shift, solve = model_step(model.g, model.H, radius, shift)
            if not (length := norm(p)) > 0 or len(rejected) == 100:
                raise Halt("The trust region has shrunk to nothing.", Status.NO_PROGRESS)
            step = bend(model, p, shift, solve, corrections=2 - len(rejected))
            if (ratio := model.ratio(p, step)) > 1e-4:
                break
            rejected.append(model.point(step))
            radius = length / 4
        x = model.point(step)
        yield Step(x, radius=radius, shift=shift, ratio=ratio, rejected=rejected)
        if ratio < 0.25:
            radius = length / 2
        elif ratio > 0.75:
            radius = max(radius, (6 if abs(ratio - 1) < 0.01 else 2) * length)
