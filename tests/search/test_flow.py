import numpy as np
import pytest

import mcopt
from mcopt.linalg.spectral import spectrum
from mcopt.search import GradientPath, gradient_flow


def model_path(problem, x):
    f = mcopt.Objective(problem.fun, x, problem.jac, problem.hess)
    return GradientPath(f, f.x0, *spectrum(f.hessian(x)), -f.gradient(x))


def test_flow_on_mccormicks_function_matches_its_closed_form():
    t = np.linspace(0, 12, 25)
    shift = np.arctanh(np.tan(0.25) / 3**0.5)
    total = 2 * np.arctan(3**0.5 * np.tanh(shift - 3**0.5 * t / 2))
    difference = 1 - 1.5 * np.exp(-4 * t)
    x = gradient_flow(mcopt.problems.mccormick.jac, [0, 0.5], t)
    assert np.allclose(x @ [[1, 1], [1, -1]], np.c_[total, difference], atol=1e-7)


@pytest.mark.parametrize("mu", [[1, 3, 50], [-1, 0, 2], [0, 0, 0]])
def test_path_is_the_flow_of_a_quadratic(mu):
    rng = np.random.default_rng(1)
    Q, b, x = np.linalg.qr(rng.normal(size=(3, 3)))[0], rng.normal(size=3), rng.normal(size=3)
    A = Q * mu @ Q.T
    problem = mcopt.Problem(lambda x: x @ A @ x / 2 - b @ x, lambda x: A @ x - b, lambda x: A)
    path, times = model_path(problem, x), [0, 0.1, 1, 2]
    assert np.allclose([path.point(t) for t in times], gradient_flow(problem.jac, x, times))
    for t in times:
        assert np.allclose(path.velocity(t), -problem.jac(path.point(t)))
    assert path.bend == pytest.approx(2 * (A @ x - b) @ A @ (A @ x - b))


def test_path_ends_at_the_newton_point():
    problem, x = mcopt.problems.rosenbrock, np.array([-1.2, 1])
    newton = x - np.linalg.solve(problem.hess(x), problem.jac(x))
    assert np.allclose(model_path(problem, x).point(1e9), newton)


@pytest.mark.parametrize("start", [1e-2, 1e-6, 1e-12])
def test_a_runaway_path_stops_in_the_first_valley(start):
    path = model_path(mcopt.symbolic("cos(x1)"), [start])
    assert path.point(path.first_minimizer()) == pytest.approx(np.pi)


def test_flow_at_time_zero_is_the_start():
    assert gradient_flow(lambda x: x, [1, 2], 0).tolist() == [[1, 2]]


@pytest.mark.parametrize("times", [[1, 0], [-1, 1], [0, np.inf]])
def test_flow_refuses_senseless_times(times):
    with pytest.raises(ValueError, match="times"):
        gradient_flow(lambda x: x, [1], times)


def test_flow_that_blows_up_says_so():
    with pytest.raises(ValueError, match="flow"):
        gradient_flow(lambda x: -(x**3), [1], [0, 1])
