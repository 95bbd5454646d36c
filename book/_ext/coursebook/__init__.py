"""The Sphinx extension that joins the book to the library."""

from typing import Any

from sphinx.application import Sphinx

from . import assets, columns, downloads, execution, exercises, printing


def setup(app: Sphinx) -> dict[str, Any]:
    for part in (assets, columns, downloads, execution, exercises, printing):
        part.setup(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
