import numpy as np
import pytest
from scipy.linalg import expm

from mcopt.search import check_curve

X, H = np.array([3.0, -2.0]), np.array([[2.0, 1.0], [1.0, -3.0]])


def along(p):
    return lambda x, g, H: p


@pytest.mark.parametrize("size", [1e-9, 1, 1e6])
def test_derivatives_on_a_parabola(size):
    g, s, d = np.array([1, 2]), size * np.array([-1, 0.3]), size * np.array([0.2, -1])
    check = check_curve(along(lambda t: t * t * s + t * d), X, g, H)
    assert check
    assert (check.slope, check.bend) == pytest.approx(
        (g @ d, d @ H @ d + 2 * g @ s), rel=1e-9, abs=0
    )


@pytest.mark.parametrize("size", [0.1, 1, 1e5])
def test_derivatives_on_the_gradient_path(size):
    def flow(x, g, H):
        return lambda t: np.linalg.solve(H, expm(-t * H) @ g - g)

    g, A = np.array([1.0, 2.0]), size * H
    check = check_curve(flow, X, g, A)
    assert (check.slope, check.bend) == pytest.approx((-g @ g, 2 * g @ A @ g), rel=1e-5)


@pytest.mark.parametrize(
    ("p", "g", "verdict"),
    [
        (lambda t: [t, 0], [1, 0], (False, True)),
        (lambda t: [t, 0], [0, 0], (True, False)),
        (lambda t: [0, t], [0, 0], (True, True)),
        (lambda t: [0, t * t], [0, 0], (True, False)),
        (lambda t: [-0.3 * t**2, 0], [1, 0], (True, True)),
        (lambda t: [-0.3 * t**3, 0], [1, 0], (True, False)),
        (lambda t: [0.3 * np.sin(t), -0.1 * np.sin(t)], [1, 3], (True, False)),
    ],
)
def test_each_condition_is_judged(p, g, verdict):
    check = check_curve(along(p), X, g, H)
    assert check[2:] == verdict
    assert bool(check) == all(verdict)


def test_nothing_is_asked_at_a_second_order_point():
    assert check_curve(along(lambda t: [0, 0]), X, [0, 0], np.diag([1, 0]))


@pytest.mark.parametrize(
    ("curve", "error", "words"),
    [
        (lambda x, g, H: -g, TypeError, "function of t"),
        (along(lambda t: X + t), ValueError, "not the point"),
        (along(lambda t: [t, t, t]), ValueError, "length 2"),
        (along(lambda t: [t, t**0.5]), ValueError, "second derivative"),
    ],
)
def test_a_malformed_curve_is_explained(curve, error, words):
    with pytest.raises(error, match=words):
        check_curve(curve, X, [1, 1], H)
