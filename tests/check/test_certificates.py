from fractions import Fraction

import numpy as np
import pytest
import sympy

import mcopt
from mcopt import check

A = np.array([[2.0, 1], [1, 3]])
SADDLE = mcopt.symbolic("x1**2 - x2**2 + x2**4/2", x0=[1, 2])
NAN = [np.nan, 1]


def refused(words):
    return pytest.raises(check.Wrong, match=words)


@pytest.mark.parametrize(
    "answer",
    [
        [0.5, -2],
        (0.5, -2),
        np.array([0.5, -2], dtype=np.float32),
        [[0.5], [-2]],
        np.array([[0.5, -2]]),
        [Fraction(1, 2), -2],
        [sympy.Rational(1, 2), -sympy.sqrt(4)],
        sympy.Matrix([sympy.S.Half, -2]),
        np.array([0.5 + 0j, -2]),
        ["1/2", "-2"],
    ],
)
def test_every_form_of_a_vector_is_read(answer):
    assert check.vector(answer, 2).tolist() == [0.5, -2]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ([1, 2, 3], "shape"),
        (np.eye(2), "shape"),
        (3, "single number"),
        ([], "shape"),
        ([1, [2, 3]], "should be a vector"),
        ("north", "should be a vector"),
        ({1, 2}, "should be a vector"),
        ([1j, 2], "should be a vector"),
        ([sympy.Symbol("t"), 2], "should be a vector"),
        ([None, 2], "should be a vector"),
        (NAN, "NaN"),
        ([np.inf, 1], "NaN or inf"),
    ],
)
def test_what_is_not_a_vector_is_named(answer, words):
    with refused(words):
        check.vector(answer, 2)


def test_numbers_matrices_and_parts_are_read():
    assert check.number(np.array([[3]])) == check.number(sympy.Integer(3)) == 3
    assert check.matrix(sympy.Matrix([[2, 1], [1, 3]]), 2).tolist() == A.tolist()
    assert check.matrix([np.ones((3, 1)), np.zeros((3, 1))], 2, 3).shape == (2, 3)
    assert check.parts((1, [2, 3]), 2) == [1, [2, 3]]
    with refused("one number"):
        check.number([1, 2])
    with refused("n-by-n"):
        check.matrix(np.ones((2, 3)))
    with refused("2 items"):
        check.parts(5, 2)


def test_four_figures_are_enough_at_any_scale_and_two_are_not():
    for value in 1.00049 * 10.0 ** np.arange(-12, 12, 3):
        check.close(float(f"{value:.4g}"), value)
        with refused("four significant figures"):
            check.close(1.005 * value, value)
        with refused("not right"):
            check.close(0, value)


def test_close_judges_small_entries_and_forgives_rounding_in_zeros():
    check.close([1e-16, 1], [0, 1])
    check.close(0, 3e-17)
    with refused("not right"):
        check.close([1000, 0.2], [1000, 0.1])
    with refused("not right"):
        check.close(1, np.nan)


def test_close_names_the_slip_and_never_the_answer():
    for answer, words in [(6.5, "halved"), (-13, "sign"), (4, "Think")]:
        with refused(words) as caught:
            check.close(answer, 13, {"You halved it.": 6.5}, otherwise="Think again.")
        assert "13" not in str(caught.value)
    check.close(13, 13, {"A slip that does no harm here.": 13})


def test_a_count_must_be_exact():
    check.integer(194481.0, 194481)
    with refused("not right"):
        check.integer(194480, 194481)
    with refused("whole number"):
        check.integer(2.5, 2)


def test_choices():
    replies = {"a": "Not a.", "b": "", "c": "", "d": "Not d."}
    for answer in ("b", " B ", "(b)", ["b"]):
        check.choice(answer, "b", replies)
    for answer in ("cb", "b, c", "b and c", {"b", "c"}):
        check.choice(answer, "bc", replies)
    for answer, right, words in [
        ("a", "b", "Not a"),
        ("abcd", "b", "single letter"),
        ("bcd", "bc", "Not d"),
        ("b", "bc", "incomplete"),
        ("", "b", "chosen from"),
        (2, "b", "chosen from"),
    ]:
        with refused(words):
            check.choice(answer, right, replies)


