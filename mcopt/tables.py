"""How results and traces display: as aligned text, as HTML, and as Markdown for print."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import numpy as np

from .display import table


def cell(value: Any, digits: int = 6) -> str:
    """A number, vector or anything else as short text."""
    if value is None:
        return ""
    if isinstance(value, float | np.floating):
        return f"{value + 0.0:.{digits}g}"
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return cell(value.item(), digits)
    if isinstance(value, np.ndarray | list | tuple):
        parts = [cell(item, digits) for item in value[: 6 if len(value) <= 6 else 3]]
        return f"({', '.join(parts + ['…'] * (len(value) > 6))})"
    return str(value)


class Table:
    """Rows under a header, with numbers shown to ``digits`` significant figures.

    >>> Table(["k", "error"], [(0, 1 / 3), (1, 1 / 9)], digits=2)
    k  error
    0  0.33
    1  0.11
    """

    def __init__(
        self, header: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 6
    ) -> None:
        self.header = list(header)
        self.rows = [[cell(value, digits) for value in row] for row in rows]
        if any(len(row) != len(self.header) for row in self.rows):
            raise ValueError(f"Every row must have {len(self.header)} entries, as the header does")

    def _widths(self) -> list[int]:
        return [max(map(len, column)) for column in zip(self.header, *self.rows, strict=True)]

    def __repr__(self) -> str:
        widths = self._widths()
        lines = ("  ".join(map(str.ljust, row, widths)) for row in [self.header, *self.rows])
        return "\n".join(line.rstrip() for line in lines)

    def _repr_html_(self) -> str:
        def line(row: list[str], tag: str) -> str:
            cells = (f'<{tag} style="text-align:left">{escape(text)}</{tag}>' for text in row)
            return f"<tr>{''.join(cells)}</tr>"

        body = "".join(line(row, "td") for row in self.rows)
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto" tabindex="0">'
            f'<table class="mcopt-table"><thead>{line(self.header, "th")}</thead>'
            f"<tbody>{body}</tbody></table></div>"
        )

    def _repr_markdown_(self) -> str:
        return table(self.header, self.rows).text


class Tabular(ABC):
    """Something that displays as its own ``table()``."""

    @abstractmethod
    def table(self) -> Table:
        """The table to display."""

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    def _repr_markdown_(self) -> str:
        return self.table()._repr_markdown_()
