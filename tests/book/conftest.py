"""The built book, opened from disk as a reader without a network would open it."""

import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = ["index", *re.findall(r"file: ([\w/-]+)", (ROOT / "book" / "_toc.yml").read_text())]


def pytest_generate_tests(metafunc):
    if "name" in metafunc.fixturenames:
        metafunc.parametrize("name", PAGES)
    if "chapter" in metafunc.fixturenames:
        metafunc.parametrize("chapter", [page for page in PAGES if page[0].isdigit()])


@pytest.fixture(scope="session")
def site():
    """The folder that `make book` writes, or the one named by MCOPT_SITE."""
    folder = Path(os.environ.get("MCOPT_SITE", ROOT / "_build" / "html")).resolve()
    if not (folder / "searchindex.js").exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Build the book first: make book.")
    return folder


@pytest.fixture
def page(browser, site, name):
    """One page with its mathematics set. A script error or a failed request fails the test."""
    page = browser.new_page(viewport={"width": 1280, "height": 900}, offline=True)
    page.set_default_timeout(60_000)
    problems = []
    page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
    page.on("requestfailed", lambda request: problems.append(f"cannot load {request.url}"))
    page.goto((site / f"{name}.html").as_uri())
    page.evaluate("window.MathJax?.startup.promise")
    page.evaluate("document.fonts.ready.then(() => null)")
    yield page
    page.close()
    assert not problems
