import numpy as np
import pytest

import mcopt
from mcopt import Status, problems

both = pytest.mark.parametrize("method", ["newton", "damped-newton"])


@both
def test_example_6_3_takes_one_step(method):
    run = mcopt.minimize(problems.example_6_3, method=method, tol=1e-10)
    assert run.success and run.nit == run.nfact == 1
    assert run.trace[1].direction == pytest.approx([-1, -1])


def test_example_6_4():
    printed = [
        (1, 1, 6),
        (1, -0.5, 1.5),
        (1.391304, -0.695652, 4.09e-1),
        (1.745944, -0.948798, 6.49e-2),
        (1.986278, -1.048208, 2.53e-3),
        (1.998734, -1.000170, 1.63e-6),
        (1.9999996, -1.000002, 2.75e-12),  # our copy has lost a 9 from the first entry
    ]
    trace = mcopt.minimize(problems.example_6_4, method="newton").trace
    assert trace.x[:7] == pytest.approx(np.array(printed)[:, :2], abs=6e-7)
    assert trace.fun[:7] == pytest.approx(np.array(printed)[:, 2], rel=3e-3, abs=0)


@both
def test_the_order_is_two_and_falls_to_one_at_a_singular_minimizer(method):
    run = mcopt.minimize(mcopt.symbolic("exp(x1) - x1"), [1], method=method)
    assert mcopt.convergence_order(run, [0]) == pytest.approx(2, abs=0.1)
    run = mcopt.minimize(mcopt.symbolic("x1**4"), [1], method=method)
    assert run.trace.x[:20, 0] == pytest.approx((2 / 3) ** np.arange(20))


@both
def test_the_iterates_are_affine_invariant(method):
    f, S, c = problems.rosenbrock, np.array([[3, 1], [-0.5, 0.2]]), np.array([1, -2])
    moved = mcopt.Problem(
        lambda z: f(S @ z + c),
        lambda z: S.T @ f.jac(S @ z + c),
        lambda z: S.T @ f.hess(S @ z + c) @ S,
        np.linalg.solve(S, f.x0 - c),
    )
    x, z = (mcopt.minimize(p, method=method).trace.x[:6] for p in (f, moved))
    assert z @ S.T + c == pytest.approx(x, abs=1e-6)


@both
@pytest.mark.parametrize("n", [1, 2, 6])
@pytest.mark.parametrize("given", [0, 1, 2])
def test_a_convex_problem_with_and_without_derivatives(method, n, given):
    b = np.arange(1.0, n + 1)
    derivatives = [("jac", lambda x: np.exp(x) - b), ("hess", lambda x: np.diag(np.exp(x)))]
    run = mcopt.minimize(
        lambda x: np.exp(x).sum() - b @ x, np.ones(n), method=method, **dict(derivatives[:given])
    )
    assert run.success and run.x == pytest.approx(np.log(b), abs=1e-6)


@pytest.mark.parametrize(
    ("formula", "x0", "minimizer"), [("sqrt(1 + x1**2)", 1.5, 0), ("x1 - log(x1)", 30, 1)]
)
def test_damping_cures_overshooting(formula, x0, minimizer):
    f = mcopt.symbolic(formula, [x0])
    assert not mcopt.minimize(f, method="newton").success
    run = mcopt.minimize(f, method="damped-newton")
    assert run.success and run.x == pytest.approx([minimizer], abs=1e-7)
    assert run.trace[1].length < 1 == run.trace[-1].length


@both
def test_a_singular_hessian_and_a_saddle_are_reported(method):
    run = mcopt.minimize(mcopt.symbolic("x1**4/4 - x1"), [0], method=method)
    assert not run.success and "singular" in run.message
    assert mcopt.minimize(problems.hebden_saddle, method=method).status is Status.SADDLE


def test_near_a_maximum_newton_climbs_and_damped_newton_refuses():
    f = mcopt.symbolic("cos(x1)", [0.5])
    assert mcopt.minimize(f, method="newton").status is Status.MAXIMUM
    run = mcopt.minimize(f, method="damped-newton")
    assert run.nit == 0 and not run.success and "uphill" in run.message
