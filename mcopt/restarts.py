"""The textbook's way off a saddle point: nudge and run again."""

from collections.abc import Callable
from math import inf
from typing import Any

import numpy as np

from .driver import minimize
from .parameters import at_least, between
from .result import Result
from .status import Status

_STATIONARY = (Status.SADDLE, Status.MAXIMUM, Status.INFLECTION)


def perturb_and_restart(
    fun: Callable[..., Any],
    x0: Any = None,
    *,
    size: float = 1e-2,
    attempts: int = 5,
    seed: int = 0,
    **arguments: Any,
) -> list[Result]:
    """Minimize, and while the run ends at a saddle, maximum or inflection, start again close by.

    The nudge is random, of about ``size`` times 1 + abs(x) in each variable. Saddles show only in
    the Hessian, so it must be given. The other ``arguments`` go to :func:`minimize`. Returns
    every run: the last is the answer.

    >>> from mcopt.problems import hebden_saddle
    >>> runs = perturb_and_restart(hebden_saddle, method="steepest-descent")
    >>> [run.status.name for run in runs], round(runs[-1].fun, 9)
    (['SADDLE', 'CONVERGED'], -0.5)
    """
    if not callable(arguments.get("hess") or getattr(fun, "hess", None)):
        raise ValueError("To see saddles, perturb_and_restart needs hess or a problem that has one")
    between(0, inf).require(size, "size")
    at_least(0).require(attempts, "attempts")
    rng = np.random.default_rng(seed)
    runs = [minimize(fun, x0, **arguments)]
    while runs[-1].status in _STATIONARY and len(runs) <= attempts:
        x = runs[-1].x
        nudge = size * (1 + np.abs(x)) * rng.normal(size=x.size)
        runs.append(minimize(fun, x + nudge, **arguments))
    return runs
