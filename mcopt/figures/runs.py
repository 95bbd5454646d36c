"""Runs of several methods from one start, kept for drawing however they end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mcopt.driver import minimize
from mcopt.figures.contours import evaluate
from mcopt.figures.geometry import Array
from mcopt.figures.scene import show
from mcopt.methods import Method
from mcopt.options import make_plan
from mcopt.problem import Problem

Methods = str | Method | Sequence[str | Method] | Mapping[str, Any]
Entrants = dict[str, tuple[str | Method, dict[str, Any]]]


@dataclass(frozen=True)
class Run:
    """Each iterate's point, value and cost in evaluations so far, and how the run ended."""

    label: str
    x: Array
    fun: Array
    cost: Array
    success: bool
    outcome: str


def entrants(methods: Methods, options: Mapping[str, Any] | None, problem: Problem) -> Entrants:
    """Each method and its options under its label. A misspelt name or option is an error here."""
    if isinstance(methods, str) or callable(methods):
        methods = [methods]
    if isinstance(methods, Mapping):
        labelled = list(methods.items())
    else:
        labelled = [(getattr(method, "__name__", str(method)), method) for method in methods]
    if not labelled:
        raise ValueError("Name at least one method.")
    n = problem.x0.size
    limits = {"maxiter": 200, "maxfev": 10_000 * n}  # So that a click is always answered.
    found: Entrants = {}
    for label, entry in labelled:
        method, own = entry if isinstance(entry, tuple) else (entry, {})
        chosen = {**limits, **(options or {}), **own}
        make_plan(method, chosen, None, n, has_hess=problem.hess is not None)
        while label in found:
            label += "′"
        found[label] = method, chosen
    return found


def run_all(problem: Problem, x0: Array, methods: Entrants) -> list[Run]:
    """Run every method from `x0`."""
    return [_run(problem, x0, label, *entry) for label, entry in methods.items()]


def _run(problem: Problem, x0: Array, label: str, method: Any, options: dict[str, Any]) -> Run:
    """One run. If it raises, as a student's first attempt may, the steps so far are kept."""
    calls = 0
    points, values, costs = [x0], [evaluate(problem, [x0])[0]], [0]

    def counted(function: Any) -> Any:
        def call(x: Array) -> Any:
            nonlocal calls
            calls += 1
            return function(x)

        return call if callable(function) else function

    def record(intermediate_result: Any) -> None:
        points.append(intermediate_result.x)
        values.append(intermediate_result.fun)
        costs.append(calls)

    fun, jac, hess = map(counted, (problem.fun, problem.jac, problem.hess))
    success = False
    try:
        result = minimize(fun, x0, (), method, jac, hess, callback=record, options=options)
        success, ending = result.success, result.message
    except Exception as error:
        ending = f"It raised {type(error).__name__}: {error}"
    steps = f"{len(points) - 1} step{'' if len(points) == 2 else 's'}"
    if success:
        place = f" at {show(np.round(points[-1], 6))}" if len(x0) <= 4 else ""
        outcome = f"{label} converged in {steps}{place}."
    else:
        outcome = f"{label} failed after {steps}. {ending}"
    return Run(label, np.array(points), np.array(values), np.array(costs), success, outcome)


def lowest_minimum(problem: Problem, runs: Sequence[Run]) -> float | None:
    """The lowest minimum that is known or that the runs lead to, or None if there is none.

    The best point is polished first. Measuring a slow run against its own last value would
    make it seem to converge with a rush at the end.
    """
    minima = [problem(x) for x in problem.minimizers] + [r.fun[-1] for r in runs if r.success]
    best = min(runs, key=lambda run: np.nan_to_num(run.fun[-1], nan=np.inf))
    polished = _run(problem, best.x[-1], "", None, {"maxiter": 500})
    if polished.success:
        minima.append(polished.fun[-1])
    return float(min(minima)) if minima else None
