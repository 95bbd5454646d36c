"""Numbers that depend on a student's id and on nothing else."""

import hashlib
import json
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

import numpy as np

from ..arrays import Matrix, Vector

T = TypeVar("T")

_TRIPLES = [(3, 4, 5), (4, 3, 5), (5, 12, 13), (12, 5, 13), (7, 24, 25), (24, 7, 25)]


def normal_id(student_id: object) -> str:
    """An id without the differences that typing makes: letter case and surrounding spaces."""
    return unicodedata.normalize("NFKC", str(student_id)).strip().casefold()


class Draw:
    """A stream of small numbers, fixed by a student's id, an exercise and an assignment.

    It is SHA-256 of those three and a counter, so it is the same on every machine. Students'
    worked notebooks rely on it: what these methods return must never change. Ranges include both
    ends, and arrays hold floats.

    >>> Draw("ada", "zigzag-rate").vector(3, -9, 9) - Draw(" Ada", "zigzag-rate").vector(3, -9, 9)
    array([0., 0., 0.])
    """

    def __init__(self, student_id: object = "", exercise: str = "", assignment: str = "") -> None:
        self._key = [normal_id(student_id), exercise, assignment]
        self._count = 0

    def choice(self, options: Sequence[T]) -> T:
        """One of the options."""
        if len(options) == 0:
            raise ValueError("There is nothing to draw from: the range or list is empty")
        self._count += 1
        digest = hashlib.sha256(json.dumps([*self._key, self._count]).encode()).digest()
        return options[int.from_bytes(digest, "big") % len(options)]

    def integer(self, low: int, high: int, *, nonzero: bool = False) -> int:
        """A whole number."""
        numbers = range(low, high + 1)
        return self.choice([k for k in numbers if k] if nonzero else numbers)

    def decimal(self, low: float, high: float, places: int = 1) -> float:
        """A number with the given count of decimal places."""
        return self.integer(round(low * 10**places), round(high * 10**places)) / 10**places

    def sign(self) -> int:
        """Either 1 or -1."""
        return self.choice((1, -1))

    def sample(self, options: Iterable[T], count: int) -> list[T]:
        """Several different options, in random order."""
        left = list(options)
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(count)]

    def vector(self, n: int, low: int = -5, high: int = 5, *, nonzero: bool = True) -> Vector:
        """A vector of whole numbers, none of them zero unless ``nonzero`` is false."""
        return np.array([self.integer(low, high, nonzero=nonzero) for _ in range(n)], dtype=float)

    def symmetric(self, n: int, low: int = -3, high: int = 3) -> Matrix:
        """A symmetric matrix of nonzero whole numbers."""
        upper = np.triu([self.vector(n, low, high) for _ in range(n)])
        return upper + np.triu(upper, 1).T

    def positive_definite(self, n: int, size: int = 2) -> Matrix:
        """A diagonally dominant matrix of whole numbers, up to ``size`` off the diagonal."""
        A = self.symmetric(n, -size, size)
        np.fill_diagonal(A, 0)
        return A + np.diag(np.abs(A).sum(axis=1) + self.vector(n, 1, 5))

    def rotation(self) -> Matrix:
        """A rotation of the plane with rational entries, such as 3/5 and 4/5."""
        a, b, c = self.choice(_TRIPLES)
        b *= self.sign()
        rows: Any = [[a, -b], [b, a]]
        return np.array(rows) / c
