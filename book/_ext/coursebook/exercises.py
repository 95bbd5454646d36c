"""The exercise pages, which are made from their sources before Sphinx looks for files."""

import os
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from mcopt.course.pages import write_pages


def generate(app: Sphinx) -> None:
    choice = os.environ.get("MCOPT_SOLUTIONS", "yes")
    if choice not in ("yes", "no"):
        raise ConfigError(f"SOLUTIONS must be yes or no, not {choice!r}.")
    book = Path(app.srcdir)
    sources = book.parent / "exercises" / "solutions"
    if any(sources.glob("*.md")):
        write_pages(sources, book / "exercises", solutions=choice == "yes")


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", generate)
