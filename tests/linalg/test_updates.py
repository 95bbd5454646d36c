"""The BFGS update and the two-loop recursion, against the product formula."""

import numpy as np
import pytest

from mcopt.linalg.updates import bfgs_update, two_loop


def pairs(n, count):
    rng = np.random.default_rng(n)
    for _ in range(count):
        p, M = rng.normal(size=n), rng.normal(size=(n, n))
        yield p, (M @ M.T + np.eye(n)) @ p


def by_definition(W, p, y):
    V = np.eye(len(p)) - np.outer(p, y) / (p @ y)
    return V @ W @ V.T + np.outer(p, p) / (p @ y)


@pytest.mark.parametrize("n", [1, 2, 7])
def test_the_update_is_symmetric_definite_secant_and_pure(n):
    W = np.eye(n)
    for p, y in pairs(n, 10):
        before = W.copy()
        new = bfgs_update(W, p, y)
        assert np.array_equal(W, before) and new == pytest.approx(by_definition(W, p, y))
        assert new @ y == pytest.approx(p) and new == pytest.approx(new.T)
        assert np.linalg.eigvalsh(new)[0] > 0
        W = bfgs_update(W, p, y, overwrite=True)
        assert np.array_equal(W, new)


@pytest.mark.parametrize("count", [0, 1, 6])
def test_two_loops_multiply_by_the_updated_matrix(count):
    history, g, d = list(pairs(4, count)), np.arange(4.0), np.arange(1.0, 5)
    for first, W in [(0.3, 0.3 * np.eye(4)), (lambda v: d * v, np.diag(d))]:
        for p, y in history:
            W = by_definition(W, p, y)
        assert two_loop(g, history, first) == pytest.approx(W @ np.arange(4.0))
    assert g.tolist() == [0, 1, 2, 3]
