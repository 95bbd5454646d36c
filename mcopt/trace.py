"""The steps of a run."""

from array import array
from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np

from . import tables
from .arrays import Matrix, Vector

#: The most memory, in bytes, that a trace spends on full records.
BUDGET = 100 * 10**6
#: A detail with more entries than this is left out of the record.
LARGEST_DETAIL = 100 * 100

_PLAIN = {bool, int, float, np.float64}


class Step:
    """What a method yields: the new point, and any details worth keeping, by name.

    The driver adds ``fun``. A method that uses no derivatives must report a ``size``, the length
    scale at which it is searching, and may report the ``spread`` of its current values of f.

    >>> Step([1.0, 2.0], length=0.5).length
    0.5
    """

    def __init__(self, x: Any, **details: Any) -> None:
        self.x = x
        self.fun: float = details.pop("fun", np.nan)
        self.details = details

    def __getattr__(self, name: str) -> Any:
        details = self.__dict__.get("details", {})
        if name in details:
            return details[name]
        raise AttributeError(f"This step has no {name!r}; its details are {list(details)}")

    def __getitem__(self, name: str) -> Any:
        """``step["x"]`` is ``step.x``, as a callback written for SciPy may expect."""
        return {"x": self.x, "fun": self.fun, **self.details}[name]

    __iter__ = None  # a step is no sequence, although it takes a subscript

    def __repr__(self) -> str:
        entries = {"x": self.x, "fun": self.fun, **self.details}
        return f"Step({', '.join(f'{k}={tables.cell(v)}' for k, v in entries.items())})"


class Trace(tables.Tabular, Sequence[Step]):
    """The record of a run: ``trace[0]`` is the start and ``trace[k]`` is step k.

    Memory is bounded. Every value of f is kept, but once the full records pass 100 MB only every
    second one is, then every fourth, and so on, with the first and the last. The other steps have
    ``x = None`` and no details. A detail with more than 10,000 entries is never kept.

    >>> import mcopt
    >>> trace = mcopt.minimize(mcopt.problems.rosenbrock, method="fletcher-reeves").trace
    >>> trace[1].x.round(4), trace.fun[:2].round(3)
    (array([-1.0301,  1.0693]), array([24.2  ,  4.128]))
    """

    def __init__(self) -> None:
        self._values = array("d")
        self._records: dict[int, tuple[Step, int]] = {}
        self._stride, self._bytes = 1, 0

    def append(self, x: Vector, fun: float, details: dict[str, Any]) -> None:
        """Record a step. The details are copied, and x must not be changed afterwards."""
        k = len(self._values)
        self._values.append(fun)
        if (k - 1) % self._stride:
            self._drop(k - 1)
        sizes = [400 + x.nbytes]
        record = Step(x, fun=fun)
        for name, value in details.items():
            if type(value) in _PLAIN:
                record.details[name] = value
            elif getattr(value, "size", 0) <= LARGEST_DETAIL:
                record.details[name] = _copy(value, sizes)
        size = sum(sizes) + 100 * len(details)
        self._records[k] = record, size
        self._bytes += size
        while self._bytes > BUDGET and len(self._records) > 2:
            self._stride *= 2
            for j in [j for j in self._records if j % self._stride and j != k]:
                self._drop(j)

    def _drop(self, k: int) -> None:
        self._bytes -= self._records.pop(k)[1]

    @property
    def x(self) -> Matrix:
        """The iterates that were kept, one in each row."""
        return np.array([step.x for step, _ in self._records.values()])

    @property
    def fun(self) -> Vector:
        """The value of f at every iterate."""
        return np.array(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[Step]:
        return (self[k] for k in range(len(self)))

    @overload
    def __getitem__(self, k: int) -> Step: ...
    @overload
    def __getitem__(self, k: slice) -> list[Step]: ...
    def __getitem__(self, k: int | slice) -> Step | list[Step]:
        if isinstance(k, slice):
            return [self[j] for j in range(len(self))[k]]
        if not -len(self) <= k < len(self):
            raise IndexError(f"The trace has steps 0 to {len(self) - 1}, not {k}")
        k %= len(self)
        return self._records[k][0] if k in self._records else Step(None, fun=self._values[k])

    def table(self, *details: str, rows: Sequence[int] | None = None) -> tables.Table:
        """A table of the chosen steps and details: by default both ends and every scalar."""
        recorded = {name for step, _ in self._records.values() for name in step.details}
        if recorded and (unknown := set(details) - recorded):
            raise ValueError(f"No step has {min(unknown)!r}; their details are {sorted(recorded)}")
        if rows is None:
            rows = range(len(self)) if len(self) <= 16 else [*range(8), *range(-5, 0)]
        steps = {k % len(self): self[k] for k in rows}
        scalars = (n for s in steps.values() for n, v in s.details.items() if np.isscalar(v))
        names = list(details or dict.fromkeys(scalars))
        body: list[list[Any]] = []
        for k, step in steps.items():
            if body and k > body[-1][0] + 1 and isinstance(rows, list) and rows[-1] < 0:
                body.append(["…"] + [None] * (len(names) + 2))
            body.append([k, step.x, step.fun, *(step.details.get(name) for name in names)])
        return tables.Table(["k", "x", "f", *names], body)


def _copy(value: Any, sizes: list[int]) -> Any:
    """Copy a detail that the method might change later, adding its bytes to ``sizes``."""
    sizes.append(100 + getattr(value, "nbytes", 0))
    if isinstance(value, np.ndarray):
        return value.copy()
    if isinstance(value, dict):
        return {key: _copy(item, sizes) for key, item in value.items()}
    if isinstance(value, list | tuple):
        items = [_copy(item, sizes) for item in value]
        return getattr(value, "_make", type(value))(items)
    return value
