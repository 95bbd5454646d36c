"""Widths for the columns of a printed table that is too wide to set without wrapping."""

import re

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

#: The characters that fit on a line, and those that the gap between two columns takes.
LINE, GAP = 98, 3


def as_printed(node: nodes.Node) -> str:
    """Text about as long as the node will be in print. Code is wide, and a macro is one symbol."""
    if isinstance(node, nodes.math):
        return re.sub(r"[{}^_]", "", re.sub(r"\\[a-zA-Z]+", "x", node.astext()))
    if isinstance(node, nodes.literal):
        return " ".join(word + "x" * (len(word) // 4) for word in node.astext().split())
    return node.astext() if isinstance(node, nodes.Text) else "".join(map(as_printed, node))


def shares(columns: list[list[str]]) -> list[float] | None:
    """Fractions of the line: room for the longest word, then the rest by need. None if all fits."""
    full = [GAP + max(map(len, column)) for column in columns]
    if sum(full) <= LINE:
        return None
    least = [GAP + 1 + max(map(len, " ".join(column).split()), default=0) for column in columns]
    need = [max(a - b, 0) ** 0.7 for a, b in zip(full, least, strict=True)]
    spare = max(LINE - sum(least), 0) / (sum(need) or 1)
    widths = [a + spare * b for a, b in zip(least, need, strict=True)]
    return [width / sum(widths) for width in widths]


def wrap_wide_tables(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format != "latex":
        return
    for table in list(doctree.findall(nodes.table)):
        rows = [list(map(as_printed, row)) for row in table.findall(nodes.row)]
        if fractions := shares([list(column) for column in zip(*rows, strict=True)]):
            spec = "".join(rf">{{\raggedright\arraybackslash}}\Y{{{f:.3f}}}" for f in fractions)
            table.parent.insert(table.parent.index(table), addnodes.tabular_col_spec(spec=spec))


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", wrap_wide_tables)
