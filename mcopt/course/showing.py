"""Writes an exercise's numbers as plain text, the same on every machine."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..problem import Problem


def show(values: Mapping[str, Any], digits: int = 10) -> str:
    """A line or a block of the form ``name = value`` for each value."""
    return "\n".join(
        f"{name} = " + _text(value, digits).replace("\n", "\n" + " " * (len(name) + 3))
        for name, value in values.items()
    )


def _text(value: Any, digits: int) -> str:
    if isinstance(value, Problem):
        return f"<problem: {value.name}>" if value.name else "<problem>"
    if callable(value):
        return "<function>"
    if isinstance(value, float | np.floating | np.integer):
        number = 0.0 if abs(float(value)) < 1e-14 else float(value)  # no rounding noise, and no -0
        return f"{number:.{digits}g}"
    if isinstance(value, np.ndarray) and value.ndim == 2:
        cells = [[_text(entry, digits) for entry in row] for row in value]
        width = max(len(cell) for row in cells for cell in row)
        rows = (", ".join(cell.rjust(width) for cell in row) for row in cells)
        return "[[" + "],\n [".join(rows) + "]]"
    if isinstance(value, np.ndarray | list | tuple) and np.iterable(value):
        return f"[{', '.join(_text(item, digits) for item in value)}]"
    return repr(value) if type(value) is str else str(value)
