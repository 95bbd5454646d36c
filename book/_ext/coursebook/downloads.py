"""A notebook to download for every chapter and exercise page, and links that launch it."""

import re
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from urllib.parse import quote, urljoin

import jupytext
import nbformat
from docutils import nodes
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.osutil import relative_uri

from .markdown import Writer

HIDDEN = {"hide-input", "remove-input", "hide-cell", "remove-cell"}


@dataclass(frozen=True)
class Repository:
    """The addresses that follow from ``repository.url`` in _config.yml."""

    url: str
    branch: str

    @classmethod
    def configured(cls, config: Config) -> "Repository | None":
        options = config.html_theme_options
        url = options["repository_url"].rstrip("/").removesuffix(".git")
        return cls(url, options["repository_branch"]) if url else None

    @property
    def github(self) -> str | None:
        match = re.fullmatch(r"https://github\.com/([^/]+/[^/]+)", self.url)
        return match[1] if match else None

    @property
    def site(self) -> str | None:
        return "https://{}.github.io/{}/".format(*self.github.split("/")) if self.github else None

    def launchers(self, source: str, download: str) -> dict[str, str]:
        spec = f"gh/{self.github}" if self.github else f"git/{quote(self.url, safe='')}"
        links = {
            "Binder": f"https://mybinder.org/v2/{spec}/{self.branch}?urlpath=lab/tree/{source}"
        }
        if self.github:  # Colab opens only files that GitHub holds, hence the published branch.
            colab = "https://colab.research.google.com/github"
            links["Colab"] = f"{colab}/{self.github}/blob/gh-pages/{download}"
        return links

    def install_cell(self) -> NotebookNode:
        return new_code_cell(
            "import importlib.util\n\n"
            'if importlib.util.find_spec("mcopt") is None:  # as on Colab\n'
            f"    %pip install --quiet git+{self.url}@{self.branch}"
        )


def chapter_notebook(source: NotebookNode, pieces: list[str | int]) -> NotebookNode:
    """Put the source's code cells among the prose. Those not on the page are kept, folded."""
    waiting = {i: cell for i, cell in enumerate(source.cells) if cell.cell_type == "code"}
    cells = []

    def add_code(last: int) -> None:
        for i in [i for i in waiting if i <= last]:
            cell = waiting.pop(i)
            hidden = HIDDEN.intersection(cell.metadata.get("tags", ()))
            metadata = {"jupyter": {"source_hidden": True}} if hidden else {}
            cells.append(new_code_cell(cell.source, metadata=metadata))

    for kind, group in groupby(pieces, type):
        if kind is int:
            add_code(max(group))
        else:
            cells.append(new_markdown_cell("\n\n".join(group)))
    add_code(len(source.cells))
    return new_notebook(cells=cells, metadata={"kernelspec": source.metadata.kernelspec})


def offer_notebook(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.name != "html":
        return
    repository = Repository.configured(app.config)
    root = Path(app.srcdir).parent
    if page.startswith("exercises/"):
        source, download = f"{page}.ipynb", f"notebooks/{Path(page).name}-exercises.ipynb"
        if not (root / source).exists():
            return
        notebook = nbformat.read(root / source, as_version=4)
    elif re.match(r"\d\d-", page) and "kernelspec" in app.env.metadata[page]:
        source, download = f"book/{page}.md", f"notebooks/{page}.ipynb"
        site = app.config.html_baseurl or (repository and repository.site)
        writer = Writer(
            app.env.toc_fignumbers.get(page, {}),
            address=lambda uri: urljoin(f"{site.rstrip('/')}/{page}.html", uri) if site else None,
        )
        notebook = chapter_notebook(jupytext.read(root / source), list(writer.pieces(doctree)))
    else:
        return

    links = {"Download the notebook": relative_uri(f"{page}.html", download)}
    if repository:
        notebook.cells.insert(1, repository.install_cell())
        launchers = repository.launchers(source, download)
        links |= {f"Open in {name}": url for name, url in launchers.items()}
    path = Path(app.outdir, download)
    path.parent.mkdir(exist_ok=True)
    nbformat.write(notebook, path)

    anchors = "".join(
        f'<a href="{url}"{"" if "://" in url else " download"}>{text}</a>'
        for text, url in links.items()
    )
    row = nodes.raw("", f'<p class="notebook-links">{anchors}</p>', format="html")
    doctree.next_node(nodes.section).insert(1, row)


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", offer_notebook)
