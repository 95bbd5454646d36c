"""The promises of the appendix on the code's layout."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import mcopt

PACKAGE = Path(mcopt.__file__).parent
BOOK = Path(__file__).parent.parent / "book"


def layers():
    """Each part's height, from the appendix's table. Modules that it omits are at the bottom."""
    section = (BOOK / "code-layout.md").read_text("utf-8").split("## The package")[1].split("##")[0]
    rows = re.findall(r"^\| (`.*?) \|", section, re.M)[::-1]
    return {name: i for i, row in enumerate(rows) for name in re.findall(r"`(\w+)`", row)}


def imported_parts(path):
    package = ["mcopt", *path.relative_to(PACKAGE).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            base = base + (node.module.split(".") if node.module else [])
            for name in (base + [alias.name] for alias in node.names):
                if name[0] == "mcopt":
                    yield name[1]


def test_imports_point_down():
    height = layers()
    upward = [
        (path.name, part)
        for path in PACKAGE.rglob("*.py")
        if (own := path.relative_to(PACKAGE).parts[0].removesuffix(".py")) != "__init__"
        for part in imported_parts(path)
        if height.get("methods" if part == "METHODS" else part, 0) > height.get(own, 0)
    ]
    assert upward == []


@pytest.mark.parametrize("name", mcopt.METHODS)
def test_a_method_fits_on_a_page(name):
    assert len(inspect.getsource(mcopt.METHODS[name]).splitlines()) <= 45


def test_the_reference_covers_every_public_name():
    page = (BOOK / "reference.md").read_text("utf-8")
    assert [name for name in mcopt.__all__ if f"mcopt.{name}" not in page] == []
    assert sorted(re.findall(r"^\| `([a-z-]+)` \|", page, re.M)) == sorted(mcopt.METHODS)
    makers = [name for name, item in vars(mcopt.problems).items() if inspect.isfunction(item)]
    assert [name for name in makers if f"mcopt.problems.{name}" not in page] == []


def test_the_reference_covers_the_parts_that_the_course_imports():
    page = (BOOK / "reference.md").read_text("utf-8")
    public = {*re.findall(r"\w+", page), *mcopt.search.__all__}
    public |= {method.__name__ for method in mcopt.METHODS.values()}
    imports = r"^ *from mcopt\.(?:linalg|methods|search|stopping)\S* import (\w.*)"
    for path in [*BOOK.glob("*.md"), *BOOK.parent.glob("exercises/solutions/*.md")]:
        for line in re.findall(imports, path.read_text("utf-8"), re.M):
            assert {name.split()[0] for name in line.split(",")} <= public, path.name
