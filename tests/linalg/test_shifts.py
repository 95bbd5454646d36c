import numpy as np
import pytest

from mcopt.linalg.shifts import downhill_shift, gershgorin_cholesky
from mcopt.status import Halt


def cases():
    rng = np.random.default_rng(0)
    for n in [1, 2, 3, 7] * 20:
        A = rng.normal(size=(n, n))
        yield A + A.T + rng.uniform(-2, 4) * np.eye(n), rng.normal(size=n)


def test_the_shift_is_the_first_doubling_that_gives_a_downhill_direction():
    for H, g in cases():
        s, shift = downhill_shift(H, g, 1 / 64)
        identity = np.eye(len(g))
        assert (H + shift * identity) @ s == pytest.approx(-g) and g @ s < 0
        assert np.log2(shift).is_integer()
        for smaller in 2.0 ** np.arange(-6, np.log2(shift)):
            assert g @ np.linalg.solve(H + smaller * identity, -g) >= 0


def test_a_singular_matrix_or_an_underflowed_shift_is_doubled_past():
    assert downhill_shift(np.array([[-4.0]]), np.ones(1), 4.0)[1] == 8
    assert downhill_shift(np.array([[-3.0]]), np.ones(1), 0.0)[1] == 4


def test_a_zero_gradient_gives_a_zero_step():
    assert not downhill_shift(-np.eye(2), np.zeros(2), 1.0)[0].any()


def test_gershgorins_correction_is_zero_or_the_least_that_clears_the_discs():
    for H, _ in cases():
        L, E = gershgorin_cholesky(H, 0.05)
        assert np.allclose(L @ L.T, H + np.diag(E)) and not np.triu(L, 1).any()
        assert (E >= 0).all() and E.any() == (np.linalg.eigvalsh(H)[0] <= 0)
        if E.any():
            margin = 0.05 * abs(H).max()
            left_ends = 2 * (H.diagonal() + E) - abs(H + np.diag(E)).sum(axis=1)
            assert left_ends[E > 0] == pytest.approx(margin)
            assert np.linalg.eigvalsh(L @ L.T)[0] >= margin - 1e-12


def test_a_margin_below_rounding_is_reported():
    with pytest.raises(Halt, match="margin"):
        gershgorin_cholesky(np.array([[0, 1], [1, 0.0]]), 1e-30)
