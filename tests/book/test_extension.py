"""The book's Sphinx extension, on a book of one small chapter."""

import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import nbformat
import pytest
import yaml

CHAPTER = r"""---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {name: python3, display_name: Python 3, language: python}
---

# Sample

```{code-cell} ipython3
:tags: [remove-cell]
import os
x = -1.5e-8
```

Built as {eval}`os.environ["MCOPT_BOOK"]`, with {eval}`x` and {eval}`-2`.

$$
a = b
$$ (equal)

:::{prf:theorem} Symmetry
:label: symmetry
By {eq}`equal`,

$$
b = a.
$$
:::

:::{dropdown} Proof
{prf:ref}`symmetry` is not in {cite:t}`hebden1973`; see [the sources](index.md).
:::

```{code-cell} ipython3
x
```
"""
TOC = "{format: jb-book, root: index, options: {numbered: 2}, chapters: [file: 01-sample]}"


def build(folder, root, url):
    book = folder / "book"
    shutil.copytree(root / "book" / "_ext", book / "_ext")
    shutil.copy(root / "book" / "references.bib", book)
    shutil.copy(root / "book" / "bibliography.md", book / "index.md")
    (book / "01-sample.md").write_text(CHAPTER)
    (book / "_toc.yml").write_text(TOC)
    config = yaml.safe_load((root / "_config.yml").read_text())
    config["repository"].update(url=url, branch="main")
    (folder / "_config.yml").write_text(yaml.safe_dump(config))
    command = shutil.which("jupyter-book", path=os.path.dirname(sys.executable))
    subprocess.run([command, "build", "book", "-W", "-n"], cwd=folder, check=True, timeout=300)
    html = folder / "_build" / "html"
    notebook = nbformat.read(html / "notebooks" / "01-sample.ipynb", as_version=4)
    return (html / "01-sample.html").read_text(encoding="utf-8"), notebook.cells


def test_without_a_repository_there_is_a_plain_notebook_and_no_launcher(tmp_path, pytestconfig):
    page, cells = build(tmp_path, pytestconfig.rootpath, url="")
    assert "mybinder.org" not in page
    assert "colab.research" not in page
    assert [cell.cell_type for cell in cells] == ["markdown", "code", "code"]
    assert cells[1].metadata.jupyter.source_hidden
    assert cells[0].source.split("\n\n") == [
        "# Sample",
        r"Built as html, with $-1.5 \times 10^{-8}$ and −2.",
        r"$$\begin{equation*}a = b \tag{1.1}\end{equation*}$$",
        "> **Theorem 1.1 (Symmetry)**\n>\n> By (1.1),\n>\n"
        r"> $$\begin{equation*}b = a.\end{equation*}$$",
        "<details><summary><b>Proof</b></summary>",
        "Theorem 1.1 is not in Hebden [1973]; see the sources.",
        "</details>",
    ]


def test_launchers_and_the_install_cell_follow_from_the_repository(tmp_path, pytestconfig):
    page, cells = build(tmp_path, pytestconfig.rootpath, url="https://github.com/OWNER/NAME")
    assert "mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/book/01-sample.md" in page
    assert "/github/OWNER/NAME/blob/gh-pages/notebooks/01-sample.ipynb" in page
    assert cells[1].source.endswith("%pip install --quiet git+https://github.com/OWNER/NAME@main")
    assert "[the sources](https://OWNER.github.io/NAME/index.html)" in cells[0].source


@pytest.mark.parametrize("changed", ["driver.py", "viewer.js"])
def test_a_change_to_the_library_outdates_every_page(tmp_path, monkeypatch, pytestconfig, changed):
    monkeypatch.syspath_prepend(pytestconfig.rootpath / "book" / "_ext")
    from coursebook import execution

    monkeypatch.setattr(execution, "files", lambda package: tmp_path)
    monkeypatch.setenv("MCOPT_BOOK", "html")
    env = SimpleNamespace(found_docs={"a", "b"})
    (tmp_path / changed).write_text("1")
    assert execution.outdated_pages(None, env) == {"a", "b"}
    assert execution.outdated_pages(None, env) == set()
    (tmp_path / changed).write_text("2")
    assert execution.outdated_pages(None, env) == {"a", "b"}
