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
