"""Ready-made figures that compare methods on a function of the reader's own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mcopt.figures.controls import Dropdown, Point, Steps
from mcopt.figures.figure import Figure, interactive
from mcopt.figures.geometry import Array
from mcopt.figures.runs import Methods, Run, entrants, lowest_minimum, run_all
from mcopt.figures.scene import Scene, Style, plane, plot
from mcopt.formulas import symbolic
from mcopt.problem import Problem

#: Where a static page offers further starts, as fractions of the window.
OTHER_STARTS = np.array([(0.15, 0.2), (0.25, 0.85), (0.8, 0.9), (0.85, 0.25)])


def explore(
    f: Any,
    methods: Methods = ("steepest-descent", "bfgs"),
    *,
    x0: Any = None,
    window: Any = None,
    options: Mapping[str, Any] | None = None,
    caption: str = "Click the map to move the start, then step through the runs.",
    alt: str = "",
) -> Figure:
    """Click a start on the contours of a function of two variables, and step through runs.

    `f` is a function of one point, a `Problem`, or a formula. `methods` lists names or your own
    generators; a dictionary gives them labels, as {label: method} or {label: (method, options)}.
    `options` go to every method, and `maxiter` is 200 unless you set it. `window` is
    ((left, right), (bottom, top)): by default the problem's, or else one that holds the first
    runs. A method that fails or raises an error is drawn as far as it got, with the reason.

    >>> figure = explore("x1**2 + 4*x2**2", ["steepest-descent", "fletcher-reeves"], x0=(2, 1))
    >>> "fletcher-reeves converged" in figure.html()
    True
    """
    problem = _problem(f, x0)
    window = problem.window if window is None else window
    if window is not None:
        plane(window)  # Refuses a malformed window before it is used.
    if problem.x0 is None:
        start = (-1.5, 1.0) if window is None else _inside(window, OTHER_STARTS[1])
        problem = replace(problem, x0=start)
    if problem.x0.size != 2:
        raise ValueError(f"explore draws two variables, not {problem.x0.size}. Use race instead.")
    chosen = entrants(methods, options, problem)
    if window is None:
        window = _window_around(problem.x0, run_all(problem, problem.x0, chosen))
    width, height = np.ptp(window, axis=1)

    def draw(start: Array) -> tuple[Scene, Scene]:
        runs = run_all(problem, start, chosen)
        scene = plane(window, equal=bool(1 / 3 <= height / width <= 3)).contours(problem)
        for i, run in enumerate(runs):
            scene.path(run.x, **_look(i, run))
        scene.points(start, "ring").points(problem.minimizers, "star")
        for k in range(max(len(run.x) for run in runs)):
            values = {f"f ({run.label})": run.fun[min(k, len(run.x) - 1)] for run in runs}
            scene.at(k).readout(values)
        return scene, _progress(runs, lowest_minimum(problem, runs), "iterations")

    others = [x for x in _inside(window, OTHER_STARTS) if not np.allclose(x, problem.x0)]
    alt = alt or f"Contours of f with the paths of {', '.join(chosen)}, beside their progress."
    starts = Point("Start", [problem.x0, *others])
    return interactive(draw, start=starts, step=Steps(), caption=caption, alt=alt)


def race(
    f: Any,
    methods: Methods,
    *,
    x0: Any = None,
    options: Mapping[str, Any] | None = None,
    caption: str = "Count evaluations in place of iterations, and see whether the order changes.",
    alt: str = "",
) -> Figure:
    """Compare how fast methods converge, in any number of variables.

    The arguments are those of `explore`. The picture shows f − f*, where f* is the lowest
    minimum known or found, or f itself if there is none. Each call of the function, its
    gradient or its Hessian counts as one evaluation.

    >>> from mcopt.problems import wood
    >>> figure = race(wood, ["steepest-descent", "polak-ribiere"])
    >>> figure.matplotlib(cost="evaluations").axes[0].get_xlabel()
    'evaluations'
    """
    problem = _problem(f, x0)
    if problem.x0 is None:
        raise ValueError("A race needs a start: pass x0=.")
    chosen = entrants(methods, options, problem)
    runs = run_all(problem, problem.x0, chosen)
    lowest = lowest_minimum(problem, runs)
    return interactive(
        lambda cost: _progress(runs, lowest, cost),
        cost=Dropdown("Count", ["iterations", "evaluations"]),
        step=Steps(),
        caption=caption,
        alt=alt or f"The progress of {', '.join(chosen)} towards a minimum, one line each.",
    )


def _problem(f: Any, x0: Any) -> Problem:
    if isinstance(f, Problem):
        if f.jac is True:
            raise ValueError("For a figure, give the problem its gradient as a separate function.")
        return f if x0 is None else replace(f, x0=x0)
    if isinstance(f, str) or hasattr(f, "free_symbols"):
        return symbolic(f, x0)
    if not callable(f):
        raise TypeError(f"f must be a function of x, a Problem or a formula, not {f!r:.80}.")
    return Problem(f, x0=x0)


def _inside(window: Any, fractions: Array) -> Array:
    """Round points at given fractions of the way across a window."""
    low, high = np.array(window, dtype=float).T
    return np.round(low + fractions * (high - low), 2 - int(np.floor(np.log10(min(high - low)))))


def _window_around(x0: Array, runs: Sequence[Run]) -> Array:
    """A square about the start and the lowest point of each run that has not run away."""
    reach = 100 * (1 + np.abs(x0).max())
    ends = [(run.success, run.x[np.nan_to_num(run.fun, nan=np.inf).argmin()]) for run in runs]
    points = np.array([x0, *(x for found, x in ends if found or np.abs(x - x0).max() < reach)])
    centre, half = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max()
    if half <= 1e-6 * np.abs(x0).max():
        half = 2 + np.abs(x0).max()
    return np.column_stack([centre - half, centre + half])


def _look(i: int, run: Run) -> Style:
    return Style(label=run.label, colour=i, dash=i >= 4, dots=len(run.x) <= 60)


def _progress(runs: Sequence[Run], lowest: float | None, cost: str) -> Scene:
    """Each run's values against its cost, on a logarithmic scale if there is a minimum to reach."""
    scene, heights = plot(cost, "f"), [run.fun for run in runs]
    if lowest is not None:
        gaps = np.concatenate(heights) - lowest
        gaps = gaps[np.isfinite(gaps)]
        if gaps.size and gaps.max() > 0:
            floor = max(gaps.min(), 1e-15 * abs(lowest), 1e-18 * abs(gaps[0])) or gaps.max() / 1e18
            limits = min(floor, gaps.max() / 100) / 2, 2 * gaps.max()
            scene = plot(cost, "f − f*", y=limits, ylog=True)
            heights = [values - lowest for values in heights]
    for i, (run, values) in enumerate(zip(runs, heights, strict=True)):
        spent = np.arange(len(values)) if cost == "iterations" else run.cost
        scene.path(np.column_stack([spent, values]), **_look(i, run))
        scene.readout(run.outcome)
    return scene
