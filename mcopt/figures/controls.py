"""The controls of an interactive figure."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from mcopt.figures.scene import show


class Choice:
    """A control that picks one of a list of values. A mapping gives each value a name."""

    kind = ""

    def __init__(self, label: str, values: Iterable | Mapping[str, Any], value: Any = None) -> None:
        self.label = label
        self.values = list(values.values() if isinstance(values, Mapping) else values)
        self.names = [show(v) for v in (values if isinstance(values, Mapping) else self.values)]
        if not self.values:
            raise ValueError(f"The control {label!r} needs at least one value.")
        self.initial = 0 if value is None else self.setting(value)

    def setting(self, value: Any) -> Any:
        """What the viewer holds for `value`, given itself or by name: its place in the list."""
        for i, (name, known) in enumerate(zip(self.names, self.values, strict=True)):
            if value is known or _same(value, name) or _same(value, known):
                return i
        for i, known in enumerate(self.values):
            if _same(value, known, 1e-12):  # The zero of a linspace may be off by rounding.
                return i
        raise ValueError(f"{self.label!r} has no value {value!r}. It has {', '.join(self.names)}.")

    def value(self, setting: Any) -> Any:
        """What the drawing function receives for the viewer's `setting`."""
        return self.values[setting]

    def describe(self) -> dict[str, Any]:
        """The control as plain data."""
        return {"kind": self.kind, "label": self.label, "names": self.names}


class Slider(Choice):
    """A slider over `values`, which starts at `value` or else at the first.

    >>> Slider("Condition number κ", [1, 10, 100], value=10).initial
    1
    """

    kind = "slider"


class Dropdown(Choice):
    """A drop-down list of `values`, which starts at `value` or else at the first.

    >>> method = Dropdown("Method", {"Newton": "newton", "BFGS": "bfgs"}, value="BFGS")
    """

    kind = "dropdown"


class Point(Choice):
    """A point of the first panel, set by a click or from the keyboard.

    With Python running it can be anywhere. On a static page it is one of `values`.

    >>> start = Point("Start", [(-1.2, 1), (0, 0)])
    """

    kind = "point"

    def setting(self, value: Any) -> Any:
        """The place of a listed point, or the coordinates of any other."""
        try:
            return super().setting(value)
        except ValueError:
            if np.shape(value) != (2,):
                raise
            return [float(coordinate) for coordinate in value]

    def value(self, setting: Any) -> Any:
        """The point as an array."""
        return np.array(self.values[setting] if isinstance(setting, int) else setting, dtype=float)

    def describe(self) -> dict[str, Any]:
        """The control as plain data."""
        return super().describe() | {"points": np.array(self.values, dtype=float).tolist()}


class Steps:
    """A slider, with a play button, that steps through what has been drawn.

    It reveals paths vertex by vertex, and shows the marks of `Scene.at` and `Scene.since` in
    their turn. The viewer does this alone, so the drawing function does not receive the step.
    It starts at step `value`, or else at the end.

    >>> step = Steps("Iteration", value=0)
    """

    def __init__(self, label: str = "Step", value: int | None = None) -> None:
        self.label, self.initial = label, value


def _same(a: Any, b: Any, atol: float = 0) -> bool:
    if isinstance(a, str) or isinstance(b, str):
        return isinstance(a, str) and isinstance(b, str) and a == b
    try:
        return np.shape(a) == np.shape(b) and bool(np.allclose(a, b, rtol=1e-9, atol=atol))
    except (TypeError, ValueError):
        return a is b
