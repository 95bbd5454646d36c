import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import ortho_group

from mcopt.linalg.spectral import descent_pair, downhill, flow_weights, positive_part_step, spectrum

SPECTRA = [[-3, -1, 2, 5], [1, 2, 3, 4], [0, 0, 1, 7], [-2, 0, 0, 3], [-4, -4, -1, -1], [0] * 4]


@pytest.fixture(params=[(mu, seed) for mu in SPECTRA for seed in range(3)])
def case(request):
    mu, seed = request.param
    Q = ortho_group.rvs(4, random_state=seed)
    return np.array(mu), Q * mu @ Q.T, np.random.default_rng(seed).normal(size=4)


def test_spectrum_is_a_decomposition_with_exact_zeros(case):
    true, H, _ = case
    mu, V = spectrum(H)
    assert np.allclose(V * mu @ V.T, H)
    assert np.allclose(V.T @ V, np.eye(4))
    assert (np.sign(mu) == np.sign(true)).all()


def test_doubt_forgives_only_negative_eigenvalues():
    assert spectrum(np.diag([-1e-8, 1e-8, 1]), doubt=1e-6)[0].tolist() == [0, 1e-8, 1]


def test_eigenvectors_have_a_fixed_sign():
    assert np.allclose(spectrum(np.array([[0.0, 2], [2, 0]]))[1] * 2**0.5, [[1, 1], [-1, 1]])


def test_downhill_turns_only_an_uphill_direction():
    d = np.array([1.0, 0])
    assert [downhill(d, np.array([a, 1]))[0] for a in (-1, 0, 1)] == [1, 1, -1]


def test_positive_part_step_is_a_pseudoinverse_plus_the_flat_gradient(case):
    _, H, g = case
    size, Q = np.linalg.svd(H, hermitian=True)[1:]
    P = (H + Q.T * size @ Q) / 2
    flat = np.eye(4) - np.linalg.pinv(H, 1e-10) @ H
    inverse = np.linalg.pinv(P, 1e-10) if abs(P).max() > 1e-10 else 0 * P
    assert np.allclose(positive_part_step(*spectrum(H), g), -inverse @ g - flat @ g)


def test_descent_pair_is_bounded_and_in_proportion(case):
    mu, H, g = case
    s, d = descent_pair(*spectrum(H), g, floor=0.5)
    assert g @ s <= -(1 - 1e-12) * (g @ g) / max(abs(mu).max(), 0.5)
    assert np.linalg.norm(s) <= (1 + 1e-12) * np.linalg.norm(g) / 0.5
    assert g @ d <= 0
    assert d @ H @ d == pytest.approx(-(min(mu[0], 0) ** 2))
    assert d @ d == pytest.approx(-min(mu[0], 0))
    if mu[0] > 0:
        assert np.allclose(H @ s, -g)


@pytest.mark.parametrize("mu", [-3, -1e-13, 0, 1e-300, 1e-13, 5])
def test_flow_weight_is_the_integral_of_an_exponential(mu):
    integral = quad(lambda t: np.exp(-mu * t), 0, 2)[0]
    assert flow_weights(np.array([mu]), 2.0)[0] == pytest.approx(integral, rel=1e-12)


@pytest.mark.filterwarnings("error")
def test_flow_weights_overflow_quietly():
    assert flow_weights(np.array([-1.0, 2.0]), 1e4).tolist() == [np.inf, 0.5]
