"""Processor times beside SciPy's, and the cost of a large sparse problem."""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from statistics import median
from time import process_time

import numpy as np
from scipy import optimize
from threadpoolctl import threadpool_limits

import mcopt
from mcopt.problems import chained_rosenbrock, extended_rosenbrock, rosenbrock

GTOL = 1e-6


def race(problem, ours, theirs, repeats, per=lambda result: 1, scipy_options=None, **options):
    """Median seconds of two methods, run turn about, each divided by ``per(result)``."""
    options["gtol"] = GTOL
    hess = problem.hess if ours == "trust-region" else None
    runners = {
        "mcopt": (mcopt.minimize, ours, options),
        "scipy": (optimize.minimize, theirs, options | (scipy_options or {})),
    }
    times = {name: [] for name in runners}
    for _ in range(repeats):
        for name, (minimize, method, chosen) in runners.items():
            start = process_time()
            result = minimize(
                problem.fun, problem.x0.copy(), (), method, problem.jac, hess, options=chosen
            )
            times[name].append((process_time() - start) / per(result))
            if "maxiter" not in options and not result.success:
                raise RuntimeError(f"{method} failed on the {problem.name}: {result.message}")
    return {name: median(seconds) for name, seconds in times.items()}


def sparse_run(n: int) -> dict:
    """Seconds and peak memory for ``trust-region``, from a start where H is indefinite."""
    problem, x0 = extended_rosenbrock(n, sparse=True), np.resize([0.0, 1.0], n)
    times = []
    with threadpool_limits(1):
        for _ in range(3):
            start = process_time()
            result = mcopt.minimize(problem, x0, tol=GTOL)
            times.append(process_time() - start)
            if not result.success:
                raise RuntimeError(f"The sparse problem was not solved: {result.message}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    unit = 1 if sys.platform == "darwin" else 1024
    return {"seconds": median(times), "steps": result.nit, "megabytes": round(peak * unit / 1e6)}


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(function, *arguments).result()


def measure() -> dict:
    """Every timing. L-BFGS-B gets ftol = 0, so that it too stops on the gradient."""

    def trials(result):
        return result.nfev - 1

    def steps(result):
        return result.nit

    return {
        "trust-region, n = 2": race(rosenbrock, "trust-region", "trust-exact", 101),
        "bfgs, n = 2": race(rosenbrock, "bfgs", "BFGS", 101),
        "trial step, n = 500": race(
            chained_rosenbrock(500), "trust-region", "trust-exact", 3, trials, maxiter=60
        ),
        "bfgs step, n = 1000": race(chained_rosenbrock(1000), "bfgs", "BFGS", 3, steps, maxiter=20),
        "lbfgs, n = 100,000": race(
            extended_rosenbrock(100_000), "lbfgs", "L-BFGS-B", 3, scipy_options={"ftol": 0}
        ),
        "sparse, n = 10,000": in_new_process(sparse_run, 10_000),
        "sparse, n = 100,000": in_new_process(sparse_run, 100_000),
    }
