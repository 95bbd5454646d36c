"""Unconstrained CUTEst problems, in Gratton and Toint's Python translation S2MPJ."""

import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
from groups import GroupSum
from optiprofiler.problem_libs.s2mpj import s2mpj_load
from scipy import optimize

import mcopt

NAMES = (Path(__file__).parent / "cutest-problems.txt").read_text().split()

#: A problem with more terms than this is left out, as too slow to evaluate.
MOST_TERMS = 1000

#: The most calls that a run may make.
BUDGET = {"fun": 600, "jac": 600, "hess": 200}

#: Each solver's ``minimize``, its method, and whether it gets the Hessian.
SOLVERS = {
    "trust-region": (mcopt.minimize, "trust-region", True),
    "scipy trust-exact": (optimize.minimize, "trust-exact", True),
    "bfgs": (mcopt.minimize, "bfgs", False),
    "scipy BFGS": (optimize.minimize, "BFGS", False),
}


class OverBudget(BaseException):
    """Ends a run from outside. It is no ``Exception``, so that no solver can swallow it."""


def run(problem, solver: str) -> dict:
    """The calls that a solver makes, counted from outside, and what became of its run.

    The outcome is "solved", "budget", "exception", "failed" (and said so) or "false success".
    """
    minimize, method, has_hess = SOLVERS[solver]
    calls = dict.fromkeys(BUDGET, 0)
    gtol = 1e-6 * np.clip(np.abs(problem.grad(problem.x0)).max(), 1, 1e3)

    def counted(name, function):
        def call(x):
            if calls[name] == BUDGET[name]:
                raise OverBudget
            calls[name] += 1
            return function(x)

        return call

    fun, jac, hess = map(counted, BUDGET, (problem.fun, problem.grad, problem.hess))
    options = {"gtol": gtol, "maxiter": 10 * BUDGET["fun"]}
    try:
        result = minimize(
            fun, problem.x0, (), method, jac, hess if has_hess else None, options=options
        )
    except OverBudget:
        return {"outcome": "budget", **calls}
    except Exception:
        return {"outcome": "exception", **calls}
    if is_minimizer(problem, result.x, gtol):
        return {"outcome": "solved", **calls}
    return {"outcome": "false success" if result.success else "failed", **calls}


def is_minimizer(problem, x, gtol: float) -> bool:
    """Whether the gradient meets ``gtol`` and no eigenvalue of the Hessian is clearly negative."""
    with suppress(np.linalg.LinAlgError):
        if np.abs(problem.grad(x)).max() <= gtol:
            mu = np.linalg.eigvalsh(problem.hess(x))
            return bool(mu[0] >= -1e-6 * max(1, np.abs(mu).max()))
    return False


def require_agreement(problem: GroupSum, name: str) -> None:
    """Check the quick evaluator against S2MPJ's own, near the start."""
    reference = s2mpj_load(name)
    x = reference.x0 * (1 + 0.01 * np.cos(np.arange(problem.n))) + 1e-9
    np.testing.assert_array_equal(problem.x0, reference.x0)
    for kind in ("fun", "grad", "hess"):
        ours, theirs = getattr(problem, kind)(x), getattr(reference, kind)(x)
        np.testing.assert_allclose(ours, theirs, 1e-9, 1e-12 * np.abs(theirs).max(), err_msg=name)


def measure() -> dict:
    """Each solver's run on each problem, and the names of the problems left out."""
    results, slow = {}, []
    for name in NAMES:
        problem = GroupSum(name)
        if len(problem.groups) > MOST_TERMS:
            slow.append(name)
            continue
        require_agreement(problem, name)
        results[name] = {"n": problem.n} | {solver: run(problem, solver) for solver in SOLVERS}
        print(name, *(results[name][s]["outcome"] for s in SOLVERS), sep=", ", file=sys.stderr)
    return {"cutest": results, "too slow": slow}
