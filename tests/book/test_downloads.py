"""The notebooks that the pages offer. nbval runs their code, in the chapters' sources."""

import re

import jupytext
import nbformat

MYST = re.compile(
    r"\{[a-z:-]+\}`|^[> ]*(:::|```\{|:[a-z]+: |\([\w-]+\)=)|\$\$ +\([\w-]+\)$", re.MULTILINE
)


def cells(notebook, kind):
    return [
        cell.source
        for cell in notebook.cells
        if cell.cell_type == kind and "%pip install" not in cell.source
    ]


def download(site, page):
    path = site / f"{page}.html"
    (link,) = re.findall(r'href="([^"]+)" download>', path.read_text(encoding="utf-8"))
    notebook = nbformat.read(path.parent / link, as_version=4)
    nbformat.validate(notebook)
    return notebook


def test_a_chapter_downloads_with_all_its_code_and_plain_markdown(site, chapter, pytestconfig):
    notebook = download(site, chapter)
    source = jupytext.read(pytestconfig.rootpath / "book" / f"{chapter}.md")
    assert cells(notebook, "code") == cells(source, "code")
    prose, original = ("\n".join(cells(each, "markdown")) for each in (notebook, source))
    assert [match[0] for match in MYST.finditer(prose)] == []
    assert prose.count("$$") == original.count("$$")
    assert len(prose.split()) > 0.9 * len(original.split())


def test_an_exercise_page_offers_the_student_notebook(site, chapter, pytestconfig):
    student = jupytext.read(pytestconfig.rootpath / "exercises" / f"{chapter}.ipynb")
    assert cells(download(site, f"exercises/{chapter}"), "code") == cells(student, "code")
