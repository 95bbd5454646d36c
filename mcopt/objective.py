"""The function to minimize, as a method sees it: counted, cached, copied and checked."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from . import differences
from .arrays import EPS, Matrix, Vector, as_real, as_vector, largest, require_dense
from .status import Halt, Status

_SINGLE_EPS = float(np.finfo(np.float32).eps)
_DOMAIN_ERRORS = ("math domain error", "expected a positive input", "expected a nonnegative input")


class _Cache(dict[bytes, Any]):
    """Values at the most recently used points."""

    def __init__(self, capacity: int) -> None:
        self.capacity, self._last = capacity, b""

    def fetch(self, x: Vector, compute: Callable[[Vector], Any]) -> Any:
        if (key := x.tobytes()) != self._last:  # an old key has its hash already, which saves time
            self._last = key
        key = self._last
        value = self.pop(key, None)
        return self.store(key, compute(x) if value is None else value)

    def store(self, key: bytes, value: Any) -> Any:
        self[key] = value
        if len(self) > self.capacity:
            del self[next(iter(self))]
        return value


class Objective:
    """A function with its gradient and Hessian, from finite differences where none is given.

    Asking again at a recent point costs nothing, so a method need not carry values about. Outside
    its domain the function is +inf, whether it returns NaN or inf there, overflows or makes
    ``math`` raise a domain error. ``x0`` fixes the number of variables and their typical sizes.

    >>> f = Objective(lambda x: x @ x, [1.0, 2.0])
    >>> f([1, 2]), f.gradient([1, 2]).round(6)
    (5.0, array([2., 4.]))
    """

    def __init__(
        self,
        fun: Callable[..., Any],
        x0: Any,
        jac: Callable[..., Any] | bool | None = None,
        hess: Callable[..., Any] | None = None,
        args: tuple[Any, ...] = (),
        maxfev: float = math.inf,
    ) -> None:
        self.x0 = as_vector(x0, "x0")
        self.n = self.x0.size
        self.has_jac, self.has_hess = bool(jac), hess is not None
        self.nfev = self.njev = self.nhev = 0
        self.maxfev = maxfev
        #: The relative precision of the values: single until a value shows that it is double.
        self.eps = _SINGLE_EPS
        #: Whether the Hessian was supplied or the method has asked for it.
        self.hessian_at_hand = self.has_hess
        self._fun, self._jac, self._hess, self._args = fun, jac, hess, args
        self._typical = np.where(self.x0 == 0, 1.0, np.minimum(1.0, np.abs(self.x0)))
        self._start_value: float | None = None
        capacity = min(max(2**19 // self.n, 5), 500)
        self._values, self._gradients = _Cache(capacity), _Cache(capacity)
        self._hessians = _Cache(2)

    def __call__(self, x: Any) -> float:
        """The value at ``x``."""
        return self._values.fetch(self._point(x), self._value)

    def gradient(self, x: Any) -> Vector:
        """The gradient at ``x``. The run halts if it is not finite."""
        g = self.raw_gradient(x)
        if not np.isfinite(g).all():
            source = "jac" if self.has_jac else "finite differences"
            raise Halt(f"The gradient from {source} contains NaN or inf.", Status.NOT_FINITE)
        return g

    def raw_gradient(self, x: Any) -> Vector:
        """The gradient at a trial point, where it may contain NaN or inf."""
        return self._gradients.fetch(self._point(x), self._gradient).copy()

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
        return self._hessians.fetch(self._point(x), self._hessian).copy()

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

    def _is_vector(self, v: Any) -> bool:
        return type(v) is np.ndarray and v.dtype is self.x0.dtype and v.shape == (self.n,)

    def _point(self, x: Any) -> Vector:
        return x if self._is_vector(x) else as_vector(x, "x", self.n)

    def _call(self, function: Any, x: Vector, outside: Any) -> Any:
        """Call the user's function on a copy of x; ``outside`` stands in off its domain."""
        try:
            return function(x.copy(), *self._args)
        except (ArithmeticError, ValueError) as error:
            is_domain = isinstance(error, ArithmeticError) or str(error).startswith(_DOMAIN_ERRORS)
            if not is_domain or np.array_equal(x, self.x0):
                raise
            return outside()

    def _no_gradient(self) -> Vector:
        return np.full(self.n, np.nan)

    def _value(self, x: Vector) -> float:
        if self.nfev >= self.maxfev:
            raise Halt(status=Status.MAX_EVALUATIONS)
        self.nfev += 1
        if self._jac is True:
            pair = self._call(self._fun, x, lambda: (math.inf, self._no_gradient()))
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError("With jac=True, fun must return a pair: (value, gradient)")
            self.njev += 1
            self._gradients.store(x.tobytes(), as_vector(pair[1], "The gradient of fun", self.n))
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

    def _gradient(self, x: Vector) -> Vector:
        if self._jac is True:
            self._values.store(x.tobytes(), self._value(x))
            return self._gradients[x.tobytes()]
        if self._jac:
            self.njev += 1
            try:
                g = self._call(self._jac, x, self._no_gradient)
            except Exception:
                if self(x) < math.inf:
                    raise
                return self._no_gradient()  # jac need not work outside the domain of fun
            return g.copy() if self._is_vector(g) else as_vector(g, "jac's result", self.n)
        if self(x) == math.inf:
            return self._no_gradient()
        if not self.njev:
            self._typical = differences.noticeable(self, x, self._typical)
        self.njev += 1
        eps = self.eps
        g = differences.gradient(self, x, self.scale(x), eps)
        return g if eps == self.eps else differences.gradient(self, x, self.scale(x), self.eps)

    def _hessian(self, x: Vector) -> Any:
        if self._hess is None:
            H: Any = self.hessian_by_differences(x)
            self.nhev += 1
        else:
            self.nhev += 1
            H = self._call(self._hess, x, lambda: np.full((self.n, self.n), np.nan))
            expected = f"a real {self.n}-by-{self.n} matrix"
            if not isinstance(H, np.ndarray) and sparse.issparse(H):
                H = sparse.csc_array(H, copy=True)
                H.data = as_real(H.data, "hess's result", expected)
            else:
                H = as_real(H, "hess's result", expected)
                H = H.reshape(1, 1) if H.size == 1 else H
            if H.shape != (self.n, self.n):
                raise ValueError(f"hess must return {expected}, but returned shape {H.shape}")
            H = H + H.T
            H *= 0.5
        if not np.isfinite(H if isinstance(H, np.ndarray) else H.data).all():
            source = "hess" if self.has_hess else "finite differences"
            raise Halt(f"The Hessian from {source} contains NaN or inf.", Status.NOT_FINITE)
        return H
