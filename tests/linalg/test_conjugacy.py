import numpy as np
import pytest

from mcopt.linalg.conjugacy import conjugate_set


@pytest.mark.parametrize("n", range(1, 7))
def test_the_set_is_conjugate_and_spans_the_same_nested_subspaces(n):
    M, vectors = np.random.default_rng(n).normal(size=(2, n, n))
    A = M @ M.T + np.eye(n)
    S = conjugate_set(A, vectors)
    products = S @ A @ S.T
    assert np.allclose(products, np.diag(products.diagonal()), atol=1e-10)
    assert np.allclose(np.triu(S @ np.linalg.inv(vectors)), np.eye(n), atol=1e-9)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="independent"):
        conjugate_set(np.eye(2), [[1, 2], [2, 4]])
    with pytest.raises(ValueError, match="positive definite"):
        conjugate_set([[1, 2], [2, 1]])
