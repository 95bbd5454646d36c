"""Figures to play with: one description, shown on a web page, in JupyterLab or in print.

`explore` and `race` compare methods on your own function. To draw something else, build a `Scene`
with `plane` or `plot`. `interactive` turns a function that draws scenes into a `Figure` with
controls, and `still` makes one without.
"""

from mcopt.figures.comparisons import explore, race
from mcopt.figures.controls import Dropdown, Point, Slider, Steps
from mcopt.figures.figure import Figure, interactive, still
from mcopt.figures.scene import Scene, Style, plane, plot

__all__ = [
    "Dropdown",
    "Figure",
    "Point",
    "Scene",
    "Slider",
    "Steps",
    "Style",
    "explore",
    "interactive",
    "plane",
    "plot",
    "race",
    "still",
]
