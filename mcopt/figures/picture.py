"""The print renderer: one frame as a matplotlib figure."""

import textwrap
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from mcopt.figures.geometry import SIDE, unpack
from mcopt.figures.layers import Frame, Layer, last_step
from mcopt.figures.palette import theme

WIDTH = 6.4  # inches
POINT = 0.7  # of a point to each of the viewer's pixels
COLOURS = theme()
MARKERS = {"dot": "o", "ring": "o", "star": "*", "cross": "x", "square": "s"}
SETTINGS: Any = {"font.size": 8.5, "font.family": "DejaVu Sans", "text.parse_math": False}


def render(spec: dict[str, Any], frame: Frame) -> Figure:
    """Draw a frame, with the controls' settings and the readouts written beneath it."""
    step = last_step(frame)
    if spec["steps"] and spec["steps"]["value"] is not None:
        step = min(step, spec["steps"]["value"])
    shown = [
        [layer for layer in panel[1:] if layer.get("since", 0) <= step <= layer.get("until", step)]
        for panel in frame
    ]
    layers = [layer for panel in shown for layer in panel]
    notes = _notes(spec, layers, step)
    keys = {layer["label"]: _key(layer) for layer in layers if layer.get("label")}
    key_columns = max(1, min(len(keys), 90 // (max(map(len, keys), default=0) + 8)))

    columns = 3 if len(frame) == 3 else min(len(frame), 2)
    rows = -(-len(frame) // columns)
    aspect = max(panel[0]["aspect"] or 0 for panel in frame) or (0.5 if columns == 1 else 0.8)
    height = rows * (min(aspect * (WIDTH / columns - 0.6), 3.2) + 0.65)
    height += 0.16 * len(notes) + 0.2 * -(-len(keys) // key_columns)
    with rc_context(SETTINGS):
        figure = Figure(figsize=(WIDTH, height), facecolor="white")
        figure.set_layout_engine("constrained", wspace=0.06, h_pad=0.06)
        for i, panel in enumerate(frame):
            axes = figure.add_subplot(rows, columns, i + 1)
            for order, layer in enumerate(shown[i]):
                _mark(axes, layer, step, zorder=2 + order / len(shown[i]))
            _axes(axes, panel[0])
        if keys:
            figure.legend(
                keys.values(), keys, loc="outside upper center", ncols=key_columns, frameon=False
            )
        if notes:
            figure.supxlabel("\n".join(notes), fontsize=8, color=COLOURS["grey"])
    return figure


def _notes(spec: dict[str, Any], layers: list[Layer], step: int) -> list[str]:
    settings = [
        (control["label"], control["names"][each] if isinstance(each, int) else str(tuple(each)))
        for control, each in zip(spec["controls"], spec["settings"], strict=True)
    ]
    if spec["steps"]:
        settings.append((spec["steps"]["label"], str(step)))
    lines = ["    ".join(f"{label}: {value}" for label, value in settings)]
    for layer in layers:
        items = layer.get("items", [])
        lines.append("    ".join(lead + value for lead, value in items))
    return [part for line in lines for part in textwrap.wrap(line, 100)]


def _axes(axes: Axes, layer: Layer) -> None:
    for axis, name in ((axes.xaxis, "x"), (axes.yaxis, "y")):
        ticks = layer[name + "ticks"]
        axis.set_ticks([place for place, _ in ticks], [label for _, label in ticks])
        axis.set_label_text(layer[name + "label"])
    axes.set(xlim=(0, SIDE), ylim=(0, SIDE), aspect=layer["aspect"] or "auto", axisbelow=True)
    axes.set_title(layer["title"], fontsize=9)
    axes.tick_params(color=COLOURS["rule"], labelcolor=COLOURS["grey"], labelsize=8, length=3)
    axes.spines[:].set_color(COLOURS["rule"])
    if not layer["map"]:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color=COLOURS["rule"], alpha=0.35, linewidth=0.6)


def _stroke(layer: Layer) -> dict[str, Any]:
    width = POINT * layer.get("width", 2)
    return {"linewidth": width, "linestyle": (0, (4, 3)) if layer.get("dash") and width else "-"}


def _shape(layer: Layer) -> dict[str, Any]:
    colour = COLOURS[layer["colour"]]
    return _stroke(layer) | {
        "edgecolor": to_rgba(colour, layer.get("opacity", 1)),
        "facecolor": to_rgba(COLOURS["map"] if layer.get("map") else colour, layer.get("fill", 0)),
    }


def _line(layer: Layer) -> dict[str, Any]:
    look = _stroke(layer) | {"color": COLOURS[layer["colour"]], "alpha": layer.get("opacity", 1)}
    if marker := layer.get("marker"):
        look |= {"linestyle": "", "marker": MARKERS[marker], "markeredgewidth": 1.3}
        look |= {"markersize": 9, "markeredgewidth": 0} if marker == "star" else {"markersize": 5}
        look |= {"markerfacecolor": "white"} if marker == "ring" else {}
    elif layer.get("dots"):
        look |= {"marker": "o", "markersize": 2.8}
    return look


def _key(layer: Layer) -> Line2D | Patch:
    if layer["kind"] == "cells":
        layer = layer | {"width": 0}
    return Patch(**_shape(layer)) if layer.get("fill") else Line2D([], [], **_line(layer))


def _mark(axes: Axes, layer: Layer, step: int, zorder: float) -> None:
    kind, colour = layer["kind"], COLOURS[layer["colour"]]
    lines = [unpack(line) for line in layer.get("lines", [])]
    if kind == "cells":
        painted = np.repeat(np.arange(len(layer["runs"])) % 2, layer["runs"])
        image = np.zeros((np.prod(layer["shape"]), 4))
        image[np.flatnonzero(painted)] = to_rgba(colour, layer["fill"])
        image = image.reshape(*layer["shape"], 4)
        box = (0, SIDE, 0, SIDE)
        axes.imshow(image, extent=box, origin="lower", interpolation="nearest", zorder=zorder)
    elif kind in ("contours", "polygon"):
        for rings in layer["sets"] if kind == "contours" else [layer["lines"]]:
            closed = [Path(unpack([*ring, 0, 0]), closed=True) for ring in rings]
            if closed:
                outline = Path.make_compound_path(*closed)
                axes.add_artist(PathPatch(outline, zorder=zorder, **_shape(layer)))
        for line in lines if layer.get("dots") else []:
            axes.plot(*line.T, zorder=zorder, **_line(layer | {"width": 0}))
    elif kind == "arrow" and lines:
        look: dict[str, Any] = _shape(layer) | {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0}
        look["facecolor"] = look["edgecolor"]
        tail, tip = lines[0][0], lines[0][-1]
        axes.add_artist(FancyArrowPatch(tail, tip, mutation_scale=9, zorder=zorder, **look))
    elif kind == "points" and lines:  # A marker on the edge of the panel is drawn whole.
        inside = lines[0][((lines[0] >= 0) & (lines[0] <= SIDE)).all(axis=1)]
        axes.plot(*inside.T, zorder=zorder + 1, clip_on=False, in_layout=False, **_line(layer))
    elif kind != "text":
        for i, line in enumerate(lines):
            count = max(step - layer["first"][i] + 1, 0) if kind == "path" else len(line)
            axes.plot(*line[:count].T, zorder=zorder, **_line(layer))
    if "anchor" in layer and step >= layer.get("last", 0):
        _text(axes, layer)


def _text(axes: Axes, layer: Layer) -> None:
    side = layer.get("side", "ne").replace("centre", "")
    dx, dy = ("e" in side) - ("w" in side), ("n" in side) - ("s" in side)
    x, y = layer["anchor"]
    dx = -1 if x > 0.92 * SIDE else 1 if x < 0.03 * SIDE else dx  # Turn back from the edges.
    dy = -1 if y > 0.96 * SIDE else 1 if y < 0.04 * SIDE else dy
    axes.annotate(
        layer["text"],
        (x, y),
        (4 * dx, 4 * dy),
        textcoords="offset points",
        ha=("center", "left", "right")[dx],
        va=("center", "bottom", "top")[dy],
        color=COLOURS[layer["colour"]],
        path_effects=[withStroke(linewidth=2, foreground="white")],
        zorder=4,
    ).set_in_layout(False)
