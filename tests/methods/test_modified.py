import numpy as np
import pytest

import mcopt
from mcopt import Status, problems

ESCAPING = ["gill-murray", "fiacco-mccormick"]
METHODS = ["marquardt", "gershgorin", "greenstadt", "matthews-davies", *ESCAPING]
every = pytest.mark.parametrize("method", METHODS)
escaping = pytest.mark.parametrize("method", ESCAPING)
tolerances = pytest.mark.parametrize("gtol", [None, 1e-2, 0.5])


def wells(n, k):
    """A saddle at 0 with k directions of negative curvature, and a start on its ridge."""
    a = np.append(-np.linspace(1, 2, k), np.linspace(1, 3, n - k))
    return mcopt.Problem(
        lambda x: a @ x**2 + (x**4).sum() / 2,
        lambda x: 2 * a * x + 2 * x**3,
        lambda x: np.diag(2 * a + 6 * x**2),
        np.maximum(a, 0),
    )


def assert_leaves(f, method, gtol):
    for x0 in (f.x0, 0 * f.x0):
        run = mcopt.minimize(f, x0, method=method, tol=gtol)
        assert run.success and run.fun < 0 < np.linalg.eigvalsh(f.hess(run.x))[0]


@every
@pytest.mark.parametrize("f", [problems.rosenbrock, problems.wood, problems.mccormick])
def test_classic_problems_are_solved_by_descent(method, f):
    run = mcopt.minimize(f, method=method)
    assert run.success and run.x == pytest.approx(f.minimizers[0], abs=1e-6)
    assert np.diff(run.trace.fun).max() < 1e-14


@every
@pytest.mark.parametrize("n", [1, 2, 6])
@pytest.mark.parametrize("given", [0, 1, 2])
def test_a_convex_problem_with_and_without_derivatives(method, n, given):
    b = np.arange(1.0, n + 1)
    derivatives = [("jac", lambda x: np.exp(x) - b), ("hess", lambda x: np.diag(np.exp(x)))]
    run = mcopt.minimize(
        lambda x: np.exp(x).sum() - b @ x, np.ones(n), method=method, **dict(derivatives[:given])
    )
    assert run.success and run.x == pytest.approx(np.log(b), abs=1e-6)


@pytest.mark.parametrize("method", METHODS[1:])
def test_near_a_minimizer_the_steps_are_newtons_and_of_order_two(method):
    f = mcopt.symbolic("exp(x1) - x1 + exp(x1 + x2) - x1 - x2", [1, 0])
    run = mcopt.minimize(f, method=method, options={"line_search": "armijo"})
    assert run.trace.x[:5] == pytest.approx(mcopt.minimize(f, method="newton").trace.x[:5])
    assert mcopt.convergence_order(run, [0, 0]) == pytest.approx(2, abs=0.15)


def test_example_6_5():
    f = problems.rosenbrock
    run = mcopt.minimize(f, method="marquardt", tol=1e-4)
    assert run.nit == 16
    assert [step.shift for step in run.trace[1:]] == [1000 / 2**k for k in range(16)]
    assert np.array([[2330, 480], [480, 1200]]) @ run.trace[1].direction == pytest.approx(
        [215.6, 88]
    )


@pytest.mark.parametrize(
    ("method", "reason"), [("greenstadt", "eigenvalues hides"), ("matthews-davies", "pivots")]
)
def test_two_methods_stop_at_hebdens_saddle_and_say_why(method, reason):
    run = mcopt.minimize(problems.hebden_saddle, method=method)
    assert run.status is Status.SADDLE and reason in run.message
    assert run.trace[1].direction == pytest.approx([-1, 0]) and run.x == pytest.approx([0, 0])


@every
def test_only_fiacco_and_mccormick_fail_on_hebdens_second_example(method):
    run = mcopt.minimize(problems.hebden_no_pivot, method=method)
    if method == "fiacco-mccormick":
        assert run.status is Status.BREAKDOWN and run.nit == 0 and "no LDLᵀ" in run.message
    else:
        assert run.success and run.x == pytest.approx(problems.hebden_no_pivot.minimizers[0])


@escaping
@tolerances
def test_a_saddle_in_the_plane_is_left_at_every_angle(method, gtol):
    for degrees in [*range(0, 180, 15), 44.999, 45.001]:
        f = problems.rotated(problems.hebden_saddle, np.radians(degrees))
        if method == "fiacco-mccormick" and degrees in (45, 135):  # the diagonal of H is zero
            assert "no LDLᵀ" in mcopt.minimize(f, method=method, tol=gtol).message
        else:
            assert_leaves(f, method, gtol)


@escaping
@tolerances
@pytest.mark.parametrize(("n", "k"), [(1, 1), (3, 1), (5, 2), (10, 5)])
def test_rotated_saddles_are_left_in_any_dimension(method, gtol, n, k):
    for seed in range(3):
        Q = np.linalg.qr(np.random.default_rng(seed).normal(size=(n, n)))[0]
        assert_leaves(problems.rotated(wells(n, k), Q), method, gtol)


@escaping
@tolerances
def test_a_chain_of_saddles_is_followed_to_its_end(method, gtol):
    assert_leaves(wells(10, 10), method, gtol)  # an escape along one axis ends at the next saddle


@escaping
@pytest.mark.parametrize("line_search", ["exact", "armijo", "goldstein", "wolfe"])
def test_the_hard_case_is_solved_under_any_line_search(method, line_search):
    f = mcopt.symbolic("(x1 - 1)**2 + (x2**2 - 4)**2", [0, 0])
    run = mcopt.minimize(f, method=method, options={"line_search": line_search})
    assert run.success and abs(run.x) == pytest.approx([1, 2])
    assert any(step.escape for step in run.trace[1:])


@every
def test_a_start_at_a_maximum_is_left_or_named(method):
    run = mcopt.minimize(mcopt.symbolic("cos(x1)"), [0], method=method)
    assert run.fun == pytest.approx(-1) if method in ESCAPING else run.status is Status.MAXIMUM


@every
def test_a_zero_hessian_stops_only_greenstadt(method):
    run = mcopt.minimize(mcopt.symbolic("x1**4/4 - x1 + x2**4/4 - x2"), [0, 0], method=method)
    if method == "greenstadt":
        assert not run.success and "zero eigenvalue" in run.message
    else:
        assert run.success and run.x == pytest.approx([1, 1])


@every
def test_a_domain_an_unbounded_function_and_extreme_curvatures(method):
    run = mcopt.minimize(mcopt.symbolic("x1 - log(x1)"), [30], method=method)
    assert run.success and run.x == pytest.approx([1])
    for diagonal in ([1, -2], [1e100, -1e-100]):
        f = problems.quadratic(np.diag(diagonal))
        run = mcopt.minimize(f, method=method, options={"gtol": 0, "maxiter": 50})
        assert not run.success


@pytest.mark.parametrize(
    ("method", "option"),
    [("marquardt", "shift"), ("gershgorin", "margin"), ("gill-murray", "switch")],
)
def test_a_negative_option_is_refused(method, option):
    with pytest.raises(ValueError, match=option):
        mcopt.minimize(problems.rosenbrock, method=method, options={option: -1})
