"""Reading an answer, in whatever form it was typed."""

from fractions import Fraction
from textwrap import shorten
from typing import Any

import numpy as np

from ..arrays import Matrix, Vector

ANSWER = "Your answer"


class Wrong(AssertionError):
    """An answer has failed a check. The message is meant for the student."""


def that(condition: Any, message: str) -> None:
    """Require any condition. Write it so that it is true of a right answer: NaN then fails."""
    if not np.all(condition):
        raise Wrong(message)


def number(answer: Any, *, name: str = ANSWER) -> float:
    """The answer as one finite float."""
    array = _array(answer, name, "a number")
    that(array.size == 1, f"{name} should be one number, but it has {array.size} entries.")
    return float(array.item())


def vector(answer: Any, n: int | None = None, *, name: str = ANSWER) -> Vector:
    """The answer as a flat array of finite floats, of length ``n`` if that is given."""
    expected = "a vector" if n is None else f"a vector of length {n}"
    array = _array(answer, name, expected)
    is_flat = array.size == max(array.shape, default=1) > 0
    that(is_flat and n in (None, array.size), _misshapen(name, expected, array))
    return array.ravel()


def matrix(
    answer: Any, rows: int | None = None, columns: int | None = None, *, name: str = ANSWER
) -> Matrix:
    """The answer as a matrix of finite floats. It must be square unless ``columns`` is given."""
    expected = f"a {rows or 'n'}-by-{columns or rows or 'n'} matrix"
    array = _array(answer, name, expected)
    array = array.reshape(1, 1) if array.size == 1 else array
    array = array[:, :, 0] if array.shape[2:] == (1,) else array  # a list of columns
    that(array.ndim == 2, _misshapen(name, expected, array))
    rows = rows or len(array)
    that(array.shape == (rows, columns or rows), _misshapen(name, expected, array))
    return array


def parts(answer: Any, count: int, *, name: str = ANSWER) -> list[Any]:
    """The items of an answer that should be a tuple or list of ``count`` things."""
    is_list = isinstance(answer, tuple | list) or np.ndim(answer) > 0
    that(is_list and len(answer) == count, f"{name} should be a list or tuple of {count} items.")
    return list(answer)


def shaped_like(answer: Any, model: Any, name: str) -> Any:
    """The answer as a number, vector or matrix, whichever ``model`` is."""
    shape = np.shape(model)
    if len(shape) == 2:
        return matrix(answer, *shape, name=name)
    return vector(answer, shape[0], name=name) if shape else number(answer, name=name)


def _misshapen(name: str, expected: str, array: Any) -> str:
    found = f"has shape {array.shape}" if array.ndim else "is a single number"
    return f"{name} should be {expected}, but it {found}."


def _array(answer: Any, name: str, expected: str) -> Any:
    try:
        array = np.array(_floats(answer), dtype=float)
    except (TypeError, ValueError, ArithmeticError):
        shown = shorten(repr(answer), 60, placeholder=" …")
        raise Wrong(f"{name} should be {expected}, but it is {shown}.") from None
    causes = "a division by zero, or a root or logarithm of a negative number"
    that(np.isfinite(array), f"{name} contains NaN or inf. Look for {causes}.")
    return array


def _floats(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple | range):
        return [_floats(item) for item in value]
    if isinstance(value, complex) and value.imag == 0:  # as numpy.linalg.eig may return
        return value.real
    return float(Fraction(value) if isinstance(value, str) else value)
