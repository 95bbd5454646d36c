import numpy as np
import pytest
import scipy.linalg

import mcopt
from mcopt import problems
from mcopt.linalg.trust_steps import Model
from mcopt.methods.hebden_algorithm import balanced_multiple, cubic_fraction, simple_multiple


@pytest.mark.parametrize("gamma", [None, 1, 4 / 3, 2])
@pytest.mark.parametrize("name", ["hebden_saddle", "hebden_no_pivot", "wood"])
def test_the_reports_problems_are_solved_by_both_radius_rules(name, gamma):
    P = getattr(problems, name)
    r = mcopt.minimize(P, method="hebden", options={"gamma": gamma})
    assert r.success
    assert np.abs(r.x - np.array(P.minimizers)).max(axis=1).min() < 1e-7


def test_woods_function_costs_about_what_table_9_1_says():
    r = mcopt.minimize(problems.wood, method="hebden")  # printed: 40, 45 and 66
    assert abs(r.nit - 40) <= 3
    assert r.nfev <= 55
    assert r.nit <= r.nfact <= 80


def test_no_eigenvalue_is_computed(monkeypatch):
    for module in (np.linalg, scipy.linalg):
        for name in ("eig", "eigh", "eigvals", "eigvalsh", "svd"):
            monkeypatch.delattr(module, name)
    assert mcopt.minimize(problems.hebden_saddle, method="hebden").fun == pytest.approx(-0.5)


def test_gamma_below_one_is_refused():
    with pytest.raises(ValueError, match="gamma"):
        mcopt.minimize(problems.wood, method="hebden", options={"gamma": 0.5})


def test_the_simple_rule():
    ratios = [0.3, 0.74, 0.76, 0.97, 0.98, 1.02, 1.03, 5]
    assert [simple_multiple(ratio) for ratio in ratios] == [1, 1, 2, 2, 4, 4, 2, 2]


def steps(ratios):
    """Steps p = 1 in one variable: the model, its slope -b and curvature a, and a ratio."""
    rng = np.random.default_rng(0)
    for _ in range(100):
        b = rng.choice([0, 1, 3])
        a = b - rng.uniform(0, 4)
        yield Model([-b], [[a]]), b, a, rng.uniform(*ratios)


def test_the_cubic_rule_minimizes_the_fitted_cubic():
    t = np.linspace(0.1, 0.5, 4001)
    for model, b, a, ratio in steps((-30, 0.25)):
        cubic = -b * t + a * t**2 / 2 + (1 - ratio) * (b - a / 2) * t**3
        assert cubic_fraction(model, np.ones(1), ratio) == pytest.approx(
            t[cubic.argmin()], abs=1e-4
        )
    assert cubic_fraction(model, np.ones(1), -np.inf) == 0.1


@pytest.mark.parametrize("gamma", [1, 2])
def test_the_balanced_rule_solves_equation_8_5(gamma):
    for model, b, a, ratio in steps((0.25, 0.85)):
        alpha = balanced_multiple(model, np.ones(1), ratio, gamma)
        t = min(alpha, b / a) if a > 0 else alpha
        error = alpha**3 * (1 - ratio) * (b - a / 2)
        assert gamma * error == pytest.approx(b * t - a * t**2 / 2)
    assert balanced_multiple(model, np.ones(1), 1.0, gamma) == 10
