"""Amaya's methods. Saddles and awkward Hessians are in test_negative_curvature.py."""

import numpy as np
import pytest

import mcopt
from mcopt import problems
from mcopt.methods.curvilinear import curvilinear_search


@pytest.mark.parametrize("x0", [[0.8, 0.2], [-0.5, -0.3]])
def test_auslender_steps_along_amayas_equation_4_1(x0):
    f = problems.rotated(problems.hebden_saddle, 0.2)
    step = mcopt.minimize(f, x0, method="auslender").trace[1]
    mu, U = np.linalg.eigh(f.hess(np.array(x0)))
    parts = U.T @ f.jac(np.array(x0))
    sigma = np.sign(parts) * (mu < 0)
    assert sigma.any()
    assert np.allclose(step.x, x0 + U @ ((np.exp(-step.length * mu) - 1) / mu * (parts + sigma)))


def test_auslender_converges_linearly():
    # On x²/2 a step passes while 1 − exp(−2t) ≥ 2ct: for c = 0.1, t = 4 does and t = 8 does not.
    x = mcopt.minimize(problems.quadratic([[1]]), [1], method="auslender").trace.x[:4, 0]
    assert x[1:] / x[:-1] == pytest.approx(np.exp(-4))


@pytest.mark.parametrize("method", ["auslender", "more-sorensen"])
def test_solves_mccormicks_example_within_his_bounds(method):
    f = problems.mccormick

    def bounded(x):
        return f(x) if x[0] >= -1.5 and x[1] >= -2.5 else np.inf

    run = mcopt.minimize(bounded, f.x0, method=method, jac=f.jac, hess=f.hess)
    assert run.success
    assert run.x == pytest.approx(f.minimizers[0])


@pytest.mark.parametrize("x0", [[0, 0], [1, 0], [2, 3]])
def test_a_users_curve_leaves_a_saddle(x0):
    def parabola(x, g, H):
        mu, V = np.linalg.eigh(H)
        d = min(mu[0], 0) * V[:, 0] * (1 if g @ V[:, 0] > 0 else -1)
        return lambda t: t * d - t**2 * g

    f = problems.rotated(problems.hebden_saddle, 0.5)
    run = mcopt.minimize(f, x0, method=curvilinear_search, options={"curve": parabola})
    assert run.success
    assert run.fun == pytest.approx(-0.5)


def test_pointwise_conditions_do_not_ensure_convergence():
    def grazing(x, g, H):
        cos = min(0.5, abs(np.linalg.norm(x) - 1)) or 1
        s = -cos * x + (1 - cos**2) ** 0.5 * np.array([-x[1], x[0]])
        return lambda t: t**2 * s

    options = {"curve": grazing, "maxiter": 60}
    f = problems.quadratic(np.eye(2))
    run = mcopt.minimize(f, [1.2, 0], method=curvilinear_search, options=options)
    assert all(mcopt.search.check_curve(grazing, x, x, np.eye(2)) for x in run.trace.x)
    assert (np.diff(run.trace.fun) < 0).all()
    assert (np.linalg.norm(run.trace.x, axis=1) > 1).all()
    assert run.status is mcopt.Status.MAX_ITERATIONS


def test_an_uphill_curve_is_reported():
    options = {"curve": lambda x, g, H: lambda t: t * g}
    run = mcopt.minimize(problems.rosenbrock, method=curvilinear_search, options=options)
    assert not run.success
    assert "uphill" in run.message


@pytest.mark.parametrize("method", ["auslender", "more-sorensen"])
@pytest.mark.parametrize("option", ["c", "beta"])
def test_constants_are_checked(method, option):
    with pytest.raises(ValueError, match=f"option {option} "):
        mcopt.minimize(problems.rosenbrock, method=method, options={option: 1})
