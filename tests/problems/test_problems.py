import numpy as np
import pytest
from scipy.optimize import approx_fprime

import mcopt
from mcopt import problems

FIXED = {name: p for name, p in vars(problems).items() if isinstance(p, mcopt.Problem)}
ALL = FIXED | {
    "rotated": problems.rotated(problems.hebden_saddle, 0.7),
    "quadratic": problems.quadratic([[3, 1], [1, 2]], [1, -1]),
    "random": problems.random_quadratic([1, 3, 9]),
}


@pytest.mark.parametrize("name", ALL)
def test_derivatives_match_differences(name):
    p, rng = ALL[name], np.random.default_rng(0)
    for x in p.x0 + 0.3 * rng.normal(size=(3, p.x0.size)):
        for function, derivative in ((p.fun, p.jac(x)), (p.jac, p.hess(x))):
            estimate = (approx_fprime(x, function, 1e-5) + approx_fprime(x, function, -1e-5)) / 2
            assert derivative == pytest.approx(estimate, abs=1e-6 * np.abs(derivative).max())


@pytest.mark.parametrize("name", ALL)
def test_listed_minimizers_are_minimizers(name):
    p = ALL[name]
    assert p.minimizers
    for x in p.minimizers:
        assert np.abs(p.jac(x)).max() < 1e-8
        assert np.linalg.eigvalsh(p.hess(x))[0] > 0


@pytest.mark.parametrize(
    ("name", "value"),
    [("rosenbrock", 24.2), ("wood", 19192), ("scaled_rosenbrock", 0.242), ("example_6_4", 6)],
)
def test_starting_values_are_those_in_the_sources(name, value):
    assert FIXED[name](FIXED[name].x0) == pytest.approx(value)


def test_a_start_cannot_be_changed_by_accident():
    with pytest.raises(ValueError, match="read-only"):
        problems.rosenbrock.x0[0] = 0


def test_an_unsymmetric_quadratic_is_refused():
    with pytest.raises(ValueError, match="symmetric"):
        problems.quadratic([[1, 2], [0, 1]])


def test_a_singular_quadratic_lists_no_minimizer():
    """Rounding lets some of these through a Cholesky factorization."""
    for seed in range(20):
        assert not problems.random_quadratic([0, 1, 2], seed=seed).minimizers
        assert problems.random_quadratic([1e-10, 1, 2], seed=seed).minimizers
