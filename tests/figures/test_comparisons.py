import math

import numpy as np
import pytest

import mcopt
from mcopt.figures import explore, race
from mcopt.figures.runs import entrants, lowest_minimum, run_all


def bowl(x):
    return (x[0] - 30) ** 2 + 4 * (x[1] + 10) ** 2


def first_frame(figure):
    return figure.frame(figure.describe()["settings"])


def words(figure):
    items = [item for layer in first_frame(figure)[-1] for item in layer.get("items", [])]
    return " ".join(value for _, value in items)


@pytest.mark.parametrize("f", [bowl, mcopt.Problem(bowl), "(x - 30)^2 + 4*(y + 10)^2"])
def test_explore_finds_a_window_that_holds_the_minimizer(f):
    figure = explore(f, ["fletcher-reeves"])
    left, right, bottom, top = first_frame(figure)[0][0]["window"]
    assert left < -1.5 < 30 < right and bottom < -10 < 1 < top
    assert "at (30, −10)" in words(figure)


def test_a_students_mistakes_are_shown_beside_a_method_that_works():
    def crashes(f, x):
        yield mcopt.Step(x + 1)
        raise KeyError("oops")

    def never_yields(f, x):
        while True:
            f(x := x + 1e-3)
        yield

    def returns(f, x):
        return x

    text = words(explore(bowl, [crashes, never_yields, returns, "fletcher-reeves"]))
    assert "crashes failed after 1 step. It raised KeyError: 'oops'" in text
    assert "never_yields failed after 0 steps. Stopped at the evaluation limit" in text
    assert "it should yield" in text
    assert "fletcher-reeves converged" in text


@pytest.mark.parametrize(
    ("f", "x0"),
    [
        ("x1**2 - x2**2", (1, 1)),
        ("x1**2 + x2**2", (0, 0)),
        (lambda x: 3.0, (1, 1)),
        (lambda x: x @ x - math.log(x[0]), (-1, 1)),
        (lambda x: 1e9 + x @ x, (1e-3, 0)),
    ],
    ids=["unbounded", "at-the-minimizer", "constant", "outside-the-domain", "offset"],
)
def test_awkward_functions_still_get_a_page(f, x0):
    assert "steepest-descent" in words(figure := explore(f, "steepest-descent", x0=x0))
    assert "mcopt-figure" in figure.html()


def test_a_slow_run_is_measured_against_the_true_minimum():
    problem = mcopt.Problem(lambda x: 7 + x[0] ** 2 + 100 * x[1] ** 2, x0=(100, 1))
    runs = run_all(problem, problem.x0, entrants("steepest-descent", {"maxiter": 3}, problem))
    assert runs[0].fun[-1] > 1000
    assert lowest_minimum(problem, runs) == pytest.approx(7)


def test_costs_count_values_and_gradients():
    def halve(f, x):
        while True:
            yield mcopt.Step(x := x / 2)

    problem = mcopt.Problem(lambda x: x @ x, lambda x: 2 * x, x0=np.ones(5))
    (run,) = run_all(problem, problem.x0, entrants(halve, {"maxiter": 3}, problem))
    assert run.fun.tolist() == [5 / 4**k for k in range(4)]
    assert run.cost.tolist() == [0, 4, 6, 8]  # One of each at the start and at every iterate.


def test_labels_and_options_of_their_own():
    methods = {"short": ("steepest-descent", {"maxiter": 2}), "long": "steepest-descent"}
    text = words(race(mcopt.problems.wood, methods, options={"maxiter": 5}))
    assert "short failed after 2 steps" in text and "long failed after 5 steps" in text


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: explore(bowl, ["steepest-decent"]), "Did you mean 'steepest-descent'"),
        (lambda: explore(bowl, "polak-ribiere", options={"maxitr": 1}), "Did you mean 'maxiter'"),
        (lambda: explore(bowl, []), "at least one method"),
        (lambda: explore(bowl, window=(0, 1)), "A window is"),
        (lambda: explore(mcopt.problems.wood), "Use race"),
        (lambda: explore(42), "must be a function"),
        (lambda: race(bowl, "polak-ribiere"), "needs a start"),
    ],
)
def test_mistakes_in_the_call_are_raised_at_once(mistake, message):
    with pytest.raises((ValueError, TypeError), match=message):
        mistake()
