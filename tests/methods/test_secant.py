import math
from itertools import pairwise

import numpy as np
import pytest

import mcopt
from mcopt import problems
from mcopt.linalg.updates import bfgs_update

both = pytest.mark.parametrize("method", ["dfp", "one-step-bfgs"])


def run(method, f, x0=None, **options):
    return mcopt.minimize(f, x0, method=method, options=options)


@both
@pytest.mark.parametrize("n", [1, 2, 5, 8])
def test_on_a_quadratic_the_iterates_are_those_of_conjugate_gradients(method, n):
    f = problems.random_quadratic(np.linspace(1, 10, n), seed=n)
    result = run(method, f, gtol=1e-7)
    assert result.success and result.nit == n
    assert result.trace.x == pytest.approx(run("fletcher-reeves", f, gtol=1e-7).trace.x, abs=1e-8)


def test_dfp_ends_with_the_inverse_hessian():
    f = problems.random_quadratic([1, 2, 5, 11])
    assert run("dfp", f, maxiter=4).trace[4].W @ f.hess(f.x0) == pytest.approx(np.eye(4), abs=1e-7)


@pytest.mark.parametrize("rule", ["exact", "wolfe"])
def test_dfp_is_a_positive_definite_secant_update_and_the_dual_of_bfgs(rule):
    f, B = problems.wood, np.eye(4)
    for old, new in pairwise(run("dfp", f, maxiter=12, line_search=rule).trace):
        p, y = new.x - old.x, f.jac(new.x) - f.jac(old.x)
        B = bfgs_update(B, y, p)
        assert new.W @ y == pytest.approx(p, abs=1e-9)
        assert (new.W == new.W.T).all() and np.linalg.eigvalsh(new.W)[0] > 0
        assert np.allclose(new.W @ B, np.eye(4), atol=1e-6)


def test_dfp_follows_the_fletcher_powell_column_of_goldstein_and_price():
    printed = [0.0413, 0.0385, 0.0353, 0.0187, 0.0179, 0.0144, 0.0111, 0.00886, 0.00686, 0.00596]
    printed += [0.00357, 0.00222, 0.00202, 0.690e-3, 0.523e-3]
    trace = run("dfp", problems.scaled_rosenbrock).trace
    assert trace.fun[1:16] == pytest.approx(printed, rel=0.01)


def test_dfp_converges_superlinearly():
    errors = np.linalg.norm(run("dfp", problems.rosenbrock, gtol=1e-10).trace.x - 1, axis=1)
    assert errors[-1] / errors[-3] < 1e-4


def test_one_step_direction_is_the_update_of_the_identity():
    f = problems.wood
    trace = run("one-step-bfgs", f, maxiter=8, line_search="wolfe").trace
    for old, new, ahead in zip(trace, trace[1:], trace[2:], strict=False):
        p, y = new.x - old.x, f.jac(new.x) - f.jac(old.x)
        B = np.eye(4) - np.outer(p, p) / (p @ p) + np.outer(y, y) / (p @ y)
        assert B @ ahead.direction == pytest.approx(-f.jac(new.x), rel=1e-6, abs=1e-6)


@both
def test_negative_curvature_skips_the_update(method):
    result = run(method, lambda x: np.cos(x), 0.1, line_search="armijo")
    assert result.trace[1].skipped
    assert result.trace[2].direction == pytest.approx(np.sin(result.trace[1].x))
    assert result.success and np.cos(result.x) == pytest.approx(-1)


@both
@pytest.mark.parametrize("f", [problems.rosenbrock, problems.wood])
@pytest.mark.parametrize("derivatives", [True, False])
def test_classic_problems(method, f, derivatives):
    result = run(method, f if derivatives else f.fun, f.x0)
    assert result.success and result.x == pytest.approx(f.minimizers[0], abs=1e-4)


@both
def test_trials_may_leave_the_domain(method):
    result = run(method, lambda x: x[0] - math.log(x[0]), 30)
    assert result.success and result.x == pytest.approx([1], abs=1e-5)


@both
@pytest.mark.parametrize("x0", [(1, 0), (0, 0)])
def test_a_saddle_is_reported(method, x0):
    assert run(method, problems.hebden_saddle, x0).status is mcopt.Status.SADDLE
