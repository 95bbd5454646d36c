import math
from itertools import pairwise

import numpy as np
import pytest

import mcopt
from mcopt import problems
from mcopt.methods.difference_newton import difference_matrix

# Goldstein and Price's Table 1, iterations 1 to 18.
VALUES = [0.0490, 0.0380, 0.0334, 0.0252, 0.0214, 0.0158, 0.0129, 0.00939, 0.00688]
VALUES += [0.00450, 0.00329, 0.00186, 0.00125, 0.642e-3, 0.281e-3, 0.959e-4, 0.215e-4, 0.221e-5]
EVALUATIONS = [5, 3, 4, 3, 4, 3, 4, 3, 3, 3, 5, 3, 4, 3, 3, 3, 3, 3, 3, 3, 3]


def run(f, x0=None, jac=None, **options):
    return mcopt.minimize(f, x0, method="goldstein-price", jac=jac, options=options)


def convex(n, seed):
    """½‖x‖² + Σ (exp(aᵢᵀx) − aᵢᵀx), whose minimizer is the origin."""
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(n + 1, n))
    return mcopt.Problem(
        lambda x: x @ x / 2 + np.sum(np.expm1(A @ x) - A @ x),
        lambda x: x + A.T @ np.expm1(A @ x),
        lambda x: np.eye(n) + A.T * np.exp(A @ x) @ A,
        x0=rng.normal(size=n),
    )


@pytest.mark.parametrize("options", [{}, {"r": 1e-7, "delta": 0.25}])
def test_table_1(options):
    result = run(problems.scaled_rosenbrock, **options)
    assert result.success
    assert result.trace.fun[1:19] == pytest.approx(VALUES, rel=0.01)
    assert [step.trials + 2 * step.newton for step in result.trace[1:22]] == EVALUATIONS


@pytest.mark.parametrize("n", [1, 2, 6])
@pytest.mark.parametrize("seed", range(4))
def test_the_three_claims_of_the_theorem(n, seed):
    result = run(convex(n, seed), gtol=1e-10)
    errors = np.linalg.norm(result.trace.x, axis=1)
    assert result.success and errors[-1] < 1e-9
    assert [step.length for step in result.trace[-2:]] == [1, 1]
    assert errors[-1] / errors[-2] < 1e-2


@pytest.mark.parametrize("delta", [0.05, 0.25, 0.45])
def test_every_step_passes_the_ratio_test(delta):
    f = problems.wood
    trace = run(f, delta=delta, gtol=1e-4).trace
    for old, new in pairwise(trace):
        ratio = (new.fun - old.fun) / (f.jac(old.x) @ (new.x - old.x))
        assert ratio >= delta and (new.length == 1 or ratio <= 1 - delta)


def test_the_difference_step_follows_the_previous_direction():
    f, r = convex(3, 0), 0.01
    trace = run(f, r=r, maxiter=4).trace
    for old, new in pairwise(trace[1:]):
        h = r * np.linalg.norm(old.direction)
        B = np.column_stack([(f.jac(old.x + h * u) - f.jac(old.x)) / h for u in np.eye(3)])
        assert B @ new.direction == pytest.approx(-f.jac(old.x))


def test_the_error_follows_the_fibonacci_recurrence():
    # For exp(x) − x, the third derivative over twice the second is ½ at the minimizer.
    e = run(lambda x: np.expm1(x) - x, 0.5, jac=np.expm1, r=1.0, gtol=1e-14).trace.x[:, 0]
    k = np.argmax(np.abs(e) < 1e-4)
    assert e[k + 1] == pytest.approx(e[k] * (e[k] + abs(e[k] - e[k - 1])) / 2, rel=0.02)


def test_a_quadratic_takes_one_gradient_step_and_one_newton_step():
    f = problems.random_quadratic([1, 4, 20, 100])
    result = run(f, r=0.1, gtol=1e-9)
    assert (result.nit, result.nfact, result.njev) == (2, 1, 3 + 4)
    assert [step.newton for step in result.trace[1:]] == [False, True]


def test_the_hessian_is_never_called():
    steps = mcopt.METHODS["goldstein-price"]
    f = problems.rosenbrock
    objective = mcopt.Objective(f.fun, f.x0, f.jac, f.hess)
    assert len(list(zip(range(10), steps(objective, f.x0.copy()), strict=False))) == 10
    assert objective.nhev == 0


@pytest.mark.parametrize(
    ("fun", "jac", "x0", "answer"),
    [
        (np.cos, lambda x: -np.sin(x), 0.1, np.pi),  # the Newton direction climbs
        (lambda x: np.maximum(x - 3, 0) ** 2 - x, lambda x: 2 * np.maximum(x - 3, 0) - 1, 0, 3.5),
    ],
)
def test_it_falls_back_on_the_gradient(fun, jac, x0, answer):
    result = run(fun, x0, jac=jac)
    assert not result.trace[2].newton
    assert result.success and result.x == pytest.approx([answer])


def test_the_difference_step_stays_above_rounding():
    f = problems.rosenbrock
    objective = mcopt.Objective(f.fun, f.x0, f.jac)
    objective(f.x0)  # the first value tells it the precision
    assert np.allclose(difference_matrix(objective, f.x0, 1e-30), f.hess(f.x0), rtol=1e-6)


def test_without_derivatives():
    result = run(problems.rosenbrock.fun, [-1.2, 1])
    assert result.success and result.x == pytest.approx([1, 1], abs=1e-5)


@pytest.mark.parametrize("sign", [1, -1])
def test_trials_and_probes_may_leave_the_domain(sign):
    result = run(lambda x: sign * x[0] - math.log(sign * x[0]), 30 * sign, r=0.5)
    assert result.success and result.x == pytest.approx([sign], abs=1e-5)


def test_a_large_constant_in_f_does_not_stop_the_whole_steps():
    f = convex(3, 1)
    assert run(lambda x: f(x) + 1e6, f.x0, jac=f.jac, gtol=1e-11).success


def test_a_saddle_is_reported():
    assert run(problems.hebden_saddle).status is mcopt.Status.SADDLE


@pytest.mark.parametrize(("name", "value"), [("r", 0), ("r", -1), ("delta", 0.5), ("delta", 0)])
def test_bad_options_are_named(name, value):
    with pytest.raises(ValueError, match=f"option {name} "):
        run(problems.rosenbrock, **{name: value})
