"""Inputs that break minimizers. Each test covers a kind of input, not one example of it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

import mcopt
from mcopt import Problem, Status, problems, trace
from mcopt.methods import MATRIX_FREE, VALUES_ONLY
from mcopt.problems import rosenbrock

TUNED = ["trust-region", "bfgs", "lbfgs"]
WITH_GRADIENTS = [name for name in mcopt.METHODS if name not in VALUES_ONLY]
SECOND_ORDER = [
    *("gill-murray", "fiacco-mccormick", "gqt", "hebden", "trust-region"),
    *("mccormick-b", "mccormick-d", "mccormick-e", "auslender", "more-sorensen"),
]

every_method = pytest.mark.parametrize("method", mcopt.METHODS)
gradient_methods = pytest.mark.parametrize("method", WITH_GRADIENTS)
tuned = pytest.mark.parametrize("method", TUNED)
any_derivatives = pytest.mark.parametrize("derivatives", [0, 1, 2])

beale = replace(problems.beale, x0=[1, 1])
Q = Problem(
    lambda x: np.sum((x - 3) ** 2), lambda x: 2 * (x - 3), lambda x: 2 * np.eye(x.size), [1, 1]
)


def run(problem, method, derivatives=2, x0=None, **options):
    """Minimize with no derivative, with the gradient, or with the Hessian too."""
    given = dict(list({"jac": problem.jac, "hess": problem.hess}.items())[:derivatives])
    x0 = problem.x0 if x0 is None else x0
    return mcopt.minimize(
        problem.fun, x0, method=method, options={"maxiter": 500, **options}, **given
    )


def separable(fun, slope, curvature, x0, minimizer=None):
    """The sum of one function of each variable."""
    minimizers = [] if minimizer is None else [np.full(np.size(x0), minimizer)]
    return Problem(
        lambda x: np.sum(fun(x)), slope, lambda x: np.diag(curvature(x)), x0, "", minimizers
    )


def rescaled(problem, times=1.0, plus=0.0, unit=1.0):
    """times · f(x / unit) + plus."""
    unit = np.broadcast_to(unit, problem.x0.shape)
    return Problem(
        lambda x: times * problem.fun(x / unit) + plus,
        lambda x: times * problem.jac(x / unit) / unit,
        lambda x: times * problem.hess(x / unit) / np.outer(unit, unit),
        problem.x0 * unit,
        minimizers=[x * unit for x in problem.minimizers],
    )


def assert_reaches(result, x, rel=1e-5):
    assert result.success, result.message
    assert result.x == pytest.approx(x, rel=rel, abs=0)


def logarithmic(outside, x0):
    """x − log x, with ``outside(x)`` as the value off its domain."""
    return Problem(
        lambda x: np.sum(x - np.log(x)) if x.min() > 0 else outside(x),
        lambda x: 1 - 1 / x,
        lambda x: np.diag(x**-2),
        x0,
        minimizers=[np.ones(np.size(x0))],
    )


REACHABLE = {
    "NaN outside": logarithmic(lambda x: np.nan, 30),
    "inf outside": logarithmic(lambda x: np.inf, [30, 1e-3, 500]),
    "math error outside": logarithmic(lambda x: math.log(x.min()), [1e4, 2]),
    "NaN gradient outside": separable(
        lambda x: x - 2 * np.sqrt(x), lambda x: 1 - x**-0.5, lambda x: x**-1.5 / 2, [40, 9], 1
    ),
    "zero Hessian": separable(
        lambda x: x**4 / 4 - x, lambda x: x**3 - 1, lambda x: 3 * x**2, [0, 0, 0], 1
    ),
    "steep": separable(
        lambda x: np.exp(x) - 2 * x, lambda x: np.exp(x) - 2, np.exp, 100, np.log(2)
    ),
    "steep and flat": separable(
        lambda x: np.exp(x) - 2 * x, lambda x: np.exp(x) - 2, np.exp, [60, -60], np.log(2)
    ),
    "large x": rescaled(Problem(Q.fun, Q.jac, Q.hess, 1, minimizers=[3]), unit=1e7),
    "large x in a valley": rescaled(rosenbrock, unit=1e7),
    "small x": rescaled(rosenbrock, unit=1e-7),
    "mixed units": rescaled(rosenbrock, unit=[1e4, 1e-4]),
    "tiny f": rescaled(rosenbrock, times=1e-10),
    "tiny f of four variables": rescaled(problems.wood, times=1e-10),
    "minute f": rescaled(beale, times=1e-30),
    "huge f": rescaled(rosenbrock, times=1e30),
    "tiny start": Problem(Q.fun, Q.jac, Q.hess, [1e-8, 1e-8], minimizers=[(3, 3)]),
    "minute start": Problem(Q.fun, Q.jac, Q.hess, [1e-100, 1], minimizers=[(3, 3)]),
    "distant start": Problem(Q.fun, Q.jac, Q.hess, [1e12, -1e9], minimizers=[(3, 3)]),
}


@tuned
@any_derivatives
@pytest.mark.parametrize("name", REACHABLE)
def test_the_tuned_methods_reach_the_minimizer(name, derivatives, method):
    problem = REACHABLE[name]
    assert_reaches(run(problem, method, derivatives), problem.minimizers[0])


@every_method
@pytest.mark.parametrize("name", ["NaN outside", "zero Hessian", "steep", "large x", "tiny f"])
def test_every_method_reaches_the_minimizer_or_says_that_it_failed(name, method):
    problem = REACHABLE[name]
    result = run(problem, method, maxiter=150)
    assert not result.success or result.x == pytest.approx(problem.minimizers[0], rel=1e-3)


@tuned
@any_derivatives
@pytest.mark.parametrize("problem", [rosenbrock, problems.wood, beale])
def test_a_large_constant_does_not_end_the_run(problem, derivatives, method):
    result = run(rescaled(problem, plus=1e8), method, derivatives)
    assert_reaches(result, problem.minimizers[0], 1e-5 if derivatives else 1e-3)


@tuned
@pytest.mark.parametrize("times", [1e6, 1e12])
def test_differences_of_a_large_function_own_up_to_rounding(times, method):
    result = run(rescaled(rosenbrock, times), method, derivatives=0)
    assert_reaches(result, [1, 1])
    assert "rounding limits the accuracy" in result.message


@tuned
@pytest.mark.parametrize("convert", [np.float32, lambda value: float(np.float32(value))])
@pytest.mark.parametrize("plus", [0, 1])
@pytest.mark.parametrize("x0", [[1, 1, 1], [0.3, -7.7]])
def test_single_precision(x0, plus, convert, method):
    def fun(x):
        return convert(np.sum((x.astype(np.float32) - 3) ** 2) + plus)

    assert_reaches(mcopt.minimize(fun, x0, method=method), np.full(len(x0), 3), 1e-3)


@tuned
def test_single_precision_in_a_valley(method):
    problem = Problem(lambda x: np.float32(rosenbrock(x.astype(np.float32))), x0=rosenbrock.x0)
    assert_reaches(run(problem, method), [1, 1], 1e-3)


def test_a_domain_error_in_the_words_of_python_3_14_shortens_the_step():
    def outside(x):
        raise ValueError("expected a number in range from -1 up to 1, got 2.0")

    assert_reaches(run(logarithmic(outside, 30), "damped-newton"), [1])


@pytest.mark.parametrize("start", [1e-8, 1e-30, 0])
def test_nelder_mead_leaves_a_tiny_start(start):
    assert_reaches(run(Q, "nelder-mead", x0=[start] * 3), [3, 3, 3])


@every_method
@pytest.mark.parametrize("bad", [np.inf, -np.inf, np.nan])
def test_a_start_that_is_not_finite_is_named(bad, method):
    result = mcopt.minimize(lambda x: bad, [1, 1], method=method)
    assert result.status is Status.NOT_FINITE and result.nfev == 1
    assert f"fun is {bad}" in result.message
    result = run(Q, method, x0=[1, bad])
    assert result.status is Status.NOT_FINITE and result.nfev == 0 and "x0" in result.message


@gradient_methods
def test_a_gradient_that_is_not_finite_is_named(method):
    result = mcopt.minimize(Q, method=method, jac=lambda x: [1, np.nan])
    assert result.status is Status.NOT_FINITE and result.nfev == 1 and "jac" in result.message


@pytest.mark.parametrize("method", SECOND_ORDER)
def test_a_hessian_that_is_not_finite_is_named(method):
    result = mcopt.minimize(Q, method=method, hess=lambda x: np.full((2, 2), np.nan))
    assert result.status is Status.NOT_FINITE and "hess" in result.message


@every_method
def test_reused_buffers_and_overwritten_arguments_change_nothing(method):
    g, H, kept = np.empty(2), np.empty((2, 2)), []

    def careless(function, buffer=None):
        def call(x):
            value = function(x.copy())
            x[:] = 99
            kept.append(x)
            if buffer is None:
                return value
            buffer[...] = value
            return buffer

        return call

    x0, options = np.array([-1.2, 1]), {"maxiter": 6}
    fun, jac, hess = map(careless, (rosenbrock, rosenbrock.jac, rosenbrock.hess), (None, g, H))
    result = mcopt.minimize(fun, x0, (), method, jac, hess, None, careless(np.sum), options)
    assert np.array_equal(result.trace.x, run(rosenbrock, method, **options).trace.x)
    assert x0.tolist() == [-1.2, 1] and np.all(np.array(kept) == 99)


@every_method
def test_iterates_kept_by_the_callback_stay_as_they_were(method):
    kept = []
    result = mcopt.minimize(rosenbrock, method=method, callback=kept.append, options={"maxiter": 4})
    assert np.array_equal(kept, result.trace.x[1:])


@every_method
@pytest.mark.parametrize("x0", [1, (1, 2), np.array([1, 2]), np.float32([1, 2]), [[1], [2]]])
def test_loose_types_and_shapes_are_accepted(x0, method):
    def fun(x):
        return np.array([Q(x)])

    options = {"maxiter": 3}
    result = mcopt.minimize(fun, x0, (), method, lambda x: Q.jac(x)[:, None], options=options)
    plain = run(Q, method, derivatives=1, x0=np.ravel(x0).astype(float), **options)
    assert result.x.dtype == float and np.array_equal(result.x, plain.x) and result.fun < Q([1, 2])


@every_method
@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("fun", lambda x, v=v: v) for v in (None, 1j, np.complex128(1), [1.0, 2.0], "1")],
        *[("x0", value) for value in (None, [], np.ones((2, 2)), [1j, 1], "12", [[1], [1, 2]])],
    ],
)
def test_a_wrong_function_or_start_is_named(name, value, method):
    with pytest.raises((TypeError, ValueError), match=f"{name} must"):
        mcopt.minimize(**{"fun": Q.fun, "x0": [1, 1], "method": method, name: value})


@pytest.mark.parametrize("method", SECOND_ORDER)
@pytest.mark.parametrize("name", ["jac", "hess"])
@pytest.mark.parametrize("value", [None, 1.0, np.ones(3), np.ones((3, 3)), np.ones(2) * 1j])
def test_a_wrong_derivative_is_named(name, value, method):
    with pytest.raises((TypeError, ValueError), match=f"{name}.* must .*2"):
        mcopt.minimize(Q, method=method, **{name: lambda x: value})


@gradient_methods
@pytest.mark.parametrize("options", [{}, {"gtol": 1e-6}])
@pytest.mark.parametrize("hess", [None, Q.hess])
@pytest.mark.parametrize(
    "jac",
    [lambda x: -Q.jac(x), lambda x: Q.jac(x) * [1, -1], lambda x: 0 * x, lambda x: 2 * (x - 2)],
    ids=["negated", "one sign", "zero", "shifted"],
)
def test_a_wrong_gradient_is_named(jac, hess, options, method):
    result = mcopt.minimize(
        Q.fun, [1, 1], (), method, jac, hess, options={"maxiter": 120, **options}
    )
    assert result.status is Status.BAD_GRADIENT and "jac disagrees" in result.message


def test_a_cubic_term_is_not_taken_for_a_wrong_gradient():
    folium = mcopt.symbolic("x1**3 - 3*x1*x2 + x2**3")
    assert mcopt.minimize(folium, [0.2, 0.3], method="newton").status is Status.SADDLE


HARD_CASE = Problem(
    lambda x: (x[0] - 1) ** 2 + (x[1] ** 2 - 4) ** 2,
    lambda x: [2 * (x[0] - 1), 4 * x[1] * (x[1] ** 2 - 4)],
    lambda x: np.diag([2, 12 * x[1] ** 2 - 16]),
    [0, 0],
)
COSINE = separable(np.cos, lambda x: -np.sin(x), lambda x: -np.cos(x), 0)


@pytest.mark.parametrize("method", SECOND_ORDER)
@any_derivatives
def test_second_order_methods_leave_saddles_and_maxima(derivatives, method):
    result = run(HARD_CASE, method, derivatives)
    assert result.success and np.abs(result.x) == pytest.approx([1, 2], rel=1e-5)
    result = run(COSINE, method, derivatives)
    assert result.success and result.fun == pytest.approx(-1)


@pytest.mark.parametrize("method", [name for name in SECOND_ORDER if name != "fiacco-mccormick"])
def test_second_order_methods_leave_beales_saddle(method):
    assert run(beale, method, x0=[0, 1], maxiter=20).fun < beale([0, 1]) - 1


@every_method
def test_no_method_takes_a_saddle_or_a_maximum_for_a_minimum(method):
    for problem, x0, word in [(COSINE, 0, "maximum"), (beale, [0, 1], "saddle")]:
        result = run(problem, method, x0=x0, maxiter=30)
        if np.allclose(result.x, x0):
            assert not result.success and (word in result.message or method in VALUES_ONLY)
    result = run(HARD_CASE, method, maxiter=200)
    assert not result.success or np.abs(result.x) == pytest.approx([1, 2], rel=1e-4)


@pytest.mark.parametrize(
    ("formula", "x0"),
    [
        ("x1**3", [0]),
        ("-x1**4", [0]),
        ("x1**3 + x1**4", [0.1]),
        ("(x1 + x2)**2 + (x1 - x2)**3", [1, 0.5]),
        ("x1**3 - 3*x1*x2**2", [0, 0]),
    ],
)
@pytest.mark.parametrize("method", ["newton", "trust-region", "hebden"])
def test_an_inflection_is_no_success(formula, x0, method):
    result = mcopt.minimize(mcopt.symbolic(formula), x0, method=method)
    assert result.status is Status.INFLECTION or result.fun < -1e-3


@pytest.mark.parametrize("formula", ["x1**4 + x2**2", "(x1*x2 - 2)**2", "(x1 + x2/3 - 1)**2 + 5"])
@tuned
def test_a_flat_minimum_is_no_inflection(formula, method):
    starts = np.random.default_rng(0).normal(size=(5, 2))
    problem = mcopt.symbolic(formula)
    assert all(mcopt.minimize(problem, x0, method=method).success for x0 in starts)


@pytest.mark.parametrize("x0", [[2, 1], [0.3, -1], [-1, 3]])
def test_rounding_in_large_values_makes_no_saddle_of_a_flat_minimum(x0):
    result = mcopt.minimize(lambda x: 1e8 + (x @ x - 1) ** 2, x0, method="trust-region")
    assert result.success and result.x @ result.x == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(("plus", "unit"), [(1e8, 1), (1e4, 1e4), (1e8, 1e4)])
def test_rounding_in_large_values_hides_no_saddle(plus, unit):
    problem = rescaled(problems.hebden_saddle, plus=plus, unit=unit)
    result = run(problem, "trust-region", derivatives=0)
    assert result.status is Status.SADDLE or result.fun - plus == pytest.approx(-0.5, abs=1e-4)


def test_a_method_may_hop_from_saddle_to_saddle():
    wells = separable(
        lambda x: x**4 / 2 - x**2, lambda x: 2 * x**3 - 2 * x, lambda x: 6 * x**2 - 2, [0] * 10
    )
    assert run(wells, "gill-murray", gtol=1e-2).fun == pytest.approx(-5, abs=1e-3)


UNBOUNDED = [
    ("x1 + x2**2", [0, 1]),
    ("x1 + x2**2", [1, 0]),
    ("x1 - x2 + (x1 + x2)**2", [1, 2]),
    ("x1**2 - x2**2", [1, 0.1]),
    ("x1**3", [-1]),
    ("-exp(x1)", [0]),
    ("x1 / 1000 + 1000000", [0]),
]


@tuned
@any_derivatives
@pytest.mark.parametrize(("formula", "x0"), UNBOUNDED)
def test_an_unbounded_function_is_soon_reported(formula, x0, derivatives, method):
    result = run(mcopt.symbolic(formula, x0), method, derivatives)
    assert result.status is Status.UNBOUNDED and "unbounded" in result.message
    assert result.nit <= 100


@every_method
def test_no_method_succeeds_on_an_unbounded_function(method):
    assert not run(mcopt.symbolic(*UNBOUNDED[0]), method, maxiter=100).success


@every_method
@pytest.mark.parametrize("curvatures", [(1e100, -1e-100), (1e-100, -1e100), (1e300, 1e-300)])
def test_inner_loops_end_on_extreme_curvatures(curvatures, method):
    c = np.array(curvatures)
    problem = separable(lambda x: c * x**2 / 2, lambda x: c * x, lambda x: c, [1, 1])
    result = run(problem, method, gtol=0, maxiter=20, maxfev=100_000)
    assert result.status is not Status.MAX_EVALUATIONS
    assert not result.success or c.min() > 0 or method in VALUES_ONLY


@pytest.mark.parametrize("method", sorted(set(mcopt.METHODS) - MATRIX_FREE))
def test_dense_methods_refuse_a_huge_problem_at_once(method):
    with pytest.raises(ValueError, match="lbfgs"):
        mcopt.minimize(lambda x: pytest.fail("fun was called"), np.ones(10**6), method=method)


def test_a_huge_sparse_hessian_is_never_made_dense():
    n = 200_000  # a dense matrix would take 320 GB
    result = mcopt.minimize(Q.fun, np.ones(n), jac=Q.jac, hess=lambda x: 2 * sparse.eye_array(n))
    assert result.success and np.abs(result.x - 3).max() < 1e-8


def test_the_trace_thins_itself_to_stay_within_its_budget(monkeypatch):
    monkeypatch.setattr(trace, "BUDGET", 100_000)
    problem = problems.chained_rosenbrock(120)
    result = run(problem, "bfgs", maxiter=300)
    kept = [k for k, step in enumerate(result.trace) if step.x is not None]
    assert len(result.trace.fun) == 301 and kept[0] == 0 and kept[-1] == 300
    assert 10 < len(kept) <= 100_000 / (2 * 8 * 120) and len(set(np.diff(kept[:-1]))) == 1
    assert all(problem(result.trace[k].x) == result.trace.fun[k] for k in kept)
    assert "W" not in result.trace[-1].details
