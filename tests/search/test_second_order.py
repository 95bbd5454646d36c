import numpy as np
import pytest

import mcopt
from mcopt.linalg.spectral import descent_pair, spectrum
from mcopt.search import Parabola, curved_armijo, two_sided


def objective(problem, x):
    return mcopt.Objective(problem.fun, x, problem.jac, problem.hess)


@pytest.fixture(params=range(12))
def pair(request):
    x = np.random.default_rng(request.param).uniform(-0.7, 0.7, 2) * (request.param > 0)
    f = objective(mcopt.problems.rotated(mcopt.problems.hebden_saddle, 0.4), x)
    return f, x, *descent_pair(*spectrum(f.hessian(x)), f.gradient(x), 1e-8)


@pytest.mark.parametrize("first", [1e-5, 1, 1e5])
@pytest.mark.parametrize(("c", "beta"), [(0.1, 0.5), (0.8, 0.9), (1e-4, 0.1)])
def test_two_sided_step_passes_and_the_next_fails(pair, first, c, beta):
    f, x, s, d = pair
    g, H = f.gradient(x), f.hessian(x)

    def passes(t):
        promise = t * g @ d + t * t / 2 * min(0, d @ H @ d + 2 * g @ s)
        return f(x + t * t * s + t * d) <= f(x) + c * promise

    t = two_sided(Parabola(f, x, s, d), first, c=c, beta=beta)
    assert passes(t)
    assert not passes(t / beta)
    power = np.log(t / first) / np.log(beta)
    assert power == pytest.approx(round(power), abs=1e-9)


@pytest.mark.parametrize("c", [1e-4, 0.5, 0.95])
def test_curved_armijo_takes_the_first_power_of_two_that_passes(pair, c):
    f, x, s, d = pair
    promise = f.gradient(x) @ s + d @ f.hessian(x) @ d / 2
    steps = 0.5 ** np.arange(40)
    passing = [t for t in steps if f(x + t * s + t**0.5 * d) - f(x) <= c * t * promise]
    assert curved_armijo(f, x, s, d, c=c) == passing[0]


def line(fun, slope, s, d):
    f = mcopt.Objective(fun, [1], lambda x: slope, lambda x: 0)
    return Parabola(f, f.x0, np.array([s]), np.array([d]))


def test_two_sided_stays_inside_the_domain():
    assert two_sided(line(lambda x: -x[0] if x[0] < 20 else np.inf, -1, 0, 1)) == 16


@pytest.mark.parametrize(("slope", "words"), [(1, "uphill"), (0, "no acceptable"), (-1, "no acc")])
def test_two_sided_halts_when_there_is_no_step(slope, words):
    with pytest.raises(mcopt.Halt, match=words):
        two_sided(line(lambda x: (x[0] - 1) ** 2, slope, 0, 1))


def test_two_sided_keeps_newtons_step_when_values_are_lost_in_rounding():
    f = objective(mcopt.symbolic("x1**2 + 1"), [1e-12])
    assert two_sided(Parabola(f, f.x0, -f.x0, np.zeros(1))) == 1
