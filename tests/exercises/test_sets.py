"""What must hold for every exercise of every chapter. Select one with, say, -k 04-steepest."""

import json
import re

import pytest

from mcopt.course import catalogue, session
from mcopt.course.audit import faults, fingerprint
from mcopt.course.notebooks import notebook, student_text
from mcopt.course.pages import page
from mcopt.course.refresh import NOTEBOOKS, PINS
from mcopt.course.source import read

REFRESH = "Run: python -m mcopt.course.refresh CHAPTER"
NAMES = [
    pytest.param(path, name, id=f"{path.stem}:{name}")
    for path in catalogue.paths()
    for name in re.findall(r"^:name: *(\S+)", path.read_text(encoding="utf-8"), re.M)
]
each_exercise = pytest.mark.parametrize(("path", "name"), NAMES)


@pytest.fixture(params=catalogue.paths(), ids=lambda path: path.stem)
def chapter(request):
    return read(request.param)


def run(book, monkeypatch):
    """Run a notebook's code in this process, as a new kernel would."""
    monkeypatch.setattr(session, "_session", session._Session())
    variables = {"display": lambda thing: None}
    for cell in book.cells:
        if cell.cell_type == "code":
            exec(cell.source.replace('student_id = ""', 'student_id = "ada"'), variables)


@each_exercise
def test_the_check_passes_right_answers_and_fails_wrong_ones(path, name):
    found = faults(catalogue.find(name))
    assert not found, "\n\n".join(found)


@each_exercise
def test_the_text_is_complete_and_plain_markdown(path, name):
    assert [p.values[0] for p in NAMES if p.values[1] == name] == [path], "The name is taken."
    e = catalogue.find(name)
    assert e.hint and len(e.solution.split()) >= 30, "It needs a hint and a worked solution."
    assert e.points > 0
    text = "\n".join([e.statement, e.hint, e.solution, e.marking])
    assert not re.search(r"\{[\w:]+\}`|^:::|^\$\$ *\(|\]\((?!http)\S*\.md", text, re.M), "MyST"
    assert not re.search(r"^#", re.sub(r"```.*?```", "", text, flags=re.S), re.M), "a heading"


def test_the_untouched_notebook_runs_and_nothing_is_answered(chapter, monkeypatch, capsys):
    monkeypatch.delenv("MCOPT_STRICT", raising=False)
    run(notebook(chapter.exercises, ""), monkeypatch)
    printed = capsys.readouterr().out
    for e in chapter.exercises:
        assert (f"{e.name}: not answered yet" in printed) == e.automatic
    assert "Solved 0 of" in printed


def test_the_solved_notebook_passes_strictly(chapter, monkeypatch, capsys):
    monkeypatch.setenv("MCOPT_STRICT", "1")
    run(notebook(chapter.exercises, "", assignment="hw1", solutions=True), monkeypatch)
    count = sum(e.automatic for e in chapter.exercises)
    assert f"Solved {count} of the {count}" in capsys.readouterr().out


def test_the_committed_notebook_is_fresh_and_gives_nothing_away(chapter):
    text = (NOTEBOOKS / f"{chapter.stem}.ipynb").read_text(encoding="utf-8")
    assert text == student_text(chapter), REFRESH
    cells = json.loads(text)["cells"]
    assert not any(cell.get("outputs") for cell in cells)
    visible = "\n".join("".join(cell["source"]) for cell in cells)
    assert "SOLUTION" not in visible and "course.load" not in visible
    for e in chapter.exercises:
        for secret in filter(None, [e.solution, e.marking, e.check, e.model]):
            assert secret not in visible


def test_names_and_numbers_are_as_released(chapter):
    pins = json.loads((PINS / f"{chapter.stem}.json").read_text())
    now = {e.name: fingerprint(e) if e.varied else None for e in chapter.exercises}
    assert now == pins, f"Students' notebooks rely on these. For a new exercise: {REFRESH}"


def test_the_page_can_leave_out_the_solutions(chapter):
    full, bare = page(chapter), page(chapter, solutions=False)
    for e in chapter.exercises:
        assert e.statement in bare and e.hint in bare
        assert e.solution in full and e.solution not in bare
