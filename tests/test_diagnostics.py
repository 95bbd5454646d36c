import numpy as np
import pytest
from scipy import sparse

import mcopt
from mcopt import problems


@pytest.mark.parametrize(
    ("eigenvalues", "kind"),
    [
        ([1, 2, 3], "minimum"),
        ([-1, -2, -3], "maximum"),
        ([-1e-4, 2, 3], "saddle"),
        ([0, 2, 3], "degenerate"),
        ([0, 0, 0], "degenerate"),
    ],
)
@pytest.mark.parametrize("size", [1e-30, 1, 1e30])
def test_classify(eigenvalues, kind, size):
    H = size * problems.random_quadratic(eigenvalues).hess(np.zeros(3))
    assert mcopt.classify(H) == mcopt.classify(sparse.csr_array(H)) == kind


@pytest.mark.parametrize("problem", [problems.wood, problems.beale, problems.mccormick])
def test_right_derivatives_pass_anywhere(problem):
    for x in (problem.x0, problem.x0 + 0.37, problem.minimizers[0]):
        assert mcopt.check_derivatives(problem, x)


def test_a_wrong_entry_is_found():
    f = problems.rosenbrock
    report = mcopt.check_derivatives(f, jac=lambda x: f.jac(x) * [1, 1.001])
    assert not report and "jac[1]" in repr(report) and "jac[0]" not in repr(report)
    report = mcopt.check_derivatives(f, hess=lambda x: f.hess(x) + [[0, 1], [-1, 0]])
    assert [line[:10] for line in report.complaints] == ["hess[0, 1]", "hess[1, 0]"]


@pytest.mark.parametrize("order", [1, (1 + 5**0.5) / 2, 2, 3])
def test_convergence_order(order):
    errors = [0.5]
    while errors[-1] > 1e-14:
        errors.append(0.7 * errors[-1] ** order)
    assert mcopt.convergence_order(errors) == pytest.approx(order)


def test_an_order_needs_data():
    with pytest.raises(ValueError, match="three errors"):
        mcopt.convergence_order([1, 0.1, 0])
