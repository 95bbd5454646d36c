"""The source of a method, for showing in a notebook or on a page."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any

from .display import Markdown
from .methods import METHODS
from .options import known


class Listing(Markdown):
    """Python source, which a notebook highlights in the colours of its theme."""

    def _repr_markdown_(self) -> str:
        return f"````python\n{self.text}\n````"

    def _repr_html_(self) -> str:
        from pygments import formatters, highlight, lexers  # part of every Jupyter kernel

        style = formatters.HtmlFormatter(cssclass="highlight mcopt-listing")
        return highlight(self.text, lexers.PythonLexer(), style)


def listing(*functions: Callable[..., Any] | str, docstring: bool = False) -> Listing:
    """Show the source of functions or classes, or of methods given by name.

    Only the first paragraph of each docstring is shown, unless ``docstring`` is true.

    >>> listing("steepest-descent")  # doctest: +ELLIPSIS
    def steepest_descent(...
    """
    sources = []
    for function in functions:
        if isinstance(function, str):
            function = METHODS[known(function, METHODS, "method")]
        sources.append(textwrap.dedent(inspect.getsource(function)).rstrip())
    source = "\n\n\n".join(sources)
    if not docstring:
        source = re.sub(r'""".*?"""', _first_paragraph, source, flags=re.DOTALL)
    return Listing(source)


def _first_paragraph(docstring: re.Match[str]) -> str:
    first, *rest = docstring[0].split("\n\n")
    return first + '"""' if rest else first
