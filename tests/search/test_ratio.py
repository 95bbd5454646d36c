import numpy as np
import pytest

import mcopt
from mcopt.search import Ray
from mcopt.search.ratio import ratio_test


@pytest.mark.parametrize("c", [0.01, 0.25, 0.49])
def test_the_step_is_whole_if_it_can_be_and_in_the_band_if_not(c):
    p, rng, shortened = mcopt.problems.rosenbrock, np.random.default_rng(0), 0
    for x in rng.uniform(-2, 2, size=(60, 2)):
        g = p.jac(x)
        s = -g * 10 ** rng.uniform(-5, 0)
        t = ratio_test(Ray(mcopt.Objective(p.fun, x, p.jac), x, s), c=c)
        if p(x + s) - p(x) <= c * g @ s:
            assert t == 1
        else:
            shortened += 1
            assert 0 < t < 1 and c <= (p(x + t * s) - p(x)) / (t * g @ s) <= 1 - c
    assert 10 < shortened < 50
