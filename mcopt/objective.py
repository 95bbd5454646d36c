"""The function to minimize, as a method sees it: counted, cached, copied and checked."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from . import differences
from .arrays import EPS, Matrix, Vector, as_real, as_vector, largest, require_dense
from .blas import is_finite
from .problem import extra_arguments, functions, start
from .status import Halt, Status

_DOUBLE = np.dtype(float)
_SINGLE_EPS = float(np.finfo(np.float32).eps)

#: How the math module refuses an argument: the first before Python 3.14, and the rest since.
_DOMAIN_ERRORS = (
    "math domain error",
    *("expected a positive input", "expected a nonnegative input", "expected a finite input"),
    *("expected a number in range", "expected a number between", "expected a noninteger"),
    "expected argument value",
)


def is_domain_error(error: Exception) -> bool:
    """Whether an exception means only that the arithmetic has no real answer."""
    return isinstance(error, ArithmeticError) or str(error).startswith(_DOMAIN_ERRORS)


class _TooLarge(ValueError):
    """``hess`` returns a dense matrix for which there is no room."""


class _Memo:
    """What is known at one point. Its key, the point's bytes, is hashed only once."""

    __slots__ = ("gradient", "key", "value")

    def __init__(self, key: bytes) -> None:
        self.key = key
        self.value: float | None = None
        self.gradient: Vector | None = None


def _remember(cache: dict[bytes, Any], key: bytes, item: Any, capacity: int) -> None:
    """Store an item, and forget the one that has gone longest unused if the cache is full."""
    cache[key] = item
    if len(cache) > capacity:
        del cache[next(iter(cache))]


