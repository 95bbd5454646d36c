"""Checks of a student's own generator or kernel, on problems that the student has not seen."""

import copy
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, Literal

import numpy as np

from ..arrays import Vector, largest
from ..driver import minimize
from ..methods import METHODS
from ..objective import Objective
from ..problem import Problem
from ..status import Halt
from ..trace import Step
from .answers import Wrong, parts, that, vector
from .certificates import close, minimizer
from .draws import Draw


def unseen(
    kind: Literal["quadratic", "convex", "valley"], sizes: Sequence[int] = (2, 3, 5)
) -> list[Problem]:
    """One problem of each size, with exact derivatives, a start and a single minimizer.

    A ``"quadratic"`` is positive definite, a ``"convex"`` problem adds quartic terms to one, and
    a ``"valley"`` is a curved one like Rosenbrock's, with an indefinite Hessian at the start.
    """
    if kind not in ("quadratic", "convex", "valley"):
        raise ValueError(f'kind must be "quadratic", "convex" or "valley", not {kind!r}')
    return [_problem(kind, n, Draw(i, kind)) for i, n in enumerate(sizes)]


def iterates(method: Any, problem: Problem, steps: int, **options: Any) -> list[Step]:
    """The first steps of a generator, or fewer if it ends or halts. Each ``x`` is a vector."""
    return _trial(method, problem, steps, **options)[0]


def follows(
    method: Any,
    reference: Any,
    problems: Iterable[Problem],
    slips: Mapping[str, Any] | None = None,
    *,
    steps: int = 5,
    tol: float = 1e-5,
) -> None:
    """The generator visits the same points as ``reference``, a generator or a method's name.

    ``slips`` maps advice to the methods that likely mistakes produce. Fix the options of any of
    them with ``functools.partial``. Once the reference has converged, nothing more is compared.
    """
    own_work(method, METHODS.get(reference, reference))
    problems = list(problems)
    for problem in problems:
        wanted = _path(reference, problem, steps)
        taken, reason = _trial(method, problem, len(wanted))
        found = [step.x for step in taken]
        k = _agreement(found, wanted, tol)
        if k == len(wanted):
            continue
        where = f"On a test problem with n = {len(problem.x0)}, "
        stop = f"{where}your method stops after {k} step(s). It should go on. {reason}"
        that(k < len(found), stop.strip())
        advice = "The steps before it are right." if k else ""
        previous = [problem.x0, *found][k]
        if np.array_equal(found[k], previous):
            advice = "It has not moved: update x before you yield it."
        suspects = {
            message: slip
            for message, slip in (slips or {}).items()
            if _agreement(found, _path(slip, problem, k + 1), tol) > k
        }
        if suspects:
            advice = _likeliest(suspects, method, problems, steps, tol)
        raise Wrong(f"{where}step {k + 1} does not go where this method should. {advice}")


def converges(method: Any, problems: Iterable[Problem], *, maxiter: int = 500) -> None:
    """Run by :func:`mcopt.minimize`, the generator reaches a minimizer of every problem."""
    own_work(method)
    for problem in problems:
        iterates(method, problem, 1)
        result = minimize(problem, method=method, options={"maxiter": maxiter})
        try:
            minimizer(problem, result.x, name="Its last point")
        except Wrong as wrong:
            raise Wrong(
                f"On a test problem with n = {len(problem.x0)}, your method has not converged "
                f"after {result.nit} steps. {wrong}"
            ) from None


def agrees(
    function: Any,
    reference: Callable[..., Any],
    cases: Iterable[Sequence[Any]],
    slips: Mapping[str, Callable[..., Any]] | None = None,
    *,
    tol: float = 1e-6,
) -> None:
    """The function returns what ``reference`` does, for each tuple of arguments in ``cases``.

    A result is a number, a vector, a matrix or a tuple of those. ``slips`` maps advice to the
    functions that likely mistakes produce.
    """
    own_work(function, reference)
    advice = list(slips or {})
    for case in cases:
        everyone = (function, reference, *(slips or {}).values())
        results = [each(*copy.deepcopy(case)) for each in everyone]
        that(results[0] is not None, "Your function returns None. Is a return missing?")
        name = "On a test case, your function's result"
        if not isinstance(results[1], tuple):
            columns = {name: results}
        else:
            results[0] = parts(results[0], len(results[1]), name=name)
            items = enumerate(zip(*results, strict=True), 1)
            columns = {f"{name} number {i}": list(column) for i, column in items}
        for label, (found, wanted, *slipped) in columns.items():
            close(found, wanted, dict(zip(advice, slipped, strict=True)), name=label, tol=tol)


