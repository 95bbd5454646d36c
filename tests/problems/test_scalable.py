"""The problems of any size."""

import numpy as np
import pytest
from scipy import optimize

import mcopt
from mcopt.problems import chained_rosenbrock, extended_rosenbrock

X = np.random.default_rng(0).normal(size=6)


def test_values_agree_with_scipys_rosenbrock():
    assert chained_rosenbrock(6)(X) == pytest.approx(optimize.rosen(X))
    assert extended_rosenbrock(6)(X) == pytest.approx(sum(map(optimize.rosen, X.reshape(3, 2))))


@pytest.mark.parametrize("make", [chained_rosenbrock, extended_rosenbrock])
@pytest.mark.parametrize("sparse", [False, True])
def test_derivatives_agree_with_differences(make, sparse):
    assert mcopt.check_derivatives(make(6, sparse), X)


@pytest.mark.parametrize(("make", "n"), [(chained_rosenbrock, 1), (extended_rosenbrock, 3)])
def test_an_impossible_size_is_named(make, n):
    with pytest.raises(ValueError, match="n must"):
        make(n)
