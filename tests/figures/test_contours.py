import math

import numpy as np
import pytest

from mcopt.figures.contours import level_sets
from mcopt.figures.geometry import SIDE, Axis, unpack

X, Y = Axis(-2, 2), Axis(-1, 3)


def vertices(f, level):
    (rings,) = level_sets(f, X, Y, (level,))
    return np.vstack([unpack(ring) for ring in rings]) / SIDE * 4 + (-2, -1)


def distance(x):
    return np.hypot(x[0] - 0.5, x[1] - 1)


@pytest.mark.parametrize(
    ("f", "level"),
    [
        (lambda x: distance(x) ** 2, 1),
        (lambda x: np.exp(distance(x) ** 2), math.e),
        (distance, 1),
        (lambda x: distance(x) if distance(x) < 1.3 else np.inf, 1),
        (lambda x: -math.log(2 - distance(x)), 0),
        (lambda x: -(float(2 - distance(x)) ** 0.5), -1),
    ],
    ids=["polynomial", "steep", "kink", "infinite", "math-domain", "complex"],
)
def test_the_contour_is_the_unit_circle(f, level):
    points = vertices(f, level)
    assert len(points) > 20
    assert distance(points.T) == pytest.approx(1, abs=0.003)


def test_a_quadratic_costs_few_values_and_fewer_the_second_time():
    calls = []
    for limit in (400, 100):
        calls.clear()
        level_sets(lambda x: calls.append(x) or 1.234 * x @ x, X, Y, 8)
        assert 0 < len(calls) < limit


def test_the_cache_notices_that_a_function_has_changed():
    scale = [1.0]

    def f(x):
        return scale[0] * distance(x)

    vertices(f, 1)
    scale[0] = 2.0
    assert distance(vertices(f, 1).T) == pytest.approx(0.5, abs=0.003)


def test_a_function_that_is_nowhere_finite_has_no_contours():
    assert level_sets(lambda x: np.nan, X, Y, 8) == []


def test_mistakes_in_the_function_are_raised():
    with pytest.raises(IndexError):
        level_sets(lambda x: x[2], X, Y, 8)
    with pytest.raises(ValueError, match="matmul"):
        level_sets(lambda x: x @ np.ones(3), X, Y, 8)
    with pytest.raises(ValueError, match="one number"):
        level_sets(lambda x: x, X, Y, 8)