def own_work(function: Any, *forbidden: Any) -> None:
    """The function names no ready-made minimizer, and none of the ``forbidden`` functions.

    This reminds a student of what was asked. It would not stop a determined cheat.
    """
    that(callable(function), "Your answer should be a function, defined with def.")
    function = inspect.unwrap(getattr(function, "func", function))
    ready = [getattr(each, "func", each) for each in (minimize, *forbidden)]
    ready = [each for each in ready if _is_ours(each)]
    message = "Write the steps yourself, without calling on the library's version."
    that(not _is_ours(function), message)
    names = {"METHODS", *(each.__name__ for each in ready)}
    scope = getattr(function, "__globals__", {})
    for name in getattr(getattr(function, "__code__", None), "co_names", ()):
        value = scope.get(name)
        is_own = callable(value) and not _is_ours(value)
        that(is_own or not (name in names or any(value is each for each in ready)), message)


def _trial(method: Any, problem: Problem, steps: int, **options: Any) -> tuple[list[Step], str]:
    """The first steps of a student's generator, and the reason if it halts."""
    that(callable(method), "Your method should be a function, defined with def.")
    f = Objective(problem)
    stream = method(f, f.x0.copy(), **options)
    that(isinstance(stream, Iterator), "Your method should yield each new point, not return.")
    taken: list[Step] = []
    try:
        for step in islice(stream, steps):
            step = step if isinstance(step, Step) else Step(step)
            x = vector(step.x, f.n, name=f"The point from step {len(taken) + 1}")
            taken.append(Step(x, **step.details))
    except Halt as halt:
        return taken, halt.reason
    return taken, ""


def _is_ours(function: Any) -> bool:
    return str(getattr(function, "__module__", "")).startswith("mcopt.")


def _path(method: Any, problem: Problem, steps: int) -> list[Vector]:
    """The points that a trusted method visits, up to the first at which it has converged."""
    path = []
    f = Objective(problem)
    flat = 1e-7 * largest(f.gradient(f.x0))
    try:
        for step in islice(METHODS.get(method, method)(f, f.x0.copy()), steps):
            path.append(np.array(getattr(step, "x", step), dtype=float))
            if largest(f.gradient(path[-1])) <= flat:
                break
    except Halt:
        pass
    return path


def _likeliest(
    slips: Mapping[str, Any], method: Any, problems: list[Problem], steps: int, tol: float
) -> str:
    """The advice for the slip that explains most of the method's steps, on all the problems."""
    scores = dict.fromkeys(slips, 0)
    for problem in problems if len(slips) > 1 else ():
        with suppress(Exception):  # the student is told of one fault at a time
            found = [step.x for step in iterates(method, problem, steps)]
            for message, slip in slips.items():
                scores[message] += _agreement(found, _path(slip, problem, steps), tol)
    return max(scores, key=scores.__getitem__)


def _agreement(found: list[Vector], wanted: list[Vector], tol: float) -> int:
    """The number of steps for which two paths stay together."""
    for k, (x, y) in enumerate(zip(found, wanted, strict=False)):
        if not largest(x - y) <= tol * max(1.0, largest(y)):
            return k
    return min(len(found), len(wanted))


def _problem(kind: str, n: int, draw: Draw) -> Problem:
    centre = draw.vector(n, -20, 20) / 10
    if kind == "valley":
        return _valley(centre, draw.integer(4, 9))
    scale = np.linspace(1, 2.3, n)
    A = draw.positive_definite(n) * np.outer(scale, scale) / n
    w = draw.vector(n, 2, 9) / 10 * (kind == "convex")
    return Problem(
        lambda x: (x - centre) @ A @ (x - centre) / 2 + w @ (x - centre) ** 4,
        lambda x: A @ (x - centre) + 4 * w * (x - centre) ** 3,
        lambda x: A + np.diag(12 * w * (x - centre) ** 2),
        centre + np.array([draw.sign() * draw.decimal(1, 3, 2) for _ in range(n)]) / scale,
        minimizers=[centre],
    )


def _valley(centre: Vector, depth: float) -> Problem:
    """With z = x - centre, f is z₁² plus ``depth`` times the sum of (zᵢ - z₁²)² for i > 1."""

    def fun(x: Vector) -> float:
        z = x - centre
        return z[0] ** 2 + depth * np.sum((z[1:] - z[0] ** 2) ** 2)

    def jac(x: Vector) -> Vector:
        z = x - centre
        pull = 2 * depth * (z[1:] - z[0] ** 2)
        return np.r_[2 * z[0] * (1 - pull.sum()), pull]

    def hess(x: Vector) -> Any:
        z = x - centre
        H = 2 * depth * np.eye(len(z))
        H[0, 1:] = H[1:, 0] = -4 * depth * z[0]
        H[0, 0] = 2 + 4 * depth * np.sum(3 * z[0] ** 2 - z[1:])
        return H

    start = centre + np.r_[-1.1, np.linspace(1.7, 2.2, len(centre) - 1)]
    return Problem(fun, jac, hess, start, minimizers=[centre])
