"""A function bundled with its derivatives and a starting point."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .arrays import as_vector


@dataclass(frozen=True, eq=False)
class Problem:
    """A function that brings its derivatives and its start to :func:`mcopt.minimize`.

    ``minimizers`` lists the known local minimizers, the lowest first. ``window`` is the region to
    draw for two variables, as ``((left, right), (bottom, top))``.

    >>> bowl = Problem(lambda x: x @ x, jac=lambda x: 2 * x, x0=[1, 2], minimizers=[(0, 0)])
    >>> bowl([3, 4]), bowl.jac([3, 4])
    (25.0, array([6., 8.]))
    """

    fun: Any = field(repr=False)
    jac: Any = field(default=None, repr=False)
    hess: Any = field(default=None, repr=False)
    x0: Any = None
    name: str = ""
    minimizers: Sequence[Any] = field(default=(), repr=False)
    window: tuple[tuple[float, float], tuple[float, float]] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        for name in ("fun", "jac", "hess"):
            if callable(function := getattr(self, name)):
                object.__setattr__(self, name, _on_arrays(function))
        if self.x0 is not None:
            object.__setattr__(self, "x0", _frozen(self.x0, "x0"))
        points = tuple(_frozen(x, "A minimizer") for x in self.minimizers)
        object.__setattr__(self, "minimizers", points)

    def __call__(self, x: Any, *args: Any) -> float:
        """The value at ``x``."""
        return float(self.fun(x, *args))


def _frozen(value: Any, name: str) -> Any:
    point = as_vector(value, name)
    point.flags.writeable = False
    return point


def _on_arrays(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(x: Any, *args: Any) -> Any:
        return function(np.atleast_1d(np.asarray(x, dtype=float)), *args)

    return call
