"""The subproblem solvers of chapters 10 and 11, regime by regime."""

import numpy as np
import pytest
from numpy.linalg import eigvalsh, norm

from mcopt.linalg.shift_search import hebden_step, rational_correction
from mcopt.linalg.shifting_ldl import shifting_ldl
from mcopt.linalg.trust_steps import Model, cauchy_step, dogleg_step, exact_step

REGIMES = ["interior", "boundary", "indefinite", "hard", "double hard", "nearly hard", "no slope"]


def cases(regime):
    """Subproblems built backwards from their solutions: (model, radius, shift, best reduction)."""
    rng = np.random.default_rng(REGIMES.index(regime))
    for _ in range(80):
        n = rng.integers(1, 9)
        mu, q = np.sort(10 ** rng.uniform(-2, 2, n)), rng.normal(size=n)
        shift = 0.0 if regime == "interior" else 10 ** rng.uniform(-2, 2)
        if regime not in ("interior", "boundary"):
            mu[: 2 if regime == "double hard" else 1] = -shift
            shift *= {"indefinite": 1 + 10 ** rng.uniform(-2, 1), "nearly hard": 1 + 1e-9}.get(
                regime, 1
            )
        if regime == "no slope":
            q[1:] = 0
        V = np.linalg.qr(rng.normal(size=(n, n)))[0] if rng.random() < 0.7 else np.eye(n)
        scale, size = 10.0 ** rng.integers(-8, 9), 10.0 ** rng.integers(-4, 5)
        mu, shift, q = scale * mu, scale * shift, size * q
        H = V * mu @ V.T
        model = Model(-V @ ((mu + shift) * q), (H + H.T) / 2)
        yield model, norm(q) * (2 if regime == "interior" else 1), shift, model.reduction(V @ q)


@pytest.mark.parametrize("regime", REGIMES)
def test_the_exact_step_meets_every_optimality_condition(regime):
    for model, radius, true_shift, best in cases(regime):
        p, _, shift, _ = exact_step(model, radius)
        A, size = model.H + shift * np.eye(len(p)), norm(model.H) + shift
        assert norm(A @ p + model.g) <= 1e-12 * size * radius
        assert shift >= 0
        assert eigvalsh(A)[0] >= -1e-13 * size
        assert norm(p) <= radius * (1 + 1e-12)
        assert shift * (radius - norm(p)) <= 1e-11 * size * radius
        assert shift == pytest.approx(true_shift, abs=1e-9 * size)
        assert model.reduction(p) == pytest.approx(best, rel=1e-9, abs=0)


@pytest.mark.parametrize("regime", REGIMES)
def test_hebdens_step_is_nearly_best_and_its_bracket_holds_the_shift(regime):
    for model, radius, true_shift, best in cases(regime):
        p, kind, shift, probes = hebden_step(model, radius)
        A, size = model.H + shift * np.eye(len(p)), norm(model.H) + shift
        assert eigvalsh(A)[0] >= -1e-13 * size
        assert norm(p) <= 1.1 * radius
        assert shift == 0 or norm(p) >= 0.9 * radius
        if kind in ("newton", "boundary"):
            assert norm(A @ p + model.g) <= 1e-12 * size * radius
        else:
            assert norm(p) == pytest.approx(radius, rel=1e-12)
        assert model.reduction(p) >= 0.81 * best
        assert all(q.low - 1e-12 * size <= true_shift <= q.high + 1e-12 * size for q in probes)
        assert len(probes) <= (1 if regime == "interior" else 20)


def test_a_lift_too_small_to_change_the_shift_does_not_stall_the_search():
    model = Model([1, 0], [[-2, 0.001], [0.001, -2.01]])
    trial = hebden_step(model, radius=1)
    assert len(trial.probes) <= 10
    assert model.reduction(trial.p) >= 0.81 * 2  # the step (−1, 0) gains 2


@pytest.mark.parametrize("regime", REGIMES)
def test_cauchy_then_dogleg_then_exact(regime):
    for model, radius, _, best in cases(regime):
        cauchy, dogleg = cauchy_step(model, radius).p, dogleg_step(model, radius).p
        assert max(norm(cauchy), norm(dogleg)) <= radius * (1 + 1e-12)
        slope, slack = norm(model.g), 1e-11 * best
        promised = slope / 2 * min(radius, slope / norm(model.H, 2))
        assert promised - slack <= model.reduction(cauchy) <= model.reduction(dogleg) + slack
        assert model.reduction(dogleg) <= best + slack
        for t in np.linspace(0, radius, 9) / (slope or 1):
            assert model.reduction(-t * model.g) <= model.reduction(cauchy) + slack
        if regime == "interior":
            assert model.reduction(dogleg) == pytest.approx(best, abs=slack)
        if regime == "boundary":
            assert norm(dogleg) == pytest.approx(radius)


def test_the_dogleg_step_lies_on_the_second_leg():
    cauchy, newton = np.array([-0.5, -0.5]), np.array([-1, -1 / 3])
    middle = (cauchy + newton) / 2
    assert dogleg_step(Model([1, 1], np.diag([1, 3])), norm(middle)).p == pytest.approx(middle)


@pytest.mark.parametrize("solve", [cauchy_step, dogleg_step, exact_step, hebden_step])
@pytest.mark.parametrize("H", [np.eye(2), np.zeros((2, 2)), np.ones((2, 2))])
def test_no_slope_and_no_negative_curvature_give_no_step(solve, H):
    assert not solve(Model([0, 0], H), 1.0).p.any()


@pytest.mark.parametrize("solve", [cauchy_step, dogleg_step, exact_step, hebden_step])
def test_a_linear_model_is_followed_to_the_boundary(solve):
    assert solve(Model([3, 4], np.zeros((2, 2))), 10.0).p == pytest.approx([-6, -8])


@pytest.mark.parametrize("regime", ["boundary", "indefinite"])
def test_the_rational_step_lies_between_newtons_and_the_root(regime):
    for model, radius, root, _ in cases(regime):
        shift = (max(0, -eigvalsh(model.H)[0]) + root) / 2
        A = model.H + shift * np.eye(len(model.g))
        p = np.linalg.solve(A, -model.g)
        newton = (norm(p) - radius) * norm(p) / (p @ np.linalg.solve(A, p))
        change = rational_correction(shifting_ldl(A), p, radius)
        assert 0 < newton < change
        assert shift + change <= root * (1 + 1e-9)
        if len(p) == 1:
            assert shift + change == pytest.approx(root)
