"""A scene: one panel of marks, in the coordinates of the problem."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from mcopt.figures.contours import Function, evaluate, level_sets
from mcopt.figures.geometry import Array, Axis, Range, number
from mcopt.figures.palette import colour_name
from mcopt.result import Result

MARKERS = ("dot", "ring", "star", "cross", "square")
SIDES = ("n", "ne", "e", "se", "s", "sw", "w", "nw", "centre")


class Style(TypedDict, total=False):
    """How a mark looks.

    `colour` is blue, orange, green, purple, gold, sky, red, grey, ink, or a place in the cycle
    of the first seven. `label` names the mark in the legend. `text` is written beside the mark,
    on the compass `side` given. `width` is in pixels. `fill` and `opacity` run from 0 to 1.
    """

    colour: str | int
    label: str
    text: str
    side: str
    width: float
    dash: bool
    dots: bool
    fill: float
    opacity: float


@dataclass
class Mark:
    """Something drawn: its kind, its vertices, and how and when it shows."""

    kind: str
    points: Array
    style: dict[str, Any] = field(default_factory=dict)


class Scene:
    """One panel of a figure, made by `plane` or `plot`. Drawing methods return the scene.

    Every drawing method takes the keywords of `Style`.
    """

    def __init__(
        self,
        x: Range | None = None,
        y: Range | None = None,
        *,
        xlabel: str = "x₁",
        ylabel: str = "x₂",
        title: str = "",
        equal: bool = False,
        xlog: bool = False,
        ylog: bool = False,
    ) -> None:
        self.x = None if x is None else Axis(float(x[0]), float(x[1]), xlog)
        self.y = None if y is None else Axis(float(y[0]), float(y[1]), ylog)
        self.xlabel, self.ylabel, self.title = xlabel, ylabel, title
        self.equal, self.xlog, self.ylog = equal, xlog, ylog
        self.marks: list[Mark] = []
        self._when: dict[str, int] = {}

    def at(self, step: int) -> Self:
        """A view of this scene whose marks show only when the `Steps` control is at `step`."""
        return self.since(step, until=step)

    def since(self, step: int, until: int | None = None) -> Self:
        """A view of this scene whose marks show from `step` onwards, or up to `until`."""
        view = copy.copy(self)
        view._when = {"since": int(step)} | ({} if until is None else {"until": int(until)})
        return view

    def contours(self, f: Function, levels: int | ArrayLike = 12, **style: Unpack[Style]) -> Self:
        """Contours of `f`, which takes one point and may be infinite or NaN in places.

        `levels` is their number or their values. With no colour they form a shaded map, deeper
        where `f` is lower. With a colour they are bare lines, as suits a model laid over a map.
        """
        x, y = self._window("Contours")
        levels = int(levels) if isinstance(levels, np.integer) else levels
        chosen = levels if isinstance(levels, int) else tuple(np.ravel(levels).tolist())
        sets = level_sets(f, x, y, chosen)
        look: dict[str, Any] = {"width": 1.1}
        if "colour" not in style:
            look = {"colour": "grey", "width": 0.7, "opacity": 0.6, "map": True}
            look["fill"] = round(0.36 / max(len(sets), 6), 4)
        return self._add("contours", [], style, sets=sets, **look)

    def regions(
        self,
        classes: Function | ArrayLike,
        labels: Sequence[str],
        colours: Sequence[str | int] | None = None,
        n: int = 80,
    ) -> Self:
        """Colour the panel by class: class i is named `labels[i]`, and any other is left blank.

        `classes` is a function of a point, called at the centres of `n` by `n` cells, or an
        array of classes whose row 0 is the bottom of the panel.
        """
        x, y = self._window("Regions")
        if callable(classes):
            centres = np.meshgrid(x.spread(2 * n + 1)[1::2], y.spread(2 * n + 1)[1::2])
            classes = evaluate(classes, np.stack(centres, axis=-1).reshape(-1, 2)).reshape(n, n)
        grid = np.asarray(classes)
        if grid.ndim != 2:
            raise ValueError(f"Classes must form a matrix, but have shape {grid.shape}.")
        for i, label in enumerate(labels):
            edges = np.flatnonzero(np.diff(grid.ravel() == i, prepend=False, append=False))
            runs = np.diff(edges, prepend=0).tolist()  # Cells to skip and to paint, in turn.
            style = Style(label=label, colour=colours[i] if colours else i, fill=0.45)
            self._add("cells", [], style, shape=list(grid.shape), runs=runs)
        return self

    def path(self, iterates: Any, **style: Unpack[Style]) -> Self:
        """A run's iterates, one a row, or its result. `Steps` reveals them one by one."""
        points = iterates.trace.x if isinstance(iterates, Result) else iterates
        return self._add("path", points, style, colour=self._next_colour(), dots=True)

    def history(self, values: ArrayLike, **style: Unpack[Style]) -> Self:
        """`values[k]` against k = 0, 1, 2, ... `Steps` reveals them one by one."""
        values = np.asarray(values, dtype=float)
        points = np.column_stack([np.arange(len(values)), values])
        return self._add("path", points, style, colour=self._next_colour(), dots=len(values) <= 60)

    def curve(self, x: ArrayLike, y: ArrayLike, **style: Unpack[Style]) -> Self:
        """The line through the points (`x[i]`, `y[i]`). A NaN leaves a gap."""
        return self._add("line", np.column_stack([x, y]), style, colour=self._next_colour())

    def graph(self, f: Function, over: Range | None = None, **style: Unpack[Style]) -> Self:
        """The graph of a function of one number, across the panel or `over` an interval."""
        axis = self.x if over is None else Axis(over[0], over[1], self.xlog)
        if axis is None:
            raise ValueError("A graph needs an interval: give the scene x= or the graph over=.")
        t = axis.spread(401)
        return self.curve(t, evaluate(f, t), **style)

    def stairs(self, x: ArrayLike, y: ArrayLike, **style: Unpack[Style]) -> Self:
        """A step function that takes the value `y[i]` from `x[i]` on, to the panel's edge."""
        return self.curve(np.r_[np.repeat(x, 2)[1:], np.inf], np.repeat(y, 2), **style)

    def line(self, points: ArrayLike, **style: Unpack[Style]) -> Self:
        """The line through `points`, one a row."""
        return self._add("line", points, style, width=1.5)

    def arrow(self, tail: ArrayLike, tip: ArrayLike, **style: Unpack[Style]) -> Self:
        """An arrow from one point to another."""
        return self._add("arrow", [tail, tip], style)

    def points(self, points: ArrayLike, marker: str = "dot", **style: Unpack[Style]) -> Self:
        """A point, or several in rows, each marked by a dot, ring, star, cross or square."""
        if marker not in MARKERS:
            raise ValueError(f"Unknown marker {marker!r}. Choose from {', '.join(MARKERS)}.")
        return self._add("points", points, style, marker=marker)

    def text(self, point: ArrayLike, text: str, side: str = "centre", colour: str = "ink") -> Self:
        """Words at a point, or on one `side` of it."""
        return self._add("text", point, Style(text=text, side=side, colour=colour))

    def polygon(self, vertices: ArrayLike, **style: Unpack[Style]) -> Self:
        """A closed shape, lightly filled."""
        return self._add("polygon", vertices, style, colour="blue", fill=0.15, width=1.5)

    def ellipse(
        self, centre: ArrayLike, A: ArrayLike, radius: float = 1.0, **style: Unpack[Style]
    ) -> Self:
        """The points `centre` + p with pᵀAp = `radius`², for a positive definite `A`."""
        mu, V = np.linalg.eigh(np.asarray(A, dtype=float))
        if not mu[0] > 0:
            raise ValueError(f"An ellipse needs a positive definite matrix: eigenvalues are {mu}.")
        angle = np.linspace(0, 2 * np.pi, 241) + np.pi / 4
        unit = np.column_stack([np.cos(angle), np.sin(angle)])
        rim = np.asarray(centre) + radius * unit @ (V / np.sqrt(mu)) @ V.T
        return self._add("polygon", rim, style, width=1.5)

    def circle(self, centre: ArrayLike, radius: float, **style: Unpack[Style]) -> Self:
        """A circle."""
        return self.ellipse(centre, np.eye(2), radius, **style)

    def hline(self, y: float, **style: Unpack[Style]) -> Self:
        """A dashed rule across the panel at height `y`."""
        ends = [(-np.inf, y), (np.inf, y)]
        return self._add("line", ends, style, colour="grey", dash=True, width=1.2, side="nw")

    def vline(self, x: float, **style: Unpack[Style]) -> Self:
        """A dashed rule up the panel at `x`."""
        ends = [(x, -np.inf), (x, np.inf)]
        return self._add("line", ends, style, colour="grey", dash=True, width=1.2, side="se")

    def band(self, low: float, high: float, **style: Unpack[Style]) -> Self:
        """Shade the whole height of the panel between two values of x."""
        corners = [(low, np.inf), (high, np.inf), (high, -np.inf), (low, -np.inf)]
        look = {"colour": "green", "fill": 0.18, "width": 0, "side": "se"}
        return self._add("polygon", corners, style, **look)

    def readout(self, content: str | Mapping[str, Any]) -> Self:
        """A line under the picture: a sentence, or names with their numbers or vectors."""
        items = [("", content)] if isinstance(content, str) else content.items()
        return self._add("readout", [], {}, items=[_item(name, value) for name, value in items])

    def _window(self, what: str) -> tuple[Axis, Axis]:
        if self.x is None or self.y is None or self.xlog or self.ylog:
            raise ValueError(f"{what} need a scene with fixed limits and linear axes.")
        return self.x, self.y

    def _next_colour(self) -> int:
        """The first colour of the cycle that no path or curve has taken."""
        lines = [mark for mark in self.marks if mark.kind in ("path", "line")]
        taken = {mark.style["colour"] for mark in lines}
        return next((i for i in range(7) if colour_name(i) not in taken), len(lines))

    def _add(self, kind: str, points: Any, style: Style, **defaults: Any) -> Self:
        if unknown := style.keys() - Style.__annotations__.keys():
            known = ", ".join(Style.__annotations__)
            raise TypeError(f"Unknown style {min(unknown)!r}. Choose from {known}.")
        look: dict[str, Any] = {"colour": "ink", **defaults, **style, **self._when}
        look["colour"] = colour_name(look["colour"])
        if look.get("side", "ne") not in SIDES:
            raise ValueError(f"Unknown side {look['side']!r}. Choose from {', '.join(SIDES)}.")
        array = np.array(points, dtype=float)
        if array.size and (array.ndim not in (1, 2) or array.shape[-1] != 2):
            raise ValueError(f"Points need two coordinates each, but have shape {array.shape}.")
        self.marks.append(Mark(kind, array.reshape(-1, 2), look))
        return self


