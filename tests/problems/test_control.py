import numpy as np
import pytest
from scipy.integrate import solve_ivp

import mcopt
from mcopt.problems import control, rendezvous


def printed_matrix(t):
    c, s, zero = np.cos(t), np.sin(t), 0 * t
    return np.array(
        [
            [-4 * s + 3 * t, 2 * (1 - c), zero],
            [4 * c - 3, -2 * s, zero],
            [2 * (c - 1), -s, zero],
            [2 * s, c, zero],
            [zero, zero, -s],
            [zero, zero, c],
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_value_and_gradient_match_the_papers_formulas_on_a_fine_grid(seed):
    x = control.SOLUTION + 0.1 * np.random.default_rng(seed).normal(size=6)
    step = control.DURATION / 100_000
    R = printed_matrix(step * (np.arange(100_000) + 0.5))
    q = np.einsum("i,ijt->jt", x, R)
    size = np.linalg.norm(q, axis=0)
    effect = step * np.einsum("ijt,jt->i", R, q * (size > 1) / size)
    fuel = step * np.sum(size > 1)
    assert rendezvous(x) == pytest.approx(x @ (effect - control.TARGET) - fuel, abs=1e-8)
    assert rendezvous.jac(x) == pytest.approx(effect - control.TARGET, abs=2e-3)


@pytest.mark.parametrize("height", [1.000001, 1.5, 30])
def test_short_and_long_burns_against_a_closed_form(height):
    x = np.array([0, 0, 0, 0, height, 0])  # ‖q‖ = height |sin τ|
    a = np.arcsin(1 / height)
    assert control.switching_times(x) == pytest.approx([a, np.pi - a, np.pi + a, 2 * np.pi - a])
    integral = 4 * height * np.cos(a) - 2 * (np.pi - 2 * a)
    assert rendezvous(x) + control.TARGET @ x == pytest.approx(integral, rel=1e-12, abs=1e-13)


def test_the_best_thrust_brings_an_orbiting_craft_to_rest_at_the_origin():
    def motion(t, z, on):
        q = control.SOLUTION @ printed_matrix(t)
        u = on * q / np.linalg.norm(q)
        return [z[1], 2 * z[3] + u[0], z[3], 3 * z[2] - 2 * z[1] + u[1], z[5], u[2] - z[4]]

    z, knots = -control.TARGET, [0, *control.switching_times(control.SOLUTION), control.DURATION]
    for k in range(5):  # three burns, with a coast after the first and the second
        z = solve_ivp(motion, knots[k : k + 2], z, args=(k % 2 == 0,), rtol=1e-10, atol=1e-10)
        z = z.y[:, -1]
    assert np.abs(z).max() < 1e-7


@pytest.mark.parametrize("method", ["goldstein-price", "dfp"])
def test_the_papers_methods_solve_it(method):
    result = mcopt.minimize(rendezvous, method=method)
    assert result.success and result.x == pytest.approx(control.SOLUTION, abs=1e-7)
