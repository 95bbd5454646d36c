"""The one entry point that runs every method."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .methods import Method
from .objective import Objective
from .options import adapt_callback, make_plan
from .result import Result
from .run import Run


def minimize(
    fun: Callable[..., Any],
    x0: Any = None,
    args: Any = (),
    method: str | Method | None = None,
    jac: Callable[..., Any] | bool | str | None = None,
    hess: Callable[..., Any] | str | None = None,
    tol: float | None = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
) -> Result:
    """Find a local minimizer of ``fun``, starting from ``x0``. The arguments are SciPy's.

    :param fun: ``fun(x, *args)`` returns a number; NaN or +inf means "outside the domain". A
        :class:`Problem` brings its own ``x0``, ``jac`` and ``hess``.
    :param method: a name in ``METHODS``, or your own generator ``method(f, x)`` of
        :class:`Step`. The default is ``"trust-region"`` if there is a Hessian, else ``"bfgs"``,
        or ``"lbfgs"`` above 1000 variables.
    :param jac: the gradient, or ``True`` if ``fun`` returns ``(value, gradient)``.
    :param hess: the Hessian, dense or ``scipy.sparse``. Missing derivatives come from finite
        differences.
    :param tol: sets ``gtol``, or ``xtol`` and ``ftol`` for a method without derivatives.
    :param callback: ``callback(xk)`` or ``callback(intermediate_result)``, called after each
        step. It may raise ``StopIteration``.
    :param options: ``maxiter`` (default 5000, or 200 n if that is more), ``maxfev``, the
        tolerances, and the method's own keyword arguments. By default a run converges when a step
        changes f by at most ``ftol`` = 1e-12 times 1 + abs(f), x by at most ``xtol`` = 1e-8 times
        1 + norm(x), and no component of the gradient exceeds ``gtol`` = 1e-6. If you name any
        tolerances, only those apply.

    >>> result = minimize(lambda x: (x[0] - 3) ** 2 + (x[0] + x[1]) ** 2, [0, 1])
    >>> result.success, result.x.round(6)
    (True, array([ 3., -3.]))
    """
    f = Objective(fun, x0, jac, hess, args)
    plan = make_plan(method, options, tol, f.n, f.has_hess)
    f.maxfev = plan.maxfev
    with np.errstate(all="ignore"):  # trial points overflow; the run deals with what they return
        return Run(f, plan, adapt_callback(callback)).finish()
