import numpy as np
import pytest
from scipy.optimize import approx_fprime

import mcopt
from mcopt import check
from mcopt.linalg.conjugacy import conjugate_set

CONVEX = check.unseen("convex")


def refused(words):
    return pytest.raises(check.Wrong, match=words)


def newton(f, x, length=1.0):
    while True:
        x -= length * np.linalg.solve(f.hessian(x), f.gradient(x))
        yield x


@pytest.mark.parametrize("kind", ["quadratic", "convex", "valley"])
def test_unseen_problems_are_what_they_claim(kind):
    for problem, n in zip(check.unseen(kind), (2, 3, 5), strict=True):
        x, best = problem.x0, problem.minimizers[0]
        assert x.shape == (n,)
        assert np.allclose(problem.jac(x), approx_fprime(x, problem), atol=1e-4)
        assert np.allclose(problem.hess(x), approx_fprime(x, problem.jac), atol=1e-4)
        assert not problem.jac(best).any() and np.linalg.eigvalsh(problem.hess(best))[0] > 0
        assert (np.linalg.eigvalsh(problem.hess(x))[0] < 0) == (kind == "valley")


def test_a_faithful_method_passes_even_if_it_updates_in_place():
    check.follows(newton, "newton", CONVEX + check.unseen("quadratic"), steps=30)
    check.converges(newton, CONVEX)


def test_another_method_that_converges_does_not_pass_for_this_one():
    with refused("step 1 does not go.*Newton's step"):
        check.follows(newton, "steepest-descent", CONVEX, {"That is Newton's step.": "newton"})


def test_common_faults_of_generators_are_named():
    def returns(f, x):
        return x

    def misshapen(f, x):
        yield np.outer(x, x)

    def tires(f, x):
        yield next(newton(f, x))

    def climbs(f, x):
        yield x + mcopt.search.armijo(mcopt.search.Ray(f, x, f.gradient(x)))

    def stands(f, x):
        while True:
            yield mcopt.Step(x)

    def borrows(f, x):
        yield from mcopt.METHODS["newton"](f, x)

    for method, words in [
        (returns, "yield"),
        (misshapen, "vector of length 2"),
        (tires, "stops after 1"),
        (climbs, "stops after 0.*uphill"),
        (stands, "not moved"),
        (borrows, "yourself"),
        (mcopt.METHODS["newton"], "yourself"),
        ("newton", "function"),
    ]:
        with refused(words):
            check.follows(method, "newton", CONVEX)


def test_a_method_that_never_converges_is_cut_off():
    with refused("not converged after 50 steps"):
        check.converges(lambda f, x: newton(f, x, 1e-3), CONVEX, maxiter=50)


def test_kernels_are_compared_result_by_result():
    def reference(v):
        return v @ v, 2 * v

    def in_place(v):
        square = v @ v
        v *= 2
        return [square, v]

    cases, slips = [(np.array([1.0, 2]),)], {"Double it.": lambda v: (v @ v, v)}
    check.agrees(in_place, reference, cases, slips)
    for function, words in [
        (lambda v: (v @ v, v), "number 2 is not right. Double it"),
        (lambda v: None, "return missing"),
        (lambda v: v @ v, "2 items"),
    ]:
        with refused(words):
            check.agrees(function, reference, cases, slips)


def test_a_kernel_may_not_call_the_one_it_replaces():
    with refused("yourself"):
        check.agrees(lambda A: conjugate_set(A), conjugate_set, [(np.eye(2),)])
