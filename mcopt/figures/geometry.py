"""Axes, their ticks, and the integer coordinates in which marks are stored."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

Array = NDArray[np.float64]
Range = tuple[float, float]

SIDE = 2000  # Stored units along each side of a panel: about a quarter of a pixel each.
FAR = 1000  # Points more than this many panels away are pulled in, keeping their direction.
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Axis:
    """One side of a panel, from `low` to `high`."""

    low: float
    high: float
    log: bool = False

    def __post_init__(self) -> None:
        if not (np.isfinite([self.low, self.high]).all() and self.low < self.high):
            raise ValueError(f"An axis needs finite limits, low first: got {self.low, self.high}.")
        if self.log and self.low <= 0:
            raise ValueError(f"A logarithmic axis needs positive limits: got {self.low}.")

    @classmethod
    def around(cls, values: Array, log: bool) -> "Axis":
        """An axis that holds the finite `values` with a small margin."""
        with np.errstate(all="ignore"):
            values = np.log10(values) if log else values
        values = np.clip(values[np.isfinite(values)], -1e300, 1e300)
        low, high = (values.min(), values.max()) if values.size else (0.0, 1.0)
        margin = 0.04 * (high - low) if high - low > 1e-12 * abs(high) else max(abs(high) / 10, 0.5)
        ends = np.array([low - margin, high + margin])
        if log:
            ends = 10 ** np.clip(ends, [-301, -300], [300, 301])
        return cls(float(ends[0]), float(ends[1]), log)

    def fraction(self, values: Any) -> Array:
        """How far along the axis `values` lie. An infinity lands one panel beyond the end."""
        values, low, high = np.asarray(values, dtype=float), self.low, self.high
        with np.errstate(all="ignore"):
            if self.log:
                values, low, high = np.log(np.maximum(values, 0)), np.log(low), np.log(high)
            return np.nan_to_num((values - low) / (high - low), nan=np.nan, posinf=2, neginf=-1)

    def spread(self, count: int) -> Array:
        """`count` values that look evenly spaced on this axis, ends included."""
        return (np.geomspace if self.log else np.linspace)(self.low, self.high, count)

    def ticks(self, whole: bool = False) -> list[tuple[int, str]]:
        """Positions and labels of a few round values, integers only if `whole`."""
        if self.log and self.high >= 100 * self.low:
            powers = _round_values(np.log10(self.low), np.log10(self.high), whole=True)
            powers = powers[np.abs(powers) <= 308]
            values, labels = 10**powers, ["10" + str(round(p)).translate(_RAISED) for p in powers]
            if np.abs(powers).max() <= 3:
                labels = [f"{value:g}" for value in values]
        else:
            values = _round_values(self.low, self.high, whole)
            if self.log and self.high >= 5 * self.low:
                values = np.outer(10 ** (np.floor(np.log10(self.low)) + np.arange(3)), [1, 2, 5])
                values = values.ravel()
            labels = [number(value, digits=12) for value in values]
        places = np.round(SIDE * self.fraction(values))
        return [(int(p), label) for p, label in zip(places, labels, strict=True) if 0 <= p <= SIDE]


def _round_values(low: float, high: float, whole: bool) -> Array:
    locator = MaxNLocator(6, steps=[1, 2, 4, 5, 10] if whole else [1, 2, 5, 10], integer=whole)
    values = np.array(locator.tick_values(low, high))
    values[np.abs(values) < 1e-9 * (high - low)] = 0
    return values


def number(value: float, digits: int = 3) -> str:
    """A number set for reading, with a true minus sign and a power of ten where it helps.

    >>> number(-0.5), number(2.5e-7), number(1200)
    ('−0.5', '2.5×10⁻⁷', '1200')
    """
    rounded = float(f"{value:.{digits}g}") + 0.0
    if np.isfinite(rounded) and rounded != 0 and not 1e-4 <= abs(rounded) < 1e6:
        mantissa, power = f"{rounded:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):.12g}×10{str(int(power)).translate(_RAISED)}"
    else:
        text = f"{rounded:.12g}"
    return text.replace("-", "−").replace("inf", "∞").replace("nan", "NaN")


def to_units(points: Array, x: Axis, y: Axis) -> Array:
    """Points in stored units, measured from the panel's lower left corner."""
    offsets = np.column_stack([x.fraction(points[:, 0]), y.fraction(points[:, 1])]) - 0.5
    offsets /= np.maximum(np.abs(offsets).max(axis=1, keepdims=True) / FAR, 1)
    return SIDE * (offsets + 0.5)


def thin(line: Array) -> Array:
    """Drop the vertices of a finely sampled line that the eye would not miss.

    An arc of length l that turns through an angle a strays la/8 from its chord, so vertices
    are kept at equal intervals of the running sum of sqrt(la).
    """
    line = line[np.r_[True, np.diff(line, axis=0).any(axis=1)]]
    if len(line) < 12:
        return line
    edges = np.diff(line, axis=0) @ np.array([1, 1j])
    turns = np.abs(np.angle(edges[1:] / edges[:-1]))
    lengths = np.maximum(np.abs(edges[1:]), np.abs(edges[:-1]))
    marks = np.floor(np.cumsum(np.sqrt(turns * lengths)) / 2.5)
    return line[np.r_[True, (np.diff(marks, prepend=0) > 0) | (turns > 0.3), True]]


def pack(line: Array) -> list[int]:
    """A line as its first vertex and then the moves between vertices, which are short numbers."""
    return np.diff(np.round(line).astype(int), axis=0, prepend=0).ravel().tolist()


def unpack(moves: list[int]) -> Array:
    """The vertices that `pack` stored."""
    return np.cumsum(np.reshape(moves, (-1, 2)), axis=0, dtype=float)
