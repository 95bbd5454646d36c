"""BFGS and L-BFGS."""

import numpy as np
import pytest

import mcopt
from mcopt import problems

TEXTBOOK = {"initial": "identity", "line_search": "exact"}


def quadratic(n):
    rng = np.random.default_rng(n)
    M, b = rng.normal(size=(n, n)), rng.normal(size=n)
    A = M @ M.T + np.eye(n)
    return problems.quadratic(A, b, x0=np.zeros(n)), A, np.linalg.solve(A, b)


@pytest.mark.parametrize("n", [1, 2, 6])
@pytest.mark.parametrize(
    ("method", "options"), [("bfgs", {}), ("bfgs", TEXTBOOK), ("lbfgs", {"memory": 1})]
)
def test_exact_searches_minimize_a_quadratic_in_n_steps(method, options, n):
    problem, _, best = quadratic(n)
    options = {"line_search": "exact", "maxiter": n, **options}
    assert mcopt.minimize(problem, method=method, options=options).x == pytest.approx(best)


def test_the_textbook_method_ends_with_the_inverse_hessian():
    problem, A, _ = quadratic(5)
    trace = mcopt.minimize(problem, method="bfgs", options={**TEXTBOOK, "maxiter": 5}).trace
    assert np.allclose(trace[5].W, np.linalg.inv(A))


def test_every_recorded_matrix_satisfies_its_secant_equation():
    f = problems.wood
    trace = mcopt.minimize(f, method="bfgs", options={"maxiter": 20}).trace
    for old, new in zip(trace, trace[1:], strict=False):
        assert new.W @ (f.jac(new.x) - f.jac(old.x)) == pytest.approx(new.x - old.x, abs=1e-9)


def test_the_update_is_skipped_where_the_curvature_is_negative():
    options = {"initial": "identity", "line_search": "armijo"}
    result = mcopt.minimize(lambda x: np.cos(x[0]), 0.1, method="bfgs", options=options)
    assert result.trace[1].skipped and result.trace[1].W == [[1]]
    assert result.success and result.fun == pytest.approx(-1)


@pytest.mark.parametrize("method", ["bfgs", "lbfgs"])
def test_the_iterates_do_not_depend_on_the_units_of_f(method):
    f, options = problems.rosenbrock, {"maxiter": 15}
    runs = [
        mcopt.minimize(
            lambda x, c: c * f(x), f.x0, c, method, lambda x, c: c * f.jac(x), options=options
        )
        for c in (1.0, 2.0**-40)
    ]
    assert runs[0].trace.x == pytest.approx(runs[1].trace.x)


def test_bfgs_converges_faster_than_linearly():
    X = mcopt.minimize(problems.rosenbrock, method="bfgs", tol=1e-9).trace.x
    errors = np.linalg.norm(X - 1, axis=1)
    assert errors[-1] < 1e-4 * errors[-4]


def test_a_large_problem_defaults_to_lbfgs():
    f = problems.extended_rosenbrock(2000)
    result = mcopt.minimize(f.fun, f.x0, jac=f.jac)
    assert result.success and np.abs(result.x - 1).max() < 1e-6


def test_lbfgs_does_without_a_hessian_that_cannot_fit():
    n = 10**6
    result = mcopt.minimize(
        lambda x: x @ x,
        np.ones(n),
        method="lbfgs",
        jac=lambda x: 2 * x,
        hess=lambda x: np.broadcast_to(0.0, (n, n)),
        tol=1e-6,
    )
    assert result.success and "not checked" in result.message
