import numpy as np
import pytest
import sympy

import mcopt
from mcopt.problems import rosenbrock


@pytest.mark.parametrize("text", ["100*(x2 - x1**2)**2 + (1 - x1)**2", "100*(y-x^2)^2+(1-x)^2"])
def test_derivatives_are_exact(text):
    f, x = mcopt.symbolic(text), [0.3, -0.7]
    for part in ("fun", "jac", "hess"):
        assert getattr(f, part)(x) == pytest.approx(getattr(rosenbrock, part)(x), rel=1e-14)


def test_the_order_of_variables():
    assert mcopt.symbolic("x10 + 2*x2").jac(np.zeros(10)).tolist() == [0, 2, *[0] * 7, 1]
    assert mcopt.symbolic("r + 2*h", variables=["r", "h"]).jac([0, 0]).tolist() == [1, 2]
    assert mcopt.symbolic("gamma + 2*beta").jac([0, 0]).tolist() == [2, 1]
    assert mcopt.symbolic(sympy.sin(sympy.Symbol("t")))(np.pi / 2) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [("2 x1", "Cannot read"), ("3", "variables"), ("foo(x1)", "unknown function")],
)
def test_bad_formulas_are_explained(text, message):
    with pytest.raises(ValueError, match=message):
        mcopt.symbolic(text)


def test_a_start_of_the_wrong_length_is_explained():
    with pytest.raises(ValueError, match="2 variables"):
        mcopt.minimize(mcopt.symbolic("x**2 + y**2"), [1, 2, 3])


@pytest.mark.parametrize("variables", [["x2", "x1"], "x2 x1", "x2, x1"])
def test_variables_may_be_listed_in_one_string(variables):
    assert mcopt.symbolic("x1 + 10*x2", variables=variables)([1, 2]) == 12
