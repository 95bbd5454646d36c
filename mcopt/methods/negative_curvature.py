"""Chapter 12: McCormick's (1976) strategies for a Hessian that is not positive definite."""

from collections.abc import Iterator
from math import sqrt

from ..arrays import Matrix, Vector
from ..linalg.spectral import downhill, positive_part_step, spectrum
from ..objective import Objective
from ..parameters import Fraction
from ..search import GradientPath, Ray, armijo, curved_armijo, exact
from ..status import Halt, Status
from ..trace import Step


def mccormick_b(f: Objective, x: Vector) -> Iterator[Step]:
    """Strategy B: follow the most negative curvature until there is none, then Newton."""
    while True:
        g, (mu, V) = f.gradient(x), eigenpairs(f, x)
        if mu[0] < 0:
            s = downhill(V[:, 0], g)
            t = exact(Ray(f, x, s))
        else:
            s = positive_part_step(mu, V, g)
            t = armijo(Ray(f, x, s))
        x = x + t * s
        yield Step(x, direction=s, length=t, curvature=mu[0])


def mccormick_c(f: Objective, x: Vector) -> Iterator[Step]:
    """Strategy C: follow the gradient flow of the quadratic model while f falls.

    The path has no length where the gradient is zero, so this method can stop at a saddle.
    """
    while True:
        g, (mu, V) = f.gradient(x), eigenpairs(f, x)
        path = GradientPath(f, x, mu, V, -g)
        t = path.first_minimizer()
        x = path.point(t)
        yield Step(x, length=t, curvature=mu[0])


def mccormick_d(f: Objective, x: Vector, *, alpha: Fraction = 1e-4) -> Iterator[Step]:
    """Strategy D: backtrack along x + t s + √t d, which mixes descent with negative curvature.

    ``alpha`` is the fraction of the promised decrease that a step must earn. Keep it below ½, or
    Newton's unit step may be refused however near the minimizer.
    """
    while True:
        g, (mu, V) = f.gradient(x), eigenpairs(f, x)
        if mu[0] < 0:
            s, d = -g, downhill(V[:, 0], g)
            t = curved_armijo(f, x, s, d, c=alpha)
            x = x + (t * s + sqrt(t) * d)
        else:
            s = positive_part_step(mu, V, g)
            t = armijo(Ray(f, x, s), c=alpha)
            x = x + t * s
        yield Step(x, direction=s, length=t, curvature=mu[0])


def mccormick_e(f: Objective, x: Vector) -> Iterator[Step]:
    """Strategy E: search along each direction of negative curvature, then Newton on the rest.

    All the directions come from one Hessian. ``corners`` lists the points between the searches.
    """
    while True:
        g, (mu, V) = f.gradient(x), eigenpairs(f, x)
        corners = []
        for d in V.T[mu < 0]:
            x = slide(f, x, d)
            corners.append(x)
        x = slide(f, x, positive_part_step(mu, V, g))
        yield Step(x, corners=corners, curvature=mu[0])


def slide(f: Objective, x: Vector, s: Vector) -> Vector:
    """The first minimizer along s or −s, whichever is downhill; x if there is nothing to gain."""
    ray = Ray(f, x, downhill(s, f.gradient(x)))
    try:
        return ray.point(exact(ray))
    except Halt as halt:
        if halt.status is not Status.NO_PROGRESS:
            raise
        return x


def eigenpairs(f: Objective, x: Vector) -> tuple[Vector, Matrix]:
    """The Hessian's spectrum, without negative eigenvalues that finite differences could invent."""
    return spectrum(f.hessian(x), 0.0 if f.has_hess else 1e-9 if f.has_jac else 1e-6)
