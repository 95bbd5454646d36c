"""The scripts and styles that a page loads, and repairs to its markup."""

import re
from importlib.resources import files
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

#: Browsers would otherwise start a line with the comma that follows a formula.
PUNCTUATED_MATH = re.compile(r'\(?<span class="math [^>]*>[^<]*</span>[.,;:?!)]+')


def add_viewer(app: Sphinx, config: Config) -> None:
    static = Path(str(files("mcopt") / "figures" / "static"))
    for name, add in (("viewer.js", app.add_js_file), ("viewer.css", app.add_css_file)):
        config.html_static_path.append(str(static / name))
        add(name)


def drop_thebe(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Jupyter Book loads Thebe though no page uses it, and its scripts throw an error."""
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            asset
            for asset in context[kind]
            if "thebe" not in f"{asset.filename}{asset.attributes}".lower()
        ]


def mend_markup(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    if "body" in context:
        # With the deprecated role that Docutils gives its entries, the bibliography has no items.
        body = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')
        context["body"] = PUNCTUATED_MATH.sub(r'<span class="unbroken">\g<0></span>', body)


def setup(app: Sphinx) -> None:
    app.connect("config-inited", add_viewer)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("html-page-context", mend_markup)
