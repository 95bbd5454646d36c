"""dogleg, gqt and hebden, which share one loop."""

import numpy as np
import pytest
from numpy.linalg import norm

import mcopt
from mcopt import Status, problems

every_method = pytest.mark.parametrize("method", ["dogleg", "gqt", "hebden"])
second_order = pytest.mark.parametrize("method", ["gqt", "hebden"])


@every_method
@pytest.mark.parametrize("supplied", [(), ("jac",), ("jac", "hess")])
def test_rosenbrock_with_and_without_derivatives(method, supplied):
    P = problems.rosenbrock
    r = mcopt.minimize(P.fun, P.x0, method=method, **{name: getattr(P, name) for name in supplied})
    assert r.success
    assert r.x == pytest.approx([1, 1], abs=1e-5)


@every_method
@pytest.mark.parametrize("n", [1, 2, 12])
def test_a_convex_problem_ends_with_newton_steps_of_order_two(method, n):
    P = mcopt.Problem(
        lambda x: np.sum(np.exp(x) - x),
        np.expm1,
        lambda x: np.diag(np.exp(x)),
        np.linspace(3, 1, n),
    )
    r = mcopt.minimize(P, method=method)
    assert r.success
    errors = norm(r.trace.x, axis=1)
    assert mcopt.convergence_order(errors[errors > 1e-13]) == pytest.approx(2, abs=0.15)


@every_method
def test_the_first_radius_is_the_distance_to_the_cauchy_point(method):
    r = mcopt.minimize(problems.quadratic(np.diag([1, 3]), x0=[3, 1]), method=method)
    assert r.trace[1].radius == pytest.approx(norm([3, 3]) / 2)


@every_method
def test_the_record_of_ratios_and_rejections_is_true(method):
    P = problems.rosenbrock
    trace = mcopt.minimize(P, method=method, options={"gtol": 1e-3}).trace
    assert any(step.rejected for step in trace[1:])
    for old, new in zip(trace[:-1], trace[1:], strict=True):
        g, H = P.jac(old.x), P.hess(old.x)
        for trial in [*new.rejected, new.details]:
            p = trial["p"]
            ratio = (P(old.x + p) - old.fun) / (g @ p + p @ H @ p / 2)
            assert trial["ratio"] == pytest.approx(ratio)
            assert (ratio > 1e-4) == (trial is new.details)


@second_order
@pytest.mark.parametrize("angle", [*np.linspace(0, np.pi, 9), 1e-9, 1.0])
@pytest.mark.parametrize("x1", [0, 1e-18, 1e-9, 1, 30])
def test_a_rotated_saddle_is_left_from_its_ridge_and_from_itself(method, angle, x1):
    start = x1 * np.array([np.cos(angle), np.sin(angle)])
    r = mcopt.minimize(problems.rotated(problems.hebden_saddle, angle), start, method=method)
    assert r.success
    assert r.fun == pytest.approx(-0.5)


@second_order
@pytest.mark.parametrize(("n", "down"), [(3, 1), (5, 2), (5, 5), (12, 1), (12, 7)])
@pytest.mark.parametrize("distance", [0, 2])
def test_saddles_in_more_variables_and_away_from_the_origin(method, n, down, distance):
    rng = np.random.default_rng(n)
    Q, centre = np.linalg.qr(rng.normal(size=(n, n)))[0], rng.normal(size=n)
    mu = rng.uniform(0.1, 5, n) * np.where(np.arange(n) < down, -1, 1)
    P = mcopt.Problem(
        lambda x: 7 + mu @ (x - centre) ** 2 / 2 + np.sum((x - centre) ** 4) / 4,
        lambda x: mu * (x - centre) + (x - centre) ** 3,
        lambda x: np.diag(mu + 3 * (x - centre) ** 2),
        centre + distance * (mu > 0),
    )
    r = mcopt.minimize(problems.rotated(P, Q), method=method)
    assert r.success
    assert r.fun == pytest.approx(7 - np.sum(mu[:down] ** 2) / 4)


def test_dogleg_stops_at_the_saddle_and_says_so():
    assert mcopt.minimize(problems.hebden_saddle, method="dogleg").status is Status.SADDLE


@second_order
@pytest.mark.parametrize(
    ("formula", "x0", "least"),
    [
        ("(x1 - 1)**2 + (x2**2 - 4)**2", [0, 0], 0),
        ("cos(x1)", [0], -1),
        ("x1**4/4 - x1 + x2**4/4 - x2", [0, 0], -1.5),
        ("(x1 + 3*x2 - 1)**2", [0.3, 2], 0),
        ("x1**4 + x2**2", [1, 1], 0),
        ("exp(x1) - 2*x1", [100], 2 - 2 * np.log(2)),
    ],
)
def test_awkward_curvature(method, formula, x0, least):
    r = mcopt.minimize(mcopt.symbolic(formula, x0), method=method)
    assert r.success
    assert r.fun == pytest.approx(least, abs=1e-9)


@second_order
def test_beale_is_left_from_its_saddle(method):
    r = mcopt.minimize(problems.beale, [0, 1], method=method, options={"maxiter": 50})
    assert r.fun < problems.beale([0, 1]) - 5


@every_method
@pytest.mark.parametrize("outside", [np.nan, np.inf])
def test_a_trial_outside_the_domain_is_shortened(method, outside):
    r = mcopt.minimize(lambda x: x[0] - np.log(x[0]) if x[0] > 0 else outside, [30], method=method)
    assert r.success
    assert r.x == pytest.approx([1])


@every_method
@pytest.mark.parametrize(("factor", "offset"), [(1e-10, 0), (1e30, 0), (1, 1e8)])
def test_the_units_of_f_do_not_matter(method, factor, offset):
    P = problems.rosenbrock
    scaled = mcopt.Problem(
        lambda x: factor * P(x) + offset, lambda x: factor * P.jac(x), lambda x: factor * P.hess(x)
    )
    r = mcopt.minimize(scaled, P.x0, method=method)
    assert r.success
    assert r.x == pytest.approx([1, 1], abs=1e-6)


@every_method
def test_failures_are_named(method):
    wrong = mcopt.minimize(lambda x: x @ x, [1, 2], jac=lambda x: -2 * x, method=method)
    assert wrong.status is Status.BAD_GRADIENT
    assert not mcopt.minimize(mcopt.symbolic("x1 + x2**2", [0, 1]), method=method).success
    with pytest.raises(ValueError, match="radius"):
        mcopt.minimize(problems.rosenbrock, method=method, options={"radius": -1})


@every_method
def test_extreme_curvatures_end(method):
    P = problems.quadratic(np.diag([1e100, -1e-100]), x0=[1, 1])
    r = mcopt.minimize(P, method=method, options={"gtol": 0, "maxiter": 30})
    assert r.fun < 1e70
    assert r.nfact < 1000


def test_gqt_needs_one_decomposition_for_each_point():
    r = mcopt.minimize(problems.wood, method="gqt", options={"gtol": 1e-6})
    assert r.nfact == r.nit < r.nfev - 1
