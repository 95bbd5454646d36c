"""A page's resolved document tree as Markdown that any notebook viewer can render.

By then Sphinx has numbered the theorems and equations and filled in citations, references and
computed values, so nothing of MyST remains.
"""

import html
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from textwrap import indent

from docutils import nodes
from sphinx.util import logging

logger = logging.getLogger(__name__)


@dataclass
class Writer:
    numbers: dict[str, dict[str, tuple[int, ...]]]  # by kind of object, then by id
    address: Callable[[str], str | None]  # where a link within the book leads, if anywhere

    def pieces(self, parent: nodes.Element) -> Iterator[str | int]:
        """Blocks of Markdown in order, with a code cell's index in the place of that cell."""
        for node in parent.children:
            if isinstance(node, nodes.section):
                yield from self.pieces(node)
            elif node.get("nb_element") == "cell_code":
                yield node["cell_index"]
            elif text := self.block(node):
                yield text

    def blocks(self, children: list[nodes.Node]) -> str:
        return "\n\n".join(filter(None, map(self.block, children)))

    def block(self, node: nodes.Element) -> str:
        match node.tagname:
            case "paragraph":
                return self.inlines(node)
            case "title":
                depth = sum(isinstance(above, nodes.section) for above in ancestors(node))
                return f"{'#' * depth} {self.inlines(node)}"
            case "rubric":
                return f"**{self.inlines(node)}**"
            case "math_block":
                number = self.number("displaymath", node)
                tag = f" \\tag{{{number}}}" if number else ""
                # On one line: inside a box, Jupyter would take each line's ">" for mathematics.
                formula = " ".join(node.astext().split()) + tag
                # The star keeps jupyterlab-myst from adding a number of its own.
                return f"$$\\begin{{equation*}}{formula}\\end{{equation*}}$$"
            case "literal_block":
                language = node.get("language", "").replace("ipython3", "python")
                return f"```{language}\n{node.astext().rstrip()}\n```"
            case "bullet_list" | "enumerated_list":
                return self.items(node)
            case "table":
                return self.table(node)
            case "block_quote":
                return quote(self.blocks(node.children))
            case "transition":
                return "---"
            case "term":
                return f"**{self.inlines(node)}**"
            case "dropdown_main":
                title, *body = node.children
                summary = f"<summary><b>{html.escape(plain(title))}</b></summary>"
                return f"<details>{summary}\n\n{self.blocks(body)}\n\n</details>"
            case "target" | "comment" | "compound" | "raw":
                return ""
        if isinstance(node, nodes.Admonition) and node.tagname != "proof_node":
            return self.box(node)
        if not isinstance(node, GROUPS) and node.tagname != "proof_node":
            logger.warning(f"a {node.tagname} has no form in the notebook", location=node)
        return self.blocks(node.children)

    def box(self, node: nodes.Element) -> str:
        body = list(node.children)
        title = self.inlines(body.pop(0)) if isinstance(body[0], nodes.title) else ""
        if "realtype" in node:
            title = f"{node['realtype'].title()} {self.number(node['countertype'], node)} {title}"
        elif node.tagname != "admonition":
            title = node.tagname.title()
        heading = f"**{' '.join(title.split())}**\n\n" if title else ""
        return quote(heading + self.blocks(body))

    def items(self, node: nodes.Element) -> str:
        lines = []
        for i, item in enumerate(node.children, node.get("start", 1)):
            marker = "- " if node.tagname == "bullet_list" else f"{i}. "
            lines.append(marker + indent(self.blocks(item.children), " " * len(marker)).lstrip())
        return "\n\n".join(lines)

    def table(self, node: nodes.Element) -> str:
        rows = [
            [" ".join(self.blocks(cell.children).split()).replace("|", r"\|") for cell in row]
            for row in node.findall(nodes.row)
        ]
        header = node.next_node(nodes.row)
        rows.insert(1, ["--:" if "text-right" in cell["classes"] else ":--" for cell in header])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def inlines(self, parent: nodes.Element) -> str:
        return "".join(map(self.inline, parent.children))

    def inline(self, node: nodes.Node) -> str:
        match node:
            case nodes.Text():
                return re.sub(r"([\\`*_<$])", r"\\\1", node.astext())
            case nodes.math():
                return f"${' '.join(node.astext().split())}$"
            case nodes.math_block():
                return f"\n\n{self.block(node)}\n\n"
            case nodes.literal():
                return f"`{node.astext()}`"
            case nodes.emphasis():
                return f"*{self.inlines(node)}*"
            case nodes.strong():
                return f"**{self.inlines(node)}**"
            case nodes.reference():
                uri = node.get("refuri", "")
                target = uri if "://" in uri else uri and self.address(uri)
                return f"[{self.inlines(node)}]({target})" if target else self.inlines(node)
            case nodes.raw():
                return node.astext() if node["format"] == "html" else ""
            case nodes.footnote_reference() | nodes.image():
                logger.warning(f"a {node.tagname} has no form in the notebook", location=node)
        return self.inlines(node)

    def number(self, kind: str, node: nodes.Element) -> str:
        known = self.numbers.get(kind, {})
        return next((".".join(map(str, known[i])) for i in node["ids"] if i in known), "")


GROUPS = (
    nodes.section,
    nodes.container,
    nodes.definition_list,
    nodes.definition_list_item,
    nodes.definition,
)


def ancestors(node: nodes.Node) -> Iterator[nodes.Node]:
    while (node := node.parent) is not None:
        yield node


def plain(node: nodes.Element) -> str:
    """The text of a title, without the theme's icons."""
    texts = node.findall(nodes.Text)
    return "".join(
        f"${text}$" if isinstance(text.parent, nodes.math) else text
        for text in texts
        if not isinstance(text.parent, nodes.raw)
    )


def quote(text: str) -> str:
    return "\n".join(f"> {line}".rstrip() for line in text.splitlines())
