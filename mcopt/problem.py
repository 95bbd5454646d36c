"""A function bundled with its derivatives and a starting point."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .arrays import Vector, as_vector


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
        fun, jac, hess = functions(self.fun, self.jac, self.hess)
        for name, item in {"fun": fun, "jac": jac, "hess": hess}.items():
            object.__setattr__(self, name, _on_arrays(item) if callable(item) else item)
        if self.x0 is not None:
            object.__setattr__(self, "x0", _frozen(self.x0, "x0"))
        points = tuple(_frozen(x, "A minimizer") for x in self.minimizers)
        object.__setattr__(self, "minimizers", points)

    def __call__(self, x: Any, *args: Any) -> float:
        """The value at ``x``."""
        value = self.fun(x, *args)
        value = value[0] if self.jac is True else value
        return float(value.item() if isinstance(value, np.ndarray) and value.size == 1 else value)


def functions(fun: Any, jac: Any, hess: Any) -> tuple[Any, Any, Any]:
    """``fun``, ``jac`` and ``hess``, checked. A problem supplies the derivatives not given."""
    if isinstance(fun, Problem):
        if fun.jac is True and not (jac is None or jac is True):
            raise ValueError("This problem's fun returns its own gradient, so it takes no jac")
        jac, hess = fun.jac if jac is None else jac, fun.hess if hess is None else hess
        fun = fun.fun
    if not callable(fun):
        hint = " For a formula, use mcopt.symbolic." if isinstance(fun, str) else ""
        raise TypeError(f"fun must be a function of x, but it is {fun!r:.80}.{hint}")
    return fun, True if jac is True else derivative(jac, "jac"), derivative(hess, "hess")


def derivative(value: Any, name: str) -> Any:
    """A function, or else ``None``, which stands for finite differences."""
    if callable(value):
        return value
    if value is None or value is False or str(value) in ("2-point", "3-point"):
        return None
    raise TypeError(f"{name} must be a function of x or None, but it is {value!r:.80}")


def start(fun: Any, x0: Any, name: str = "x0") -> Vector:
    """``x0`` as a vector. A problem's own start is the default, and fixes the length."""
    if isinstance(fun, Problem) and fun.x0 is not None:
        return as_vector(fun.x0 if x0 is None else x0, name, fun.x0.size)
    return as_vector(x0, name)


def extra_arguments(args: Any) -> tuple[Any, ...]:
    """As in SciPy, anything but a tuple is one argument."""
    return args if isinstance(args, tuple) else (args,)


def _frozen(value: Any, name: str) -> Any:
    point = as_vector(value, name)
    point.flags.writeable = False
    return point


def _on_arrays(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(x: Any, *args: Any) -> Any:
        return function(np.atleast_1d(np.asarray(x, dtype=float)), *args)

    return call
