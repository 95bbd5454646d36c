"""Each step-size rule against its defining conditions, on rays through random functions."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from mcopt import Halt, Objective, problems
from mcopt.search import SEARCHES, Curve, Ray, armijo, cubic, exact, goldstein, quadratic, wolfe
from mcopt.search.interpolation import hermite_minimizer, parabola_minimizer, two_value_minimizer

SEARCHING = [name for name in SEARCHES if name != "unit"]


def line(fun, derivative, s=1.0):
    f = Objective(lambda x: fun(x[0]), [0.0], jac=lambda x: derivative(x[0]))
    return Ray(f, [0.0], [s])


@pytest.mark.parametrize("f", [problems.rosenbrock, problems.rosenbrock.fun])
def test_a_ray_takes_a_problem_or_a_plain_function(f):
    assert exact(Ray(f, [2, 0], [0, 1])) == pytest.approx(4)  # the valley's floor is x₂ = x₁²


def random_rays(count=60):
    rng = np.random.default_rng(1)
    for _ in range(count):
        problem = [problems.rosenbrock, problems.wood, problems.beale][rng.integers(3)]
        x, s = rng.normal(size=(2, problem.x0.size))
        s *= -np.sign(s @ problem.jac(x)) * 10.0 ** rng.integers(-4, 4)
        yield Ray(Objective(problem.fun, x, problem.jac), x, s)


@pytest.mark.parametrize("rule", [armijo, quadratic, cubic])
@pytest.mark.parametrize("c", [1e-4, 0.4])
def test_backtracking_stops_at_the_first_sufficient_decrease(rule, c):
    for ray in random_rays():
        t = rule(ray, c=c)
        accepted = [u for u, value in ray.trials.items() if value <= ray(0) + c * u * ray.slope(0)]
        assert accepted == [t]
        trials = np.array(list(ray.trials))
        assert np.all(trials[1:] <= trials[:-1] / 2) and np.all(trials[1:] >= trials[:-1] / 10)


@pytest.mark.parametrize("c", [0.05, 0.25, 0.45])
def test_goldstein_conditions(c):
    for ray in random_rays():
        t = goldstein(ray, c=c)
        assert c <= (ray(t) - ray(0)) / (t * ray.slope(0)) <= 1 - c


@pytest.mark.parametrize(("c1", "c2"), [(1e-4, 0.9), (1e-4, 0.01), (0.4, 0.5)])
def test_strong_wolfe_conditions(c1, c2):
    for ray in random_rays():
        t = wolfe(ray, c1=c1, c2=c2)
        assert ray(t) <= ray(0) + c1 * t * ray.slope(0)
        assert abs(ray.slope(t)) <= c2 * abs(ray.slope(0))


@pytest.mark.parametrize("speed", [1e-6, 1, 1e6])
def test_exact_finds_the_first_minimizer_not_the_lowest(speed):
    rng = np.random.default_rng(2)
    for _ in range(60):
        roots = np.cumsum(rng.uniform(0.3, 2, size=5))  # minimum, maximum, minimum, ...
        slope = Polynomial.fromroots(roots)
        assert exact(line(slope.integ(), slope, speed)) * speed == pytest.approx(roots[0], rel=1e-8)


def test_exact_starts_from_a_zero_slope_with_negative_curvature():
    assert exact(line(np.cos, lambda t: -np.sin(t))) == pytest.approx(np.pi, rel=1e-9)


def test_exact_follows_a_curve():
    f = Objective(lambda x: x[0], [1, 0], jac=lambda x: np.array([1.0, 0]))
    circle = Curve(
        f, lambda t: np.array([np.cos(t), np.sin(t)]), lambda t: np.array([-np.sin(t), np.cos(t)])
    )
    assert exact(circle) == pytest.approx(np.pi, rel=1e-9)


@pytest.mark.parametrize("name", SEARCHING)
def test_rules_stay_inside_the_domain(name):
    ray = line(lambda t: -t - np.log(2 - t) if t < 2 else np.nan, lambda t: 1 / (2 - t) - 1, 50)
    assert ray(SEARCHES[name](ray)) < ray(0)


@pytest.mark.parametrize("name", SEARCHING)
def test_rules_refuse_an_uphill_direction(name):
    with pytest.raises(Halt, match="uphill"):
        SEARCHES[name](line(np.exp, np.exp))


def test_interpolation_is_exact_on_polynomials():
    rng = np.random.default_rng(3)
    for _ in range(50):
        best, other, t, u = rng.uniform(0.2, 3, size=4)
        p = Polynomial.fromroots([best, best])
        assert parabola_minimizer(p(0), p.deriv()(0), t, p(t)) == pytest.approx(best)
        for slope in (Polynomial.fromroots([best, -other]), -Polynomial.fromroots([best, 3 + u])):
            q = slope.integ()
            assert two_value_minimizer(q(0), slope(0), t, q(t), u, q(u)) == pytest.approx(best)
            assert hermite_minimizer(t, q(t), slope(t), u, q(u), slope(u)) == pytest.approx(best)
    assert np.isnan(parabola_minimizer(0, -1, 1, -2))
    assert np.isnan(hermite_minimizer(0, 0, -1, 1, -2, -4))  # −t − t³ only falls
