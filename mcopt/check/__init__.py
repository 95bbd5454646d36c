"""Mathematical certificates: is it conjugate, is it stationary, does it follow the method?

A certificate returns quietly if its condition holds. Otherwise it raises :class:`Wrong`, with a
message that names the failed condition and does not give the answer. Lists, tuples, arrays,
columns, fractions and SymPy numbers are all accepted, and the default tolerances pass anything
that is right to four significant figures. ``name`` is what the message calls the answer.

>>> from mcopt import check
>>> check.conjugate([[2, 1], [1, 2]], [1, 0], [-1, 2])
>>> check.parallel([0, 0], [1, 2], name="s")
Traceback (most recent call last):
mcopt.check.answers.Wrong: s is the zero vector, which is not a direction.

These read an answer, and compare it with what is expected.

>>> step, H = check.parts(("1/2", [[2, 0], [0, 1]]), 2)
>>> check.number(step), check.vector([[1], [2]], 2), check.matrix(H).shape
(0.5, array([1., 2.]), (2, 2))
>>> check.that(check.number(step) > 0, "A step size must be positive.")
>>> check.close(0.3333, 1 / 3, {"That is the reciprocal.": 3})
>>> check.integer(4.0, 4)
>>> check.choice("B", "b", {"a": "The Hessian is indefinite.", "b": "Yes."})

These test directions, matrices and points.

>>> check.descent([1, 0], [-1, 5])
>>> check.orthogonal([1, 2], [-2, 1])
>>> check.negative_curvature([[2, 0], [0, -2]], [1, 2])
>>> check.positive_definite(H)
>>> check.solves(H, [1, 3], [2, 3])
>>> check.secant(H, p=[1, 1], y=[2, 1])
>>> from mcopt.problems import hebden_saddle
>>> check.stationary(hebden_saddle, [0, 0])
>>> check.minimizer(hebden_saddle, [0, -1])
>>> check.maximizer(lambda x: 4 * x[0] - x[0] ** 2, 2)
"""

from .answers import Wrong, matrix, number, parts, that, vector
from .certificates import (
    choice,
    close,
    conjugate,
    descent,
    integer,
    maximizer,
    minimizer,
    negative_curvature,
    orthogonal,
    parallel,
    positive_definite,
    secant,
    solves,
    stationary,
)
from .draws import Draw
from .programs import agrees, converges, follows, iterates, own_work, unseen

__all__ = [
    "Draw",
    "Wrong",
    "agrees",
    "choice",
    "close",
    "conjugate",
    "converges",
    "descent",
    "follows",
    "integer",
    "iterates",
    "matrix",
    "maximizer",
    "minimizer",
    "negative_curvature",
    "number",
    "orthogonal",
    "own_work",
    "parallel",
    "parts",
    "positive_definite",
    "secant",
    "solves",
    "stationary",
    "that",
    "unseen",
    "vector",
]
