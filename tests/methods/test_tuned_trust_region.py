"""The tuned trust-region method."""

import numpy as np
import pytest

import mcopt
from mcopt import problems


@pytest.mark.parametrize("angle", [0, 0.3, np.pi / 4, 2])
@pytest.mark.parametrize("saddle", [problems.hebden_saddle, problems.hebden_no_pivot])
def test_leaves_a_rotated_saddle_from_its_ridge_and_from_the_point(saddle, angle):
    f = problems.rotated(saddle, angle)
    for x0 in (f.x0, [0, 0], [1e-13, 1e-40]):
        result = mcopt.minimize(f, x0, method="trust-region")
        assert result.success and result.fun == pytest.approx(f(f.minimizers[0]))


def test_the_details_account_for_every_value():
    result = mcopt.minimize(problems.wood, tol=1e-6)
    steps = result.trace[1:]
    assert sum(len(step.rejected) for step in steps) == result.nfev - result.nit - 1 > 0
    assert np.all(np.diff(result.trace.fun) < 0) and steps[-1].shift == 0


def test_a_small_radius_limits_the_relative_change():
    x0 = np.array([-300.0, 40.0])
    step = mcopt.minimize(problems.rosenbrock, x0, options={"radius": 1e-3}).trace[1]
    assert step.radius == 1e-3 and step.shift > 0
    assert np.linalg.norm(step.x / x0 - 1) == pytest.approx(1e-3, rel=0.11)


def test_bending_saves_hessians_in_a_curved_valley():
    tuned, plain = (
        mcopt.minimize(problems.rosenbrock, method=name, tol=1e-6)
        for name in ("trust-region", "hebden")
    )
    assert tuned.success and tuned.nhev < 0.8 * plain.nhev


def test_convergence_is_at_least_quadratic():
    result = mcopt.minimize(problems.wood, tol=1e-10)
    errors = np.linalg.norm(result.trace.x - 1, axis=1)
    near = np.flatnonzero(errors[:-1] < 0.05)
    assert near.size and np.all(errors[near + 1] <= 10 * errors[near] ** 2 + 1e-14)


def test_a_singular_hessian_sends_it_no_distance_along_the_flat_direction():
    result = mcopt.minimize(problems.quadratic(np.ones((2, 2)), [1, 1], x0=[3, 3]))
    assert result.success and result.x == pytest.approx([0.5, 0.5], abs=1e-4)


def test_the_gradient_need_not_exist_outside_the_domain():
    def jac(x):
        if x[0] <= 0:
            raise RuntimeError("outside")
        return 1 - 1 / x

    def fun(x):
        return x[0] - np.log(x[0])

    result = mcopt.minimize(fun, 30, jac=jac, method="trust-region", options={"radius": 100})
    assert result.trace[1].rejected[0] < 0 and result.x == pytest.approx([1])


@pytest.mark.parametrize("x0", [[-1.2, 1], [0, 1]], ids=["definite", "indefinite"])
def test_sparse_and_dense_hessians_give_the_same_steps(x0):
    dense, sparse = (
        mcopt.minimize(problems.chained_rosenbrock(8, sparse), x0 * 4) for sparse in (False, True)
    )
    assert sparse.success and sparse.trace.x[:6] == pytest.approx(dense.trace.x[:6])
