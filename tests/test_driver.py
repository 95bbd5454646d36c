"""The interface of minimize: arguments, options, counts and results."""

import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from scipy import optimize

import mcopt
from mcopt import Status, Step
from mcopt.problems import hebden_saddle, rosenbrock


def halving(f, x, *, rate=0.25):
    """Gradient descent that, by default, halves the x of f = x²."""
    while True:
        x = x - rate * f.gradient(x)
        yield Step(x, rate=rate)


def run_halving(**arguments):
    return mcopt.minimize(lambda x: x @ x, [1.0], method=halving, jac=lambda x: 2 * x, **arguments)


def test_importing_loads_nothing_heavy():
    heavy = "{'matplotlib', 'sympy', 'IPython', 'ipywidgets', 'scipy.optimize'}"
    code = f"import sys, mcopt; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("options", "steps"),
    [
        ({"gtol": 2.0**-5}, 6),  # g = 2 · 2⁻ᵏ
        ({"xtol": 2.0**-9}, 9),  # the step is 2⁻ᵏ
        ({"ftol": 3 * 4.0**-4}, 4),  # f falls by 3 · 4⁻ᵏ
        ({"gtol": 2.0**-5, "xtol": 2.0**-9}, 9),
        ({"gtol": 10}, 0),
        ({}, 27),  # 2⁻²⁷ is the first step below the default xtol
    ],
)
def test_only_the_named_tolerances_apply(options, steps):
    result = run_halving(options=options)
    assert result.success and result.nit == steps == len(result.trace) - 1


def test_tol_sets_gtol():
    assert run_halving(tol=2.0**-5).nit == 6


def test_limits():
    assert (result := run_halving(options={"maxiter": 3})).status is Status.MAX_ITERATIONS
    assert result.nit == 3 and result.x == [1 / 8] and not result.success
    result = mcopt.minimize(rosenbrock, options={"maxfev": 7})
    assert result.status is Status.MAX_EVALUATIONS and result.nfev == 7


def test_a_students_generator_gets_options_and_a_trace():
    trace = run_halving(options={"rate": 0.125, "maxiter": 2}).trace
    assert trace.x.ravel().tolist() == [1, 0.75, 0.75**2]
    assert trace[-1].rate == 0.125 and trace[1].fun == 0.75**2


@pytest.mark.parametrize("method", mcopt.METHODS)
def test_counts_are_the_calls_made(method):
    calls = {"fun": 0, "jac": 0, "hess": 0}

    def counted(name):
        def call(x):
            calls[name] += 1
            return getattr(rosenbrock, name)(x)

        return call

    fun, jac, hess = map(counted, calls)
    result = mcopt.minimize(fun, rosenbrock.x0, (), method, jac, hess, options={"maxiter": 8})
    assert [result.nfev, result.njev, result.nhev] == list(calls.values())


@pytest.mark.parametrize("method", mcopt.METHODS)
@pytest.mark.parametrize("derivatives", [True, False])
def test_every_method_solves_a_smooth_convex_problem(method, derivatives):
    def fun(x):
        return np.cosh(x[0] - 1) + (x[0] + 2 * x[1]) ** 2 / 2

    def jac(x):
        return [np.sinh(x[0] - 1) + x[0] + 2 * x[1], 2 * x[0] + 4 * x[1]]

    def hess(x):
        return [[np.cosh(x[0] - 1) + 1, 2], [2, 4]]

    given = {"jac": jac, "hess": hess} if derivatives else {}
    result = mcopt.minimize(fun, [-1, 2], method=method.upper(), **given)
    assert result.success and result.x == pytest.approx([1, -0.5], abs=1e-5)


def test_args_and_jac_true():
    result = mcopt.minimize(lambda x, a: ((x - a) @ (x - a), 2 * (x - a)), [0, 0], 5, jac=True)
    assert result["x"] == pytest.approx([5, 5]) and "not checked" in result.message


def test_every_entry_point_takes_a_lone_argument_as_scipy_does():
    centre = np.array([1.0, 2.0])
    fit = mcopt.least_squares(lambda x, c: x - c, [0, 0], "2-point", args=centre)
    assert mcopt.minimize(fit).x == pytest.approx(centre)
    fun, jac, hess = lambda x, c: c @ x**2, lambda x, c: 2 * c * x, lambda x, c: np.diag(2 * c)
    assert mcopt.check_derivatives(fun, [3, 4], jac, hess, args=centre)


