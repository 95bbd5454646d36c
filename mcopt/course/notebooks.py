"""Makes notebooks of exercises, with the metadata that nbgrader expects."""

import ast
from collections.abc import Iterator, Sequence
from textwrap import indent
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from . import catalogue
from .exercise import Exercise, ExerciseSet
from .sealing import seal

#: The version of the layout of cells, which every notebook records in its metadata.
FORMAT = 1
#: What the cell for an answer in words holds at first.
TEXT_STUB = "YOUR ANSWER HERE"

INSTRUCTIONS = """\
Put your id between the quotes in the next cell: many exercises draw their numbers from it. Then \
run the cells in order. In each exercise, replace every `...` by your answer, or complete the \
function, and run the check below it as often as you like. An answer may be typed in or computed. \
Give exact values, such as `2/3`, or at least four significant figures. A vector is a list such as \
`[1, -2]`, a matrix is a list of rows, and NumPy arrays will do for both."""


def notebook(
    exercises: Sequence[Exercise],
    title: str,
    introduction: str = "",
    *,
    assignment: str = "",
    solutions: bool = False,
) -> NotebookNode:
    """A notebook with no outputs, which is the same every time that it is made.

    The ``assignment`` name goes into the drawing of numbers. With ``solutions`` it is nbgrader's
    source version: model answers stand between their markers, and each check has a hidden test.

    A cell's id is also its ``grade_id``. The cell that carries an exercise's points has the
    exercise's name; the others add ``_statement``, ``_begin``, ``_setup``, ``_answer`` or
    ``_after``. The rest are ``_title``, ``_student``, ``_imports``, ``_sealed``, ``_progress`` and
    ``_summary``.
    """
    opening = "\n\n".join(filter(None, [f"# {title}", introduction, INSTRUCTIONS]))
    cells = [
        _cell("_title", opening, text=True),
        _cell("_student", 'student_id = ""', solution=True),
        _cell("_imports", "import numpy as np\n\nimport mcopt\nimport mcopt.course"),
    ]
    if own := [exercise for exercise in exercises if not catalogue.contains(exercise)]:
        comment = "# Run this cell. It holds the numbers and checks of your instructor's exercises."
        cells.append(_cell("_sealed", f'{comment}\nmcopt.course.load("""\n{seal(own)}""")'))
        cells[-1].metadata["jupyter"] = {"source_hidden": True}
    for number, exercise in enumerate(exercises, 1):
        cells += _cells(number, exercise, assignment, solutions)
    names = "".join(f'    "{exercise.name}",\n' for exercise in exercises)
    cells.append(_cell("_progress", "## What you have solved", text=True))
    cells.append(_cell("_summary", f"mcopt.course.summary(\n{names})"))
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "mcopt": {"format": FORMAT, "assignment": assignment},
    }
    return new_notebook(cells=cells, metadata=metadata)


def student_text(chapter: ExerciseSet) -> str:
    """The contents of the file that a student opens for a chapter."""
    title = f"Exercises {chapter.chapter}: {chapter.title}" if chapter.chapter else chapter.title
    return nbformat.writes(notebook(chapter.exercises, title, chapter.introduction)) + "\n"


def _cells(number: int, e: Exercise, assignment: str, solutions: bool) -> Iterator[NotebookNode]:
    statement = [f"## {number}. {e.title}", e.byline, e.statement]
    if e.hint and not e.automatic:
        statement.append(f'For a hint, run `mcopt.course.hint("{e.name}")` in a new cell.')
    yield _cell(f"{e.name}_statement", "\n\n".join(statement), text=True)
    if e.automatic or e.given:
        target = f"{', '.join(e.given)} = " if e.given else ""
        which = f', "{assignment}"' if assignment.isidentifier() else f", {assignment!r}"
        call = f'mcopt.course.begin("{e.name}", student_id{which if assignment else ""})'
        yield _cell(f"{e.name}_begin", target + call)
    if e.setup:
        yield _cell(f"{e.name}_setup", e.setup)
    if not e.automatic:
        model = f"{e.solution}\n\n**Marking guide**\n\n{e.marking}"
        text = f"=== BEGIN SOLUTION ===\n\n{model}\n\n=== END SOLUTION ==="
        yield _cell(e.name, text if solutions else TEXT_STUB, True, True, e.points)
        return
    yield _cell(f"{e.name}_answer", e.answer if solutions else e.stub, solution=True)
    hidden = (
        f'\n### BEGIN HIDDEN TESTS\nassert mcopt.course.solved("{e.name}")\n### END HIDDEN TESTS'
    )
    # Hints come on request, since JupyterLab unfolds a folded cell of text when it is run.
    offer = "  # stuck? Run mcopt.course.hint() in a new cell" if e.hint else ""
    call = f'mcopt.course.check("{e.name}"){offer}'
    yield _cell(e.name, call + hidden * solutions, points=e.points)
    if e.after:
        body = indent(_displayed(e.after), "    ")
        yield _cell(f"{e.name}_after", f'if mcopt.course.solved("{e.name}"):\n{body}')


def _displayed(code: str) -> str:
    """Code that shows its last expression even from inside an ``if``."""
    last = ast.parse(code).body[-1]
    if not isinstance(last, ast.Expr) or ast.unparse(last).startswith(("print(", "display(")):
        return code
    before, expression = code.splitlines()[: last.lineno - 1], ast.get_source_segment(code, last)
    return "\n".join([*before, f"display({expression})"])


def _cell(
    name: str, source: str, text: bool = False, solution: bool = False, points: int | None = None
) -> NotebookNode:
    marks: dict[str, Any] = {"schema_version": 3, "grade_id": name, "task": False}
    marks |= {"grade": points is not None, "solution": solution, "locked": not solution}
    if points is not None:
        marks["points"] = points
    new = new_markdown_cell if text else new_code_cell
    return new(source, id=name, metadata={"nbgrader": marks})
