"""The methods that use values of f alone."""

import numpy as np
import pytest
from scipy import optimize
from scipy.spatial.distance import pdist

import mcopt
from mcopt import Objective, Status, problems
from mcopt.linalg.patterns import design_points, regular_simplex
from mcopt.methods import VALUES_ONLY
from mcopt.search import Ray
from mcopt.search.values import line_minimum

VARIANTS = [
    *((name, {}) for name in sorted(VALUES_ONLY)),
    ("random-search", {"sampling": "directions"}),
    ("grid-search", {"design": "two-level"}),
]


def never(x):
    raise AssertionError("a derivative was used")


@pytest.mark.parametrize(("method", "options"), VARIANTS)
@pytest.mark.parametrize("n", [1, 2, 4])
@pytest.mark.parametrize("start", [1e-8, 1, -7])
def test_a_bowl_is_solved_without_derivatives(method, options, n, start):
    result = mcopt.minimize(
        lambda x: np.sum((x - 3) ** 2), np.full(n, start), method=method, jac=never, options=options
    )
    assert result.success and result.x == pytest.approx(np.full(n, 3), abs=1e-6)
    assert np.all(np.diff(result.trace.fun) <= 0) and result.njev == 0


@pytest.mark.parametrize(("method", "options"), VARIANTS)
def test_the_edge_of_the_domain_is_respected(method, options):
    result = mcopt.minimize(lambda x: np.sum(x - np.log(x)), [30, 2], (), method, options=options)
    assert result.success and result.x == pytest.approx([1, 1], abs=1e-5)


@pytest.mark.parametrize("method", ["nelder-mead", "powell"])
@pytest.mark.parametrize("problem", [problems.rosenbrock, problems.wood])
def test_curved_valleys(method, problem):
    result = mcopt.minimize(problem, method=method)
    assert result.success and result.x == pytest.approx(problem.minimizers[0], abs=1e-5)


def test_line_minimum_on_either_side_and_at_a_kink():
    for best in np.random.default_rng(0).normal(size=20) * 10:
        for shape in (np.cosh, np.abs, lambda u: u**4 + u**2):
            f = Objective(lambda x, shape=shape, best=best: shape(x[0] - best), [0.0])
            assert line_minimum(Ray(f, [0], [2])) == pytest.approx(best / 2, abs=1e-6)


def test_random_search_is_seeded():
    runs = [
        mcopt.minimize(problems.wood, method="random-search", options={"seed": s, "maxiter": 9}).x
        for s in (1, 1, 2)
    ]
    assert np.array_equal(runs[0], runs[1]) and not np.array_equal(runs[0], runs[2])


def test_designs():
    assert len(design_points("three-level", 4)) == 80 and len(design_points("two-level", 4)) == 16
    hexagon = design_points("hexagon", 2)
    assert np.linalg.norm(hexagon - np.roll(hexagon, 1, axis=0), axis=1) == pytest.approx(1)
    options = {"design": "hexagon"}
    result = mcopt.minimize(problems.example_6_4, method="grid-search", options=options)
    assert result.x == pytest.approx([2, -1], abs=1e-6)
    with pytest.raises(ValueError, match="two variables"):
        mcopt.minimize(problems.wood, method="grid-search", options=options)
    with pytest.raises(ValueError, match="million"):
        mcopt.minimize(np.sum, np.zeros(30), method="grid-search")


def test_univariate_search_is_gauss_seidel():
    A = np.array([[2, 1.2], [1.2, 1]])
    X = mcopt.minimize(problems.quadratic(A), method="univariate").trace.x
    assert X[2:12:2, 1] == pytest.approx(0.72 ** np.arange(1, 6), abs=1e-7)  # a12² / (a11 a22)


@pytest.mark.parametrize("n", [2, 3, 4])
def test_powell_finishes_a_quadratic_in_n_squared_searches(n):
    f = problems.random_quadratic(np.linspace(1, 20, n), seed=n)
    assert np.abs(mcopt.minimize(f, method="powell", options={"maxiter": n * n}).x).max() < 1e-5


@pytest.mark.parametrize("n", range(1, 6))
def test_regular_simplex(n):
    X = regular_simplex(np.arange(n), 0.2)
    assert pdist(X) == pytest.approx(0.2) and X[0].tolist() == list(range(n))


def test_the_simplex_stays_regular_never_flips_back_and_shrinks_by_half():
    options = {"edge": 0.4, "maxiter": 60}
    steps = mcopt.minimize(problems.example_6_4, method="simplex", options=options).trace[1:]
    edge = 0.4
    for before, step in zip([None, None, *steps], steps, strict=False):
        edge /= 2 if step.move == "shrink" else 1
        assert pdist(step.vertices) == pytest.approx(edge)
        assert before is None or not np.allclose(before.vertices, step.vertices)
    assert edge < 0.1


def test_nelder_mead_makes_the_same_moves_as_scipys():
    f, X, theirs = problems.wood, regular_simplex(problems.wood.x0, 0.7), []
    options = {"initial_simplex": X, "maxiter": 80}
    optimize.minimize(f, f.x0, (), "Nelder-Mead", callback=theirs.append, options=options)
    ours = mcopt.minimize(f, method="nelder-mead", options=options).trace.x
    assert ours[1 : len(theirs) + 1] == pytest.approx(np.array(theirs), abs=1e-9)


def test_a_collapsed_simplex_is_no_success():
    """The simplex contracts for ever towards the origin, where f still slopes."""
    result = mcopt.minimize(
        lambda x: (360 if x[0] < 0 else 6) * x[0] ** 2 + x[1] + x[1] ** 2,
        [0, 0],
        method="nelder-mead",
        options={"initial_simplex": [[0, 0], [1, 1], [(1 + 33**0.5) / 8, (1 - 33**0.5) / 8]]},
    )
    assert result.status is Status.NO_PROGRESS and result.x.tolist() == [0, 0]


def test_a_flat_simplex_is_refused():
    options = {"initial_simplex": [[0, 0], [1, 1], [2, 2]]}
    with pytest.raises(ValueError, match="volume"):
        mcopt.minimize(problems.rosenbrock, method="nelder-mead", options=options)