def _item(name: str, value: Any) -> list[str]:
    """A readout's lead and value. Numbers follow an equals sign, and words a colon."""
    is_words = isinstance(value, str) and value[:1].isalpha()
    return [name and name + (": " if is_words else " = "), show(value)]


def show(value: Any) -> str:
    """A number or a vector to three figures, an integer in full, and anything else as it prints."""
    if isinstance(value, float | np.floating):
        return number(float(value))
    if isinstance(value, tuple | list) or np.ndim(value) > 0:
        return "(" + ", ".join(map(show, value)) + ")"
    return str(value).replace("-", "−") if isinstance(value, int | np.integer) else str(value)


def plane(
    window: Any, *, title: str = "", xlabel: str = "x₁", ylabel: str = "x₂", equal: bool = True
) -> Scene:
    """A scene of the plane, with equal scales so that right angles look right.

    `window` is ((left, right), (bottom, top)), or a problem that has a window.

    >>> scene = plane(((-2, 2), (-1, 1))).contours(lambda x: x @ x).points((0, 0), "star")
    >>> [mark.kind for mark in scene.marks]
    ['contours', 'points']
    """
    window = getattr(window, "window", window)
    if np.shape(window) != (2, 2):
        raise ValueError(f"A window is ((left, right), (bottom, top)), not {window!r}.")
    return Scene(window[0], window[1], xlabel=xlabel, ylabel=ylabel, title=title, equal=equal)


def plot(
    xlabel: str,
    ylabel: str,
    *,
    x: Range | None = None,
    y: Range | None = None,
    title: str = "",
    xlog: bool = False,
    ylog: bool = False,
) -> Scene:
    """A scene for graphs. Limits that are not given fit the marks.

    >>> scene = plot("iteration k", "error", ylog=True).history([1, 0.1, 0.001])
    """
    return Scene(x, y, xlabel=xlabel, ylabel=ylabel, title=title, xlog=xlog, ylog=ylog)
