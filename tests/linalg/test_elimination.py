import numpy as np
import pytest

from mcopt.linalg.elimination import (
    column_direction,
    gill_murray_ldl,
    ldl_solve,
    matthews_davies_ldl,
    pivot_direction,
    plain_ldl,
)
from mcopt.status import Halt

RULES = [plain_ldl, matthews_davies_ldl, gill_murray_ldl]


def symmetric(seed):
    """Matrices of sizes 1 to 8, of very different magnitudes, each with a negative eigenvalue."""
    rng, n = np.random.default_rng(seed), 1 + seed % 8
    V = np.linalg.qr(rng.normal(size=(n, n)))[0]
    H = V * np.append(-rng.uniform(0.01, 1), rng.normal(1, 1, n - 1)) @ V.T
    return (H + H.T) * 10.0 ** rng.integers(-9, 9)


@pytest.mark.parametrize("rule", RULES)
def test_the_factors_have_their_shapes_and_multiply_to_h_plus_e(rule):
    for H in map(symmetric, range(80)):
        L, D, E = rule(H)
        assert np.array_equal(np.triu(L), np.eye(len(H)))
        size = (abs(L) * abs(D) @ abs(L.T)).max()
        assert abs(L * D @ L.T - H - np.diag(E)).max() <= 1e-14 * size
        assert not E.any() if rule is plain_ldl else (D > 0).all() and (E >= 0).all()


@pytest.mark.parametrize("rule", RULES)
def test_a_positive_definite_matrix_gets_choleskys_factors(rule):
    for H in map(symmetric, range(40)):
        A = H @ H + 1e-3 * abs(H).max() ** 2 * np.eye(len(H))
        L, D, E = rule(A)
        assert not E.any()
        assert np.allclose(L * np.sqrt(D / A.max()), np.linalg.cholesky(A / A.max()))
        assert A @ ldl_solve(L, D, np.ones(len(A))) == pytest.approx(1)


def test_plain_pivots_have_the_signs_of_the_eigenvalues_and_give_negative_curvature():
    for H in map(symmetric, range(80)):
        L, D, _ = plain_ldl(H)
        assert (D < 0).sum() == (np.linalg.eigvalsh(H) < 0).sum()
        d = pivot_direction(L, D)
        assert d @ d == pytest.approx(1) and d @ H @ d < 0


@pytest.mark.parametrize("corner", [0, 1e-17])
def test_a_zero_pivot_stops_plain_elimination_only_if_its_column_is_not_zero(corner):
    with pytest.raises(Halt, match="no LDL"):
        plain_ldl(np.array([[corner, 1.0], [1, 0]]))
    assert plain_ldl(np.diag([corner, 2.0]))[1].tolist() == [corner, 2]


def test_matthews_and_davies_rule_by_hand():
    assert matthews_davies_ldl(np.array([[0.0, 1], [1, 0]]))[1].tolist() == [1, 1]
    assert matthews_davies_ldl(np.array([[-2.0, 2], [2, 5]]))[1].tolist() == [2, 3]


def test_a_small_pivot_ruins_matthews_and_davies_but_not_gill_and_murray():
    H = np.array([[1e-8, 1], [1, 0]])
    assert matthews_davies_ldl(H)[2].max() == pytest.approx(2e8)
    assert gill_murray_ldl(H)[2] == pytest.approx([3**0.5, 2 / 3**0.5])
    with np.errstate(all="ignore"), pytest.raises(Halt, match="overflowed"):
        matthews_davies_ldl(np.array([[1e-300, 1e10], [1e10, 0]]))


def test_gill_and_murrays_factors_and_correction_are_bounded():
    for H in map(symmetric, range(80)):
        L, D, E = gill_murray_ldl(H)
        n, gamma, xi = len(H), abs(H.diagonal()).max(), abs(np.tril(H, -1)).max()
        bound = max(gamma, xi / max(1, (n * n - 1) ** 0.5)) ** 0.5
        assert abs(np.tril(L, -1) * np.sqrt(D)).max() <= bound * (1 + 1e-12)
        assert E.max() <= 4 * n * n * abs(H).max()


def test_gill_and_murrays_factors_reveal_negative_curvature():
    no_negative_pivot = np.array([[0, 0, 0], [0, 1, 2], [0, 2, 1.0]])
    for H in [*map(symmetric, range(200)), no_negative_pivot, np.array([[0, 1], [1, 0.0]])]:
        d = column_direction(H, gill_murray_ldl(H)[0])
        assert d @ d == pytest.approx(1) and d @ H @ d < 0