def test_a_problem_brings_its_derivatives_and_start_wherever_it_goes():
    f = mcopt.Objective(hebden_saddle)
    assert f.gradient(f.x0).tolist() == [2, 0] and f.hessian(f.x0).tolist() == [[2, 0], [0, -2]]
    assert f.nfev == 0
    assert mcopt.Problem(hebden_saddle, x0=[3, 0]).jac([3, 0]).tolist() == [6, 0]


@pytest.mark.parametrize(
    "problem",
    [mcopt.Problem(lambda x: (x @ x, 2 * x), True), mcopt.Problem(lambda x: np.array([x @ x]))],
)
def test_a_problem_has_a_value_whenever_minimize_would_accept_its_function(problem):
    assert problem([3, 4]) == 25


def test_a_partial_method_is_the_method_with_those_options():
    fixed = mcopt.minimize(rosenbrock, method=partial(mcopt.METHODS["nelder-mead"], edge=1))
    named = mcopt.minimize(rosenbrock, method="nelder-mead", options={"edge": 1})
    assert fixed.njev == 0 and np.array_equal(fixed.trace.x, named.trace.x)


def test_results_and_steps_can_be_read_like_scipys():
    seen = []
    result = run_halving(
        callback=lambda intermediate_result: seen.append(intermediate_result["fun"]),
        options={"maxiter": 2},
    )
    assert seen == [1 / 4, 1 / 16] and "x" in result and "hess_inv" not in result
    assert f"{result.status} {result.status:d}" == "MAX_ITERATIONS 1"


def test_a_table_of_an_unrecorded_detail_names_the_recorded_ones():
    with pytest.raises(ValueError, match="'rate'"):
        run_halving().trace.table("rat")


def test_both_callback_styles():
    points, values = [], []
    run_halving(callback=points.append, options={"maxiter": 2})
    assert np.ravel(points).tolist() == [0.5, 0.25]

    def callback(intermediate_result):
        values.append(intermediate_result.fun)
        raise StopIteration

    assert run_halving(callback=callback).status is Status.CALLBACK and values == [0.25]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "fletcher-reves"}, "Did you mean 'fletcher-reeves'"),
        ({"options": {"max_iter": 3}}, "Did you mean 'maxiter'"),
        ({"method": "bfgs", "options": {"line_search": "wolf"}}, "Did you mean 'wolfe'"),
        ({"method": "CG"}, "Did you mean 'polak-ribiere'"),
        ({"options": {"disp": True}}, "Print the result"),
        (
            {"method": "bfgs", "options": {"line_search": lambda curve: None}},
            "must return the step",
        ),
        ({"method": partial(mcopt.METHODS["lbfgs"], memory=0)}, "memory must be"),
        ({"options": {"gtol": -1}}, "gtol must be"),
        ({"options": {"maxiter": "9"}}, "maxiter must be"),
        ({"method": "fletcher-reeves", "options": {"restart": 1.5}}, "restart must be"),
        ({"method": lambda f, x: x}, "should yield"),
        ({"jac": [1, 2]}, "jac must be"),
        ({"x0": [1, 2, 3]}, "x0 must be"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mcopt.minimize(rosenbrock, **arguments)


def test_results_display_as_tables_and_keep_text_as_text():
    def method(f, x):
        yield Step(x / 2, note="<b>")

    result = mcopt.minimize(lambda x: x @ x, [1.0], method=method)
    assert "&lt;b&gt;" in result.trace._repr_html_() and "<table" in result._repr_html_()
    assert repr(result.trace).splitlines()[-1].split() == ["1", "(0.5)", "0.25", "<b>"]


def test_as_scipy():
    method = mcopt.as_scipy("bfgs")
    result = optimize.minimize(optimize.rosen, [-1.2, 1], jac=optimize.rosen_der, method=method)
    assert isinstance(result, optimize.OptimizeResult) and result.x == pytest.approx([1, 1])
    assert optimize.minimize(optimize.rosen, [0, 0], method=method, options={"maxiter": 2}).nit == 2
    with pytest.raises(ValueError, match="bounds"):
        optimize.minimize(optimize.rosen, [0, 0], method=method, bounds=[(0, 1), (0, 1)])


def test_perturbing_leaves_a_saddle():
    runs = mcopt.perturb_and_restart(hebden_saddle, method="fletcher-reeves")
    assert runs[0].status is Status.SADDLE and "saddle" in runs[0].message
    assert runs[-1].success and np.abs(runs[-1].x) == pytest.approx([0, 1], abs=1e-6)
    with pytest.raises(ValueError, match="hess"):
        mcopt.perturb_and_restart(hebden_saddle.fun, [1, 0])
    with pytest.raises(ValueError, match="size must be"):
        mcopt.perturb_and_restart(hebden_saddle, size=0)