@pytest.mark.parametrize("scale", [1e-9, -3, 1e200])
def test_directions_are_judged_at_any_length(scale):
    check.parallel([scale, 2 * scale], [1, 2])
    check.orthogonal([scale, 2 * scale], [2, -1])
    check.conjugate(A, [1, 0], [scale, -2 * scale])
    with refused("right line"):
        check.parallel([scale, 2.1 * scale], [1, 2])
    with refused("not orthogonal"):
        check.orthogonal([scale, 2.1 * scale], [2, -1])
    with refused("a different thing"):
        check.conjugate(A, [1, 0], [0, scale])


@pytest.mark.parametrize(
    "certificate",
    [
        lambda s: check.parallel(s, [1, 2]),
        lambda s: check.orthogonal([1, 0], s),
        lambda s: check.conjugate(A, [1, 0], s),
        lambda s: check.descent([1, 1], s),
        lambda s: check.negative_curvature(-A, s),
    ],
)
def test_neither_zero_nor_nan_is_a_direction(certificate):
    with refused("zero vector"):
        certificate([0, 0])
    with refused("NaN"):
        certificate(NAN)


def test_every_pair_of_a_set_is_tested():
    with refused("v and w"):
        check.conjugate(np.diag([1, 2, 3]), [1, 0, 0], [0, 1, 0], [0, 1, 1], names="u, v, w")


def test_sense_slope_and_curvature():
    with refused("opposite"):
        check.parallel([-1, -2], [1, 2], same_sense=True)
    check.descent([1, 1], [-2, 1])
    with refused("uphill"):
        check.descent([1, 1], [2, -1])
    with refused("is zero"):
        check.descent([1, 1], [1, -1])
    check.negative_curvature(np.diag([1, -1]), [1, 1.1])
    with refused("no negative curvature"):
        check.negative_curvature(np.diag([1, -1]), [1, 1])


def test_positive_definite():
    check.positive_definite(1e-20 * A)
    for answer, words in [
        ([[1, 2], [2, 1]], "negative eigenvalue"),
        ([[1, 1], [1, 1]], "singular"),
        (np.zeros((2, 2)), "singular"),
        ([[2, 1], [0, 2]], "symmetric"),
    ]:
        with refused(words):
            check.positive_definite(answer, 2)


def test_solves_accepts_every_solution_and_no_other_point():
    check.solves(A, [1, -1], [1, -2])
    check.solves([[1, 1], [2, 2]], [7, -6], [1, 2])
    with refused("sign"):
        check.solves(A, [-1, 1], [1, -2])
    with refused("equations"):  # a small residual, and a large error
        check.solves(np.diag([1, 1e-6]), [1, 5], [1, 1e-6])
    with refused("equations"):  # the least-squares answer to a system with no solution
        check.solves([[1, 0], [0, 0]], [1, 0], [1, 1])


def test_secant():
    p = np.array([1.0, 2])
    check.secant(A, p, A @ p)
    check.secant(A + np.outer([2, -1], [2, -1]), p, A @ p)
    check.secant(np.linalg.inv(A), p, A @ p, inverse=True)
    with refused("inverse"):
        check.secant(np.linalg.inv(A), p, A @ p)
    with refused("symmetric"):
        check.secant(A + np.outer([1, 0], [2, -1]), p, A @ p)


@pytest.mark.parametrize("f", [SADDLE, SADDLE.fun], ids=["exact", "differences"])
def test_stationary_points_are_told_apart(f):
    check.stationary(f, [0, 0])
    check.minimizer(f, [0, 1])
    check.minimizer(f, [0, -1.0004])
    with refused("saddle point"):
        check.minimizer(f, [0, 0])
    with refused("it is a minimum"):
        check.maximizer(f, [0, 1])
    with refused("not a stationary point"):
        check.stationary(f, [0, 1.01])


@pytest.mark.parametrize(
    ("formula", "x", "words"),
    [
        ("exp(-x1)", [30], "not a stationary"),
        ("1e-12*(x1 - 1)**2", [2], "not a stationary"),
        ("x1 + x2**2", [0, 0], "not a stationary"),
        ("x1 - log(x1)", [-1], "defined"),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_flat_or_undefined_is_not_stationary(formula, x, words):
    with refused(words):
        check.stationary(mcopt.symbolic(formula), x)
