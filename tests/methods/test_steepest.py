import numpy as np
import pytest

import mcopt
from mcopt import problems


def values(problem, steps):
    return mcopt.minimize(problem, method="steepest-descent", options={"maxiter": steps}).trace.fun


@pytest.mark.parametrize("kappa", [2, 10, 100])
def test_the_worst_start_attains_kantorovichs_bound(kappa):
    f = values(problems.quadratic(np.diag([1, kappa]), x0=[kappa, 1]), 8)
    assert f[1:] / f[:-1] == pytest.approx(((kappa - 1) / (kappa + 1)) ** 2, rel=1e-7)


@pytest.mark.parametrize("seed", range(10))
def test_no_start_is_worse_and_the_order_is_one(seed):
    f = values(problems.random_quadratic([1, 2, 7, 12, 20], seed), 40)
    assert np.all(f[1:] / f[:-1] <= (19 / 21) ** 2 + 1e-9)
    assert mcopt.convergence_order(np.sqrt(f)) == pytest.approx(1, abs=0.1)


def test_successive_directions_are_orthogonal():
    run = mcopt.minimize(problems.wood, method="steepest-descent", options={"maxiter": 20})
    S = np.array([step.direction / np.linalg.norm(step.direction) for step in run.trace[1:]])
    assert np.abs((S[1:] * S[:-1]).sum(axis=1)).max() < 1e-7
