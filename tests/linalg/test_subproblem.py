"""The trust-region step against all of its defining conditions, regime by regime."""

import numpy as np
import pytest
from numpy.linalg import norm
from scipy import sparse

from mcopt.linalg.definiteness import kind_of, scaled, shifted_solver
from mcopt.linalg.subproblem import model_step

REGIMES = ["definite", "indefinite", "singular", "hard", "nearly hard", "zero gradient", "linear"]
forms = pytest.mark.parametrize("form", [np.asarray, sparse.csc_array])


def cases(regime, count=25):
    rng = np.random.default_rng(REGIMES.index(regime))
    for _ in range(count):
        n = rng.integers(1, 8)
        V = np.linalg.qr(rng.normal(size=(n, n)))[0]
        mu, c = np.sort(10 ** rng.uniform(-2, 2, n)), rng.normal(size=n)
        mu[0] *= {"definite": 1, "singular": 0}.get(regime, -1)
        c[0] *= {"hard": 0, "nearly hard": 1e-9}.get(regime, 1)
        mu, c = mu * (regime != "linear"), c * (regime != "zero gradient")
        H = V * mu @ V.T
        yield V @ c, (H + H.T) / 2, 10 ** rng.uniform(-2, 2), rng.choice([0, 1e-3, 1e3])


def lower_bound(g, H, radius):
    """The dual problem's value: no step within the radius takes the model lower."""
    mu, V = np.linalg.eigh(H)
    shifts = max(0, -mu[0]) + np.logspace(-12, 5, 4000)
    return np.max(-((V.T @ g) ** 2 / (mu + shifts[:, None])).sum(1) - shifts * radius**2) / 2


@forms
@pytest.mark.parametrize("regime", REGIMES)
def test_the_optimality_conditions_hold(regime, form):
    for g, H, radius, guess in cases(regime, 25 if form is np.asarray else 4):
        p, shift, solve = model_step(g, form(H), radius, guess, tol=1e-8)
        A = H + shift * np.eye(len(g))
        assert shift >= 0 and np.linalg.eigvalsh(A)[0] >= -1e-12
        assert norm(A @ p + g) <= 1e-4 * (norm(g) + norm(H) * radius)
        assert norm(p) <= radius * (1 + 1e-8)
        assert shift == 0 or norm(p) == pytest.approx(radius, rel=1e-7)
        assert A @ solve(A @ p) == pytest.approx(A @ p, abs=1e-8 * (1 + norm(A) * radius))


@pytest.mark.parametrize("regime", REGIMES)
def test_the_default_tolerance_gets_most_of_the_best_decrease(regime):
    for g, H, radius, guess in cases(regime):
        p = model_step(g, H, radius, guess).p
        assert norm(p) <= 1.1 * radius
        assert g @ p + p @ H @ p / 2 <= 0.8 * lower_bound(g, H, radius)


@pytest.mark.parametrize("H", [np.zeros((2, 2)), np.eye(2), np.ones((2, 2))])
def test_a_minimum_of_the_model_gives_no_decrease(H):
    p = model_step(np.zeros(2), H, 1.0).p
    assert p @ H @ p == pytest.approx(0, abs=1e-14)


@forms
def test_elimination_tells_definite_from_indefinite(form):
    for g, H, _, _ in cases("indefinite", 10):
        least = np.linalg.eigvalsh(H)[0]
        assert shifted_solver(form(H), -0.99 * least) is None
        p = shifted_solver(form(H), -1.01 * least)(g)
        assert (H - 1.01 * least * np.eye(len(g))) @ p == pytest.approx(g)
        assert kind_of(form(H)) == ("saddle" if len(g) > 1 else "maximum")
        assert scaled(form(H), g) @ p == pytest.approx(g * (H @ (g * p)))
    assert shifted_solver(form([[0.0, 1], [1, 0]]), 0) is None
