"""McCormick's strategies, and what they have in common with the curvilinear methods."""

import numpy as np
import pytest
from scipy.stats import ortho_group

import mcopt
from mcopt import Problem, Status, problems

LEAVERS = ["mccormick-b", "mccormick-d", "mccormick-e", "auslender", "more-sorensen"]
ALL = [*LEAVERS, "mccormick-c"]


def bounded(x):
    return problems.mccormick(x) if x[0] >= -1.5 and x[1] >= -2.5 else np.inf


def wells(signs):
    """Σ a x²/2 + x⁴/4, with a saddle at 0 and the least value −¼ for each a = −1."""
    a = np.array(signs, dtype=float)
    return Problem(
        lambda x: np.sum(a * x**2 / 2 + x**4 / 4),
        lambda x: a * x + x**3,
        lambda x: np.diag(a + 3 * x**2),
        x0=np.maximum(a, 0),
    )


@pytest.mark.parametrize("fun", [problems.mccormick.fun, bounded])
@pytest.mark.parametrize(
    ("method", "options", "x", "t"),
    [
        ("mccormick-b", {}, [-1.2971976, -0.7971976], None),
        ("mccormick-c", {}, [-0.6067305, -1.5056888], 0.6744218),
        ("mccormick-d", {"alpha": 0.5}, [0.052051, -0.947949], 0.25),
        ("mccormick-e", {}, [-0.5471976, -1.5471976], None),
    ],
)
def test_first_step_on_mccormicks_example(fun, method, options, x, t):
    f = problems.mccormick
    run = mcopt.minimize(fun, f.x0, method=method, jac=f.jac, hess=f.hess, options=options)
    assert run.trace[1].x == pytest.approx(x, abs=5e-7)
    assert t is None or run.trace[1].length == pytest.approx(t)
    assert run.success
    assert run.x == pytest.approx(f.minimizers[0])


@pytest.mark.parametrize("method", LEAVERS)
@pytest.mark.parametrize("angle", [0, 0.3, np.pi / 4, np.pi / 2, 2, 4])
@pytest.mark.parametrize("height", [1, 0])
def test_leaves_a_rotated_saddle(method, angle, height):
    f = problems.rotated(problems.hebden_saddle, angle)
    run = mcopt.minimize(f, height * f.x0, method=method)
    assert run.success
    assert run.fun == pytest.approx(-0.5)


@pytest.mark.parametrize("method", LEAVERS)
@pytest.mark.parametrize("signs", [[-1], [-1, 1, 2], [-1, -1, -1, 1, 3, 5], [-1] * 8])
@pytest.mark.parametrize("height", [1, 0])
def test_leaves_saddles_in_any_dimension(method, signs, height):
    n = len(signs)
    f = problems.rotated(wells(signs), ortho_group.rvs(n, random_state=n) if n > 1 else [[1]])
    run = mcopt.minimize(f, height * f.x0, method=method)
    assert run.success
    assert run.fun == pytest.approx(-signs.count(-1) / 4)


@pytest.mark.parametrize("method", LEAVERS)
@pytest.mark.parametrize(
    ("fun", "x0", "least"),
    [
        (lambda x: (x[0] - 1) ** 2 + (x[1] ** 2 - 4) ** 2, [0, 0], 0),
        (lambda x: np.cos(x[0]), [0], -1),
        (lambda x: (900 * x[0] ** 2 - 1) ** 2, [0], 0),
        (problems.beale.fun, [0, 1], 0),
    ],
)
def test_leaves_a_saddle_without_derivatives(method, fun, x0, least):
    run = mcopt.minimize(fun, x0, method=method)
    assert run.success
    assert run.fun == pytest.approx(least, abs=1e-10)


@pytest.mark.parametrize("x0", [[1, 0], [0, 0]])
def test_strategy_c_stops_at_a_saddle_and_says_so(x0):
    assert mcopt.minimize(problems.hebden_saddle, x0, method="mccormick-c").status is Status.SADDLE


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize("f", [problems.rosenbrock, problems.wood])
def test_solves_the_classics(method, f):
    run = mcopt.minimize(f, method=method)
    assert run.success
    assert run.x == pytest.approx(1)
    assert run.nit <= run.nfact <= run.nit + 2 < 100


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(
    ("formula", "x0", "least"),
    [
        ("x1**4/4 - x1 + x2**4/4 - x2", [0, 0], -1.5),
        ("(x1 + 2*x2 - 1)**2", [3, 3], 0),
        ("x1**4 + x2**2", [1, 1], 0),
        ("x1 - log(x1)", [30], 1),
        ("exp(x1 + x2) + exp(x1 - x2) + 2*exp(-x1)", [2, -1], 4),
        ("(x1/10**7 - 3)**2", [1e7], 0),
    ],
)
def test_solves_convex_problems_with_awkward_hessians(method, exact, formula, x0, least):
    f = mcopt.symbolic(formula)
    run = mcopt.minimize(f if exact else f.fun, x0, method=method)
    assert run.success
    assert run.fun == pytest.approx(least, abs=1e-9)


@pytest.mark.parametrize("method", ALL)
def test_an_unbounded_function_is_no_success(method):
    f = mcopt.symbolic("x1**2 - x2**2")
    assert not mcopt.minimize(f, [1, 1], method=method, options={"maxiter": 100}).success


@pytest.mark.parametrize("method", LEAVERS)
def test_extreme_curvatures_end(method):
    f = problems.quadratic(np.diag([1e100, -1e-100]))
    run = mcopt.minimize(f, [1, 1], method=method, options={"gtol": 0, "maxiter": 20})
    assert run.fun < f([1, 1])


@pytest.mark.parametrize("method", ["mccormick-b", "mccormick-d", "more-sorensen"])
def test_finishes_at_newtons_rate(method):
    f = mcopt.symbolic("exp(x1) - x1 + exp(x2) - x2")
    errors = np.linalg.norm(mcopt.minimize(f, [0.5, 0.5], method=method).trace.x[:5], axis=1)
    assert np.log(errors[4] / errors[3]) / np.log(errors[3] / errors[2]) == pytest.approx(2, 0.02)


def test_strategy_e_needs_one_hessian_when_its_argument_is_exact():
    g = mcopt.symbolic("cos(x1) + (x2**2 - 1)**2 + 3*(x3 - 1)**2 + x4**2", x0=[0.3, -0.1, 5, 2])
    Q = ortho_group.rvs(4, random_state=0)
    step = mcopt.minimize(problems.rotated(g, Q), method="mccormick-e").trace[1]
    assert step.x @ Q == pytest.approx([np.pi, -1, 1, 0], abs=1e-8)
    assert len(step.corners) == 2


def test_strategy_e_goes_down_when_its_last_direction_points_up():
    f = mcopt.symbolic("(x1**2 - 1)**2 + (x2 - x1**2 / 2)**2", x0=[0, 0.1])
    step = mcopt.minimize(f, method="mccormick-e").trace[1]
    assert f.jac(step.corners[0])[1] * f.jac(f.x0)[1] < 0
    assert step.x[1] == pytest.approx(step.x[0] ** 2 / 2)


@pytest.mark.parametrize("alpha", [0, 1, "half"])
def test_alpha_is_checked(alpha):
    with pytest.raises(ValueError, match="alpha"):
        mcopt.minimize(problems.mccormick, method="mccormick-d", options={"alpha": alpha})
