"""Tables that look right in a notebook, on the book's pages and in print."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np


@dataclass(frozen=True, repr=False)
class Markdown:
    """Text that a notebook renders as Markdown and a terminal prints as it is."""

    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.text


def table(
    header: Sequence[str], rows: Iterable[Iterable[Any]], formats: str | Sequence[str] = ".4g"
) -> Markdown:
    """Set rows of values under a header.

    Strings are Markdown and may hold ``$math$``. ``formats`` is one format for all the floats,
    or one for each column. A vector is shown in parentheses, and ``None`` as an empty cell.

    >>> table(["$k$", "$x_k$"], [[0, (1.0, 2 / 3)]], ".2f")
    | $k$ | $x_k$ |
    | --: | --: |
    | 0 | (1.00, 0.67) |
    """
    body = [list(row) for row in rows]
    formats = [formats] * len(header) if isinstance(formats, str) else formats
    for row in (formats, *body):
        if len(row) != len(header):
            raise ValueError(f"The header has {len(header)} columns, but {row} has {len(row)}.")
    is_text = [all(isinstance(row[j], str | None) for row in body) for j in range(len(header))]
    lines = [header, [":--" if text else "--:" for text in is_text]]
    lines += [list(map(_cell, row, formats)) for row in body]
    return Markdown("\n".join(f"| {' | '.join(map(_one_line, line))} |" for line in lines))


def _one_line(text: str) -> str:
    return " ".join(str(text).split()).replace("|", r"\|")


def _cell(value: Any, spec: str) -> str:
    if value is None:
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return str(value).replace("-", "−")
    if isinstance(value, Real):
        return re.sub("^-", "−", format(float(value), spec))
    if isinstance(value, np.ndarray):
        return _cell(value.tolist(), spec)
    if isinstance(value, list | tuple):
        return f"({', '.join(_cell(entry, spec) for entry in value)})"
    return str(value)