class Objective:
    """A function with its gradient and Hessian, from finite differences where none is given.

    Asking again at a recent point costs nothing, so a method need not carry values about. Outside
    its domain the function is +inf, whether it returns NaN or inf there, overflows or makes
    ``math`` raise a domain error. The arguments are those of :func:`minimize`, so ``fun`` may be
    a :class:`Problem`. ``x0`` fixes the number of variables and their typical sizes.

    >>> f = Objective(lambda x: x @ x, [1.0, 2.0])
    >>> f([1, 2]), f.gradient([1, 2]).round(6)
    (5.0, array([2., 4.]))
    """

    def __init__(
        self,
        fun: Callable[..., Any],
        x0: Any = None,
        jac: Callable[..., Any] | bool | str | None = None,
        hess: Callable[..., Any] | str | None = None,
        args: Any = (),
    ) -> None:
        self._fun, self._jac, self._hess = functions(fun, jac, hess)
        self.x0, self._args = start(fun, x0), extra_arguments(args)
        self.n, self._shape = self.x0.size, self.x0.shape
        self.has_jac, self.has_hess = self._jac is not None, self._hess is not None
        self.nfev = self.njev = self.nhev = 0
        self.maxfev = math.inf
        #: The relative precision of the values: single until a value shows that it is double.
        self.eps = _SINGLE_EPS
        #: Whether the Hessian was supplied or the method has asked for it.
        self.hessian_at_hand = self.has_hess
        self._typical = np.where(self.x0 == 0, 1.0, np.minimum(1.0, np.abs(self.x0)))
        self._start_value: float | None = None
        self._capacity = min(max(2**19 // self.n, 5), 500)
        self._memos: dict[bytes, _Memo] = {}
        self._latest = _Memo(b"")
        self._hessians: dict[bytes, Any] = {}

    def __call__(self, x: Any) -> float:
        """The value at ``x``."""
        x, memo = self._look_up(x)
        if memo.value is None:
            memo.value = self._value(x, memo)
        return memo.value

    def gradient(self, x: Any) -> Vector:
        """The gradient at ``x``. The run halts if it is not finite."""
        g = self.raw_gradient(x)
        if not is_finite(g):
            source = "jac" if self.has_jac else "finite differences"
            raise Halt(f"The gradient from {source} contains NaN or inf.", Status.NOT_FINITE)
        return g

    def raw_gradient(self, x: Any) -> Vector:
        """The gradient at a trial point, where it may contain NaN or inf."""
        x, memo = self._look_up(x)
        if memo.gradient is None:
            memo.gradient = self._gradient(x, memo)
        return memo.gradient.copy()

    def hessian(self, x: Any) -> Matrix:
        """The Hessian at ``x``, as a dense symmetric matrix."""
        H = self.raw_hessian(x)
        if sparse.issparse(H):
            require_dense(self.n)
            return H.toarray()
        return H

    def raw_hessian(self, x: Any) -> Any:
        """The Hessian at ``x``, left sparse (in CSC format) if ``hess`` returns it so."""
        self.hessian_at_hand = True
        x = self._look_up(x)[0]
        if (H := self._hessians.pop(key := x.tobytes(), None)) is None:
            H = self._hessian(x)
        _remember(self._hessians, key, H, capacity=2)
        return H.copy()

    def available_hessian(self, x: Vector) -> Any:
        """The Hessian if one is at hand and there is room for it, or else ``None``."""
        try:
            return self.raw_hessian(x) if self.hessian_at_hand else None
        except _TooLarge:
            self.hessian_at_hand = False
            return None

    def scale(self, x: Vector) -> Vector:
        """The size of each variable: its magnitude, but no less than at the start (up to 1)."""
        return np.maximum(np.abs(x), self._typical)

    def noise(self, value: float) -> float:
        """The rounding error to expect in a difference of two values near ``value``."""
        return 4 * self.eps * abs(value)

    def blur(self, value: float) -> float:
        """A change from ``value`` so small that cancellation inside f may have made it up."""
        return self.eps ** (2 / 3) * abs(value)

    def hessian_by_differences(self, x: Vector) -> Matrix:
        """The Hessian from differences of the gradient, whether or not ``hess`` was given."""
        require_dense(self.n)
        eps = self.eps if self.has_jac else self.eps ** (2 / 3)
        J = differences.jacobian(self.raw_gradient, x, self.scale(x), eps)
        return (J + J.T) / 2

    def vector(self, value: Any, name: str) -> Vector:
        """A copy of ``value`` as n real numbers, or an error that calls it ``name``."""
        if type(value) is np.ndarray and value.dtype is _DOUBLE and value.shape == self._shape:
            return value.copy()
        return as_vector(value, name, self.n)

    def _look_up(self, x: Any) -> tuple[Vector, _Memo]:
        """x as a vector, and what is known there."""
        if not (type(x) is np.ndarray and x.dtype is _DOUBLE and x.shape == self._shape):
            x = as_vector(x, "x", self.n)
        if self.n > 1000 and x.flags.c_contiguous and self._latest.key.startswith(x.data):
            return x, self._latest  # the same test as below, without copying a long vector
        if (key := x.tobytes()) != self._latest.key:
            self._latest = self._memos.pop(key) if key in self._memos else _Memo(key)
            _remember(self._memos, key, self._latest, self._capacity)
        return x, self._latest

    def _call(self, function: Any, x: Vector, outside: Any) -> Any:
        """Call the user's function on a copy of x; ``outside`` stands in off its domain."""
        try:
            return function(x.copy(), *self._args)
        except (ArithmeticError, ValueError) as error:
            if not is_domain_error(error) or np.array_equal(x, self.x0):
                raise
            return outside()

    def _no_gradient(self) -> Vector:
        return np.full(self.n, np.nan)

    def _value(self, x: Vector, memo: _Memo) -> float:
        if self.nfev >= self.maxfev:
            raise Halt(status=Status.MAX_EVALUATIONS)
        self.nfev += 1
        if self._jac is True:
            pair = self._call(self._fun, x, lambda: (math.inf, self._no_gradient()))
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError("With jac=True, fun must return a pair: (value, gradient)")
            self.njev += 1
            memo.gradient = self.vector(pair[1], "The gradient of fun")
            return self._checked(pair[0], x)
        return self._checked(self._call(self._fun, x, lambda: math.inf), x)

    def _checked(self, value: Any, x: Vector) -> float:
        if not isinstance(value, float):
            value = as_real(value, "The value of fun", "one real number")
            if value.size != 1:
                raise ValueError(f"fun must return one number, but returned shape {value.shape}")
            value = value.item()
        value = float(value)
        if self._start_value is None:
            self._start_value = value
            if not math.isfinite(value):
                raise Halt(f"fun is {value} at x0 (NaN and inf are no start).", Status.NOT_FINITE)
        if math.isnan(value):
            return math.inf
        if self.eps != EPS and abs(value) < math.inf and (math.frexp(value)[0] * 2**24) % 1:
            self.eps = EPS
        if value < -1e3 * abs(self._start_value) and (
            value == -math.inf or largest(x) > 1e15 * max(1.0, largest(self.x0))
        ):
            raise Halt(
                f"f fell to {value:.3g} at a distance of {largest(x):.3g}.", Status.UNBOUNDED
            )
        return value

    def _gradient(self, x: Vector, memo: _Memo) -> Vector:
        if self._jac is True:
            memo.value = self._value(x, memo)
            return self.raw_gradient(x)
        if self.has_jac:
            self.njev += 1
            try:
                g = self._call(self._jac, x, self._no_gradient)
            except Exception:
                if self(x) < math.inf:
                    raise
                return self._no_gradient()  # jac need not work outside the domain of fun
            return self.vector(g, "jac's result")
        if self(x) == math.inf:
            return self._no_gradient()
        if not self.njev:
            self._typical = differences.noticeable(self, x, self._typical)
        self.njev += 1
        eps = self.eps
        g = differences.gradient(self, x, self.scale(x), eps)
        return g if eps == self.eps else differences.gradient(self, x, self.scale(x), self.eps)

    def _hessian(self, x: Vector) -> Any:
        H = self._given_hessian(x) if self.has_hess else self.hessian_by_differences(x)
        self.nhev += 1
        entries = H.ravel("K") if isinstance(H, np.ndarray) else H.data
        if entries.size and not is_finite(entries):
            source = "hess" if self.has_hess else "finite differences"
            raise Halt(f"The Hessian from {source} contains NaN or inf.", Status.NOT_FINITE)
        return H

    def _given_hessian(self, x: Vector) -> Any:
        """The symmetric part of what ``hess`` returns."""
        try:
            H = self._call(self._hess, x, lambda: np.full((self.n, self.n), np.nan))
        except MemoryError:
            self._require_room()
            raise
        expected = f"a real {self.n}-by-{self.n} matrix"
        if isinstance(H, np.ndarray) or not sparse.issparse(H):
            if self.n > 1000:
                self._require_room()
            if not (type(H) is np.ndarray and H.dtype is _DOUBLE):
                H = as_real(H, "hess's result", expected)
            H = H.reshape(1, 1) if H.size == 1 else H
        else:
            H = sparse.csc_array(H, copy=True)
            H.data = as_real(H.data, "hess's result", expected)
        if H.shape != (self.n, self.n):
            raise ValueError(f"hess must return {expected}, but returned shape {H.shape}")
        H = H + H.T
        H *= 0.5
        return H

    def _require_room(self) -> None:
        try:
            require_dense(self.n)
        except ValueError as error:
            raise _TooLarge(str(error)) from None
