"""The quadratic model of the tuned trust-region method, and the bending of its step."""

from math import inf

import numpy as np

from ..arrays import Vector
from ..blas import dot, is_finite, norm, peak
from ..linalg.definiteness import Solve, scaled
from ..linalg.updates import two_loop
from ..objective import Objective
from ..status import Halt, Status


class ScaledModel:
    """The quadratic model of f at x, with each variable measured in units of its own size.

    The size of a variable is its magnitude, but no less than at the start (up to 1). A variable
    that is too small for f to notice is probably passing through zero, and counts as larger.
    """

    def __init__(self, f: Objective, x: Vector) -> None:
        self.f, self.x, self.value = f, x, f(x)
        H, sizes = f.raw_hessian(x), f.scale(x)
        roots = np.sqrt(np.abs(H.diagonal()))
        noticed = 0.01 * max(abs(self.value) ** 0.5, peak(roots * sizes))
        self.scale = np.maximum(sizes, np.fmin(1.0, noticed / roots))
        self.g, self.H = self.scale * f.gradient(x), scaled(H, self.scale)

    def point(self, p: Vector) -> Vector:
        """Where the step p leads."""
        return self.x + self.scale * p

    def gradient(self, p: Vector) -> Vector:
        """The true gradient after the step p, in the model's units."""
        return self.scale * self.f.raw_gradient(self.point(p))

    def ratio(self, p: Vector, taken: Vector) -> float:
        """The fall in f over the step ``taken``, as a fraction of what the model promised for p."""
        promised, x = -dot(p, self.g) - dot(p, self.H @ p) / 2, self.point(taken)
        if not promised > 0 or self.point(p).tobytes() == self.x.tobytes():
            raise Halt("The model promises no further decrease.", Status.NO_PROGRESS)
        fall = self.value - self.f(x) if is_finite(x) else -inf
        if max(abs(fall), promised) <= self.f.blur(self.value):  # trust slopes, not values
            fall = -dot(taken, self.g + self.gradient(taken)) / 2
        return fall / promised


def bend(model: ScaledModel, p: Vector, shift: float, solve: Solve, corrections: int) -> Vector:
    """Correct p by quasi-Newton steps on f + ½ λ‖p‖², whose quadratic model p minimizes.

    A straight step climbs the wall of a curved valley, and these bring it back to the floor. Each
    costs one gradient, reuses the factors of H + λI, and is at most half as long as p.
    """
    length, pairs = norm(p), []
    q, g = p, model.g
    for _ in range(corrections):
        old_g, g = g, model.gradient(p) + shift * p
        y = g - old_g
        if q is p:  # from the mean curvature over the step to the curvature at its end
            end = 2 * y - (model.H @ p + shift * p)
            y = end if dot(q, end) > 0.3 * dot(q, y) else y
        if dot(q, y) > 0:
            pairs.append((q, y))
        q = two_loop(-g, pairs, solve)
        if not (size := norm(q) / length) < inf:
            break
        if size > 0.5:
            q *= 0.5 / size
        p = p + q
        if size < 0.1:
            break
    return p
