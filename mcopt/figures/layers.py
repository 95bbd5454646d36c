"""Scenes as plain data, which is all that a renderer sees.

A panel is a list of layers. The first describes the axes, and each of the rest is a mark whose
vertices are packed integers. A frame is the list of panels for one setting of the controls.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mcopt.figures.geometry import SIDE, Array, Axis, pack, thin, to_units
from mcopt.figures.scene import Mark, Scene

Layer = dict[str, Any]
Frame = list[list[Layer]]

COMPASS = ("e", "ne", "n", "nw", "w", "sw", "s", "se")


def to_frame(scenes: Scene | Sequence[Scene]) -> Frame:
    """The plain data of one scene, or of several that stand side by side."""
    panels = scenes if isinstance(scenes, Sequence) else [scenes]
    if not panels or not all(isinstance(scene, Scene) for scene in panels):
        raise TypeError(f"A figure is drawn from a scene or a list of scenes, not {scenes!r}.")
    return [_panel(scene) for scene in panels]


def last_step(frame: Frame) -> int:
    """The last step at which anything in the frame appears."""
    return max(layer.get("last") or layer.get("since", 0) for panel in frame for layer in panel)


def _panel(scene: Scene) -> list[Layer]:
    points = np.vstack([np.empty((0, 2)), *(mark.points for mark in scene.marks)])
    x = scene.x or Axis.around(points[:, 0], scene.xlog)
    y = scene.y or Axis.around(points[:, 1], scene.ylog)
    paths = [mark.points[:, 0] for mark in scene.marks if mark.kind == "path"]
    counts = bool(paths) and all(np.array_equal(k, np.round(k)) for k in paths)
    is_map = scene.equal or any(mark.kind in ("contours", "cells") for mark in scene.marks)
    axes = {
        "title": scene.title,
        "xlabel": scene.xlabel,
        "ylabel": scene.ylabel,
        "xticks": x.ticks(whole=counts and not is_map),
        "yticks": y.ticks(),
        "window": [x.low, x.high, y.low, y.high],
        "aspect": (y.high - y.low) / (x.high - x.low) if scene.equal else None,
        "map": is_map,
    }
    return [axes, *(_layer(mark, x, y) for mark in scene.marks)]


def _layer(mark: Mark, x: Axis, y: Axis) -> Layer:
    layer = {"kind": mark.kind}
    layer |= {k: v.item() if isinstance(v, np.generic) else v for k, v in mark.style.items()}
    if mark.kind in ("contours", "cells", "readout"):
        return layer
    points = to_units(mark.points, x, y)
    known = np.flatnonzero(~np.isnan(points).any(axis=1))
    pieces = [known] if known.size else []
    if pieces and mark.kind in ("path", "line"):
        pieces = np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
    lines = [points[piece] for piece in pieces]
    data: Layer = {}
    if mark.kind == "path" and lines:  # The steps at which its pieces begin, and at which it ends.
        since = mark.style.get("since", 0)
        data = {"first": [since + int(p[0]) for p in pieces], "last": since + int(known[-1])}
    if mark.kind == "arrow" and "text" in layer and known.size == 2:
        dx, dy = points[1] - points[0]
        data["side"] = layer.get("side", COMPASS[round(np.arctan2(dy, dx) * 4 / np.pi) % 8])
    if "text" in layer and lines and (anchor := _anchor(mark, np.vstack(lines))) is not None:
        data["anchor"] = pack(anchor[None])
    if mark.kind in ("line", "polygon") and not layer.get("dots"):
        lines = [thin(line) for line in lines]
    return layer | data | {"lines": [pack(line) for line in lines]}


def _anchor(mark: Mark, points: Array) -> Array | None:
    """Where a mark's text goes: its last visible vertex, or the first of a closed shape."""
    if mark.kind == "polygon":
        points = points[::-1]
    inside = (np.abs(points - SIDE / 2) <= SIDE / 2 + 1).all(axis=1)
    if inside.any():
        return points[inside][-1]
    crosses = (points.min(axis=0) <= SIDE).all() and (points.max(axis=0) >= 0).all()
    return np.clip(points[-1], 0, SIDE) if crosses else None
