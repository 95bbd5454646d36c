import numpy as np
import pytest

import mcopt
from mcopt import problems

BOTH = ["fletcher-reeves", "polak-ribiere"]


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("n", range(1, 9))
def test_a_quadratic_takes_n_conjugate_steps(method, n):
    for seed in range(5):
        rng = np.random.default_rng(seed)
        A = problems.random_quadratic(np.linspace(1, 30, n), seed).hess(np.zeros(n))
        b, x0 = rng.normal(size=(2, n))
        run = mcopt.minimize(problems.quadratic(A, b, x0), method=method, options={"gtol": 1e-8})
        assert run.success and run.nit == n
        assert run.x == pytest.approx(np.linalg.solve(A, b), abs=1e-8)
        S = np.array([s.direction / np.sqrt(s.direction @ A @ s.direction) for s in run.trace[1:]])
        assert np.allclose(S @ A @ S.T, np.eye(n), atol=1e-6)


def test_example_6_1():
    first, second = mcopt.minimize(problems.example_6_1, method="fletcher-reeves").trace[1:3]
    assert first.direction == pytest.approx([-4, -2])
    assert first.length == pytest.approx(0.27778, abs=1e-5)
    assert first.x == pytest.approx([-0.1111, 0.4444], abs=1e-4)
    assert second.direction / second.direction[0] == pytest.approx([1, -4])
    assert second.x == pytest.approx([0, 0], abs=1e-10)


def independent_fletcher_reeves(restart):
    """Rosenbrock's function is a quartic along a line, so its roots give exact searches."""
    x, jac, path = np.array([-1.2, 1]), problems.rosenbrock.jac, []
    g = jac(x)
    s = -g
    while np.linalg.norm(g) >= 1e-7:
        a, b = (np.polynomial.Polynomial([x[i], s[i] / np.linalg.norm(s)]) for i in (0, 1))
        slope = (100 * (b - a**2) ** 2 + (1 - a) ** 2).deriv()
        t = min(t.real for t in slope.roots() if abs(t.imag) < 1e-12 and t.real > 0)
        t -= slope(t) / slope.deriv()(t)
        x = np.array([a(t), b(t)])
        path.append(x)
        old, g = g, jac(x)
        s = -g if restart and len(path) % restart == 0 else -g + g @ g / (old @ old) * s
    return np.array(path)


@pytest.mark.parametrize(("restart", "iterations"), [(None, 29), (3, 29), (2, 34), (0, 67)])
def test_example_6_2_with_exact_searches(restart, iterations):
    options = {"restart": restart, "gtol": 1e-7}
    run = mcopt.minimize(problems.rosenbrock, method="fletcher-reeves", options=options)
    expected = independent_fletcher_reeves(3 if restart is None else restart)
    assert run.nit == len(expected) == iterations
    assert run.trace.x[1:] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("search", ["armijo", "quadratic", "cubic", "goldstein", "wolfe"])
def test_inexact_searches_still_get_descent_directions(method, search):
    f = problems.rosenbrock
    run = mcopt.minimize(f, method=method, options={"line_search": search, "gtol": 1e-5})
    assert run.success and run.x == pytest.approx([1, 1], abs=1e-4)
    pairs = zip(run.trace[:-1], run.trace[1:], strict=True)
    assert all(f.jac(old.x) @ new.direction < 0 for old, new in pairs)
