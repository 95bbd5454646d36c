"""Chapter 14: the trust-region method to take to real work."""

from collections.abc import Iterator

import numpy as np
from scipy.linalg.blas import dnrm2 as norm

from ..arrays import Vector
from ..linalg.subproblem import model_step
from ..objective import Objective
from ..parameters import Positive
from ..status import Halt, Status
from ..trace import Step


def trust_region(f: Objective, x: Vector, *, radius: Positive | None = None) -> Iterator[Step]:
    """Minimize the quadratic model within a radius that follows the steps taken."""
    radius, shift = radius or max(1.0, norm(x)), 0.0
    while True:
        g, H, noise = f.gradient(x), f.raw_hessian(x), f.noise(f(x))
        rejected = []
        for _ in range(100):
            p, shift = model_step(g, H, radius, shift)
            predicted = -(g @ p + p @ (H @ p) / 2)
            if np.array_equal(x + p, x) or not predicted > 0:
                raise Halt("The trust region has shrunk to nothing.", Status.NO_PROGRESS)
            ratio = (f(x) - f(x + p) + noise) / (predicted + noise)
            if ratio > 1e-4:
                break
            rejected.append(x + p)
            radius = norm(p) / 4
        else:
            raise Halt("The trust region has shrunk to nothing.", Status.NO_PROGRESS)
        x = x + p
        yield Step(x, radius=radius, shift=shift, ratio=ratio, rejected=rejected)
        if ratio < 0.25:
            radius = norm(p) / 2
        elif ratio > 0.75:
            radius = max(radius, 2 * norm(p))
