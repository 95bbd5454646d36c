import numpy as np
import pytest

import mcopt
from mcopt.problems import rosenbrock


def residuals(x):
    return [10 * (x[1] - x[0] ** 2), 1 - x[0]]


@pytest.mark.parametrize("jac", [None, lambda x: [[-20 * x[0], 10], [-1, 0]]])
def test_rosenbrock_is_a_sum_of_squares(jac):
    f, x = mcopt.least_squares(residuals, jac=jac), [0.4, -0.9]
    for part in ("fun", "jac", "hess"):
        assert getattr(f, part)(x) == pytest.approx(getattr(rosenbrock, part)(x), rel=1e-5)


def test_a_linear_fit_agrees_with_lstsq():
    data = np.random.default_rng(0).normal(size=(20, 4))
    A, y = data[:, :3], data[:, 3]
    result = mcopt.minimize(mcopt.least_squares(lambda p, y: A @ p - y, np.zeros(3), args=(y,)))
    assert result.success and result.x == pytest.approx(np.linalg.lstsq(A, y)[0], abs=1e-8)


def test_a_jacobian_of_the_wrong_shape_is_named():
    with pytest.raises(ValueError, match="jac must return shape"):
        mcopt.minimize(mcopt.least_squares(residuals, [0, 0], jac=lambda x: [1, 2]))
