"""Types for the options of methods. The driver checks an option against its annotation."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from numbers import Integral, Real
from typing import Annotated, Any, TypeAlias


@dataclass(frozen=True)
class Allowed:
    """The values that an option may take, in words and as a test."""

    words: str
    test: Callable[[Any], object]

    def require(self, value: Any, name: str) -> None:
        """Refuse any other value, with an error that calls it ``name``."""
        if not self.test(value):
            raise ValueError(f"{name} must be {self.words}, but it is {value!r}")


def between(low: float, high: float) -> Allowed:
    """Numbers strictly between two bounds, for use as ``Annotated[float, between(0, 0.5)]``."""
    words = f"a number above {low}" + (f" and below {high}" if high < inf else "")
    return Allowed(words, lambda value: isinstance(value, Real) and low < float(value) < high)


def at_least(low: int) -> Allowed:
    """Whole numbers from ``low`` up."""
    words = f"a whole number, at least {low}"
    return Allowed(words, lambda value: isinstance(value, Integral) and int(value) >= low)


Positive: TypeAlias = Annotated[float, between(0, inf)]
Fraction: TypeAlias = Annotated[float, between(0, 1)]
Count: TypeAlias = Annotated[int, at_least(0)]
