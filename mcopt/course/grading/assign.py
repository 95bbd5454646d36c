"""Writes an assignment's source, and releases it to the class and to nbgrader's gradebook."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from nbgrader import preprocessors
from nbgrader.nbgraderformat import ValidationError
from nbgrader.utils import find_all_files, is_grade, is_solution, is_task

from .. import catalogue, notebooks
from ..exercise import Exercise, ExerciseSet
from ..source import read
from .folders import Assignment, require_format, write
from .submission import assignments_named

#: The columns of the table of grades that come before and after the exercises.
FIRST_COLUMNS = ("student_id", "name")
LAST_COLUMNS = ("total", "max", "unmarked", "note")

# With the markers, nbgrader's own generate_assignment also leaves the line for the id in place.
_STUDENT = 'student_id = ""\n### BEGIN SOLUTION\nstudent_id = "instructor"\n### END SOLUTION'


def assign(
    assignment: Assignment,
    chapters: Sequence[int] = (),
    problems: Sequence[str] = (),
    own: Sequence[Path] = (),
) -> None:
    """Write the source and release it. With no exercises named, release the source as it stands."""
    a = assignment
    sets = [read(path) for path in own]
    exercises = [e for number in chapters for e in catalogue.chapter(number).exercises]
    exercises += [catalogue.find(name) for name in problems]
    exercises += [e for mine in sets for e in mine.exercises]
    if exercises:
        _write_source(a, list(dict.fromkeys(exercises)), [*catalogue.sets(), *sets])
    elif not a.source.is_file():
        raise ValueError("Choose the exercises with --chapters, --problems or --own.")
    released = register(a)
    a.publish(a.release, nbformat.writes(released).encode() + b"\n")
    for name, path in attachments(a).items():
        a.publish(a.release.parent / name, path.read_bytes())
    points = [c.metadata.nbgrader.points for c in released.cells if is_grade(c) or is_task(c)]
    print(f"{a.name}: {_counted(len(points), 'exercise')}, {_counted(sum(points), 'point')}")
    print(f"  {a.shown(a.source)} has the solutions. Keep it.")
    print(f"  {a.shown(a.release)} is for the whole class. Hand it out.")


def register(assignment: Assignment) -> NotebookNode:
    """Bring the gradebook up to date with the source, and return the students' version of it."""
    a, p = assignment, preprocessors
    nb, resources = _read_source(a), a.resources()
    with a.gradebook() as book:
        known = book.update_or_create_assignment(a.name).notebooks
        saved = {c.name: c.checksum for n in known if n.name == a.name for c in n.source_cells}
    # The steps of nbgrader's generate_assignment. Tests are saved before they are hidden.
    steps = [p.IncludeHeaderFooter, p.LockCells, _ClearSolutions, p.ClearOutput]
    steps += [p.CheckCellMetadata, p.ComputeChecksums, p.SaveCells, p.ClearHiddenTests]
    steps += [p.ClearMarkScheme, p.ComputeChecksums]
    try:
        for step in steps:
            if step is p.SaveCells and saved == _checksums(nb):
                continue  # it is slow, and has nothing to do
            nb, resources = step(config=a.config).preprocess(nb, resources)
    except (RuntimeError, ValidationError) as error:
        problem = str(error).splitlines()[0].rstrip(".")
        if "there are submissions" in problem:
            problem = (
                "cells cannot be added or removed once grading has begun. "
                "To drop an exercise, put its cells back and set its points to 0"
            )
        raise ValueError(f"{a.shown(a.source)}: {problem}.") from None
    return nb


def attachments(assignment: Assignment) -> dict[str, Path]:
    """The data files that lie beside the source, by their paths from there."""
    folder = assignment.source.parent
    found = find_all_files(str(folder), [*assignment.course.ignore, "*.ipynb", ".*"])
    return {Path(path).relative_to(folder).as_posix(): Path(path) for path in sorted(found)}


def _counted(number: float, noun: str) -> str:
    return f"{number:g} {noun}{'s' * (number != 1)}"


def _checksums(nb: NotebookNode) -> dict[str, str | None]:
    """Each cell's checksum. A task's says nothing of its points, and so is left out."""
    marks = (cell.metadata.get("nbgrader", {}) for cell in nb.cells)
    return {m.grade_id: None if m.get("task") else m.checksum for m in marks if "checksum" in m}


def _write_source(a: Assignment, exercises: list[Exercise], sets: list[ExerciseSet]) -> None:
    names = Counter([*FIRST_COLUMNS, *LAST_COLUMNS, *(e.name for e in exercises)])
    if taken := [name for name, count in names.items() if count > 1]:
        raise ValueError(
            f'"{taken[0]}" already names an exercise or a column. Choose another name.'
        )
    nb = notebooks.notebook(exercises, a.name, assignment=a.name, solutions=True)
    next(cell for cell in nb.cells if cell.id == "_student").source = _STUDENT
    for number, chapter in enumerate(sets, 1):  # its introduction fixes the conventions
        first = next((e for e in exercises if e in chapter.exercises), None)
        if first and chapter.introduction:
            text = f"**From the set “{chapter.title}”.** {chapter.introduction}"
            at = [cell.id for cell in nb.cells].index(f"{first.name}_statement")
            nb.cells.insert(at, new_markdown_cell(text, id=f"_introduction{number}"))
    data = nbformat.writes(nb).encode() + b"\n"
    if a.source.exists() and a.source.read_bytes() != data:
        raise ValueError(
            f"{a.shown(a.source)} exists and differs, so it was left alone. To release it as it "
            f"stands, run `mcopt assign {a.name}`. To start afresh, move it away first."
        )
    write(a.source, data)


def _read_source(a: Assignment) -> NotebookNode:
    if not a.source.is_file():
        others = sorted(path.parent.name for path in a.step("source").glob("*/*.ipynb"))
        advice = "Work in the folder where you ran `mcopt assign`"
        if others:
            advice = f"The assignments here are: {', '.join(dict.fromkeys(others))}"
        raise ValueError(f"There is no {a.shown(a.source)}. {advice}.")
    try:
        nb = nbformat.reads(a.source.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise ValueError(f"{a.shown(a.source)} cannot be read as a notebook.") from None
    ours = nb.metadata.setdefault("mcopt", NotebookNode())  # some editors drop it
    require_format(a.shown(a.source), ours.get("format", 1), notebooks.FORMAT)
    # The checks must draw the numbers that the students saw, and so the cells have the last word.
    named = assignments_named(cell.source for cell in nb.cells if cell.cell_type == "code")
    if len(named) > 1:
        raise ValueError(
            f"{a.shown(a.source)} has cells from another notebook. Make every call of "
            f'mcopt.course.begin end with student_id, "{ours.get("assignment", a.name)}").'
        )
    nb.metadata.mcopt["assignment"] = named.pop() if named else a.name
    return nb


class _ClearSolutions(preprocessors.ClearSolutions):
    """Leaves lines such as ``t = ...`` to be filled in, with no ``raise`` below them."""

    def preprocess_cell(self, cell: NotebookNode, resources: Any, cell_index: int) -> Any:
        name = cell.metadata.get("nbgrader", {}).get("grade_id", "")
        if is_solution(cell) and re.search("^_student$|_answer$", name):
            stub = Exercise(name, "", 0, answer=cell.source).stub
            if stub and "SOLUTION" not in stub and (name == "_student" or stub != cell.source):
                cell.source = stub
                return cell, resources
        return super().preprocess_cell(cell, resources, cell_index)
