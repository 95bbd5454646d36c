"""Figures to play with: one description, shown on a web page, in JupyterLab or in print.

A `Scene` is a panel of marks. `interactive` turns a function that draws scenes into a `Figure`
with controls, and `still` makes one without.
"""

from mcopt.figures.controls import Dropdown, Point, Slider, Steps
from mcopt.figures.figure import Figure, interactive, still
from mcopt.figures.scene import Scene, plane, plot

__all__ = [
    "Dropdown",
    "Figure",
    "Point",
    "Scene",
    "Slider",
    "Steps",
    "interactive",
    "plane",
    "plot",
    "still",
]
