import numpy as np
import pytest
from numpy.linalg import eigvalsh, norm

from mcopt.linalg.shifting_ldl import shifting_ldl


def matrices(kind):
    rng = np.random.default_rng(1)
    for _ in range(100):
        n = rng.integers(1, 9)
        B = rng.normal(size=(n, n))
        A = {
            "definite": B @ B.T + 0.1 * np.eye(n),
            "singular": B[:, 1:] @ B[:, 1:].T,
            "any": B + B.T,
            "hollow": B + B.T - 2 * np.diag(B.diagonal()),
            "whole": np.round(B + B.T),
        }[kind]
        yield A * 10.0 ** rng.integers(-100, 100) if A.any() else A


@pytest.mark.parametrize("kind", ["definite", "singular", "any", "hollow", "whole"])
def test_every_defining_condition(kind):
    for A in matrices(kind):
        factors = shifting_ldl(A)
        L, D, E, order, is_singular = factors
        tiny = 1e-13 * (norm(A) or 1)
        raised = A + np.diag(E[np.argsort(order)])
        assert norm(L * D @ L.T - raised[np.ix_(order, order)]) <= tiny
        assert np.array_equal(np.triu(L), np.eye(len(A)))
        assert np.all(D > 0)
        assert np.all(np.diff(E, prepend=0) >= 0)
        assert eigvalsh(A)[0] + factors.lift >= -tiny
        assert np.abs(L).max() <= 1 + 1e-6
        if kind == "definite":
            assert factors.lift == 0
            assert not is_singular
            assert A @ factors.solve(np.arange(len(A))) == pytest.approx(range(len(A)), abs=1e-9)
        elif kind == "singular":
            assert factors.lift <= tiny
        elif eigvalsh(A)[0] < -tiny:
            assert is_singular
            d = factors.null_vector()
            assert norm(raised @ d) <= tiny * norm(d)
            assert d @ A @ d < 0


def test_the_lift_is_exact_in_two_variables():
    assert shifting_ldl([[1, 4], [4, 7]]).lift == pytest.approx(1)  # the eigenvalues are -1 and 9
