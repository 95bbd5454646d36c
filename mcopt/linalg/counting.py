"""Counts factorizations, so that neither methods nor kernels have to."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_active: ContextVar["Tally | None"] = ContextVar("tally", default=None)


class Tally:
    """Counts the factorizations made inside its ``with`` blocks."""

    def __init__(self) -> None:
        self.count = 0

    def __enter__(self) -> "Tally":
        self._token = _active.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _active.reset(self._token)


def factorization(kernel: Callable[P, R]) -> Callable[P, R]:
    """Mark a kernel as one matrix factorization (or one attempt at it)."""

    @wraps(kernel)
    def counted(*args: P.args, **kwargs: P.kwargs) -> R:
        if (tally := _active.get()) is not None:
            tally.count += 1
        return kernel(*args, **kwargs)

    return counted
