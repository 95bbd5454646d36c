"""Our methods inside ``scipy.optimize.minimize``."""

from collections.abc import Callable
from typing import Any

from .driver import minimize
from .methods import METHODS, Method
from .options import known


def as_scipy(method: str | Method) -> Callable[..., Any]:
    """A callable to pass as ``method=`` to ``scipy.optimize.minimize``.

    >>> from scipy import optimize
    >>> method = as_scipy("polak-ribiere")
    >>> optimize.minimize(optimize.rosen, [-1.2, 1], method=method).x.round(5)
    array([1., 1.])
    """
    chosen = method if callable(method) else known(method, METHODS, "method")

    def solve(
        fun: Callable[..., Any],
        x0: Any,
        args: tuple[Any, ...] = (),
        *,
        jac: Any = None,
        hess: Any = None,
        hessp: Any = None,
        bounds: Any = None,
        constraints: Any = (),
        tol: float | None = None,
        callback: Any = None,
        disp: bool = False,
        **options: Any,
    ) -> Any:
        from scipy.optimize import OptimizeResult

        if bounds is not None or constraints:
            raise ValueError("mcopt's methods take no bounds or constraints")
        if hessp is not None and hess is None:
            raise ValueError("mcopt's methods cannot use hessp: give hess, or neither")
        result = minimize(fun, x0, args, chosen, jac, hess, tol, callback, options)
        if disp:
            print(result)
        return OptimizeResult(dict(result))

    return solve
