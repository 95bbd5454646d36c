"""Carries marks that were typed into our two tables over to the gradebook, where they stay.

A cell counts as typed if it differs from what we last wrote there. So a table never undoes a mark
that has been given in formgrader since.
"""

import math
import sys
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from nbgrader.api import Gradebook, MissingEntry

from .filing import Entry
from .folders import Assignment
from .identify import Directory
from .roster import Student
from .tables import Table, key, read_table
from .template import Template

#: A student's key, an exercise, "mark" or "comment", and the new value.
Change = tuple[str, str, str, float | str | None]


def typed(assignment: Assignment, template: Template, entries: Sequence[Entry]) -> list[Change]:
    """The changes. A slip in the table of marks is an error, so that it can be mended in place."""
    a, changes = assignment, []
    keys = {entry.id: entry.key for entry in entries}
    students = Directory([Student(entry.id) for entry in entries])
    points = {part.name: part.points for part in template.exercises}
    for path in filter(Path.is_file, (a.grades, a.marks)):
        before = a.record["tables"].get(path.name, {})
        table = _read(path, is_strict=path == a.marks)
        for row, student_id, exercise, field, text in _cells(table, points, path == a.marks):
            student, where = students.by_id(student_id), f"{a.shown(path)}, row {row}"
            name = keys[student.id] if student else student_id
            old = before.get(f"{name}/{exercise}/{field}")
            if not text or _same(text, old) or (path == a.grades and old is None):
                continue
            try:
                if not student:
                    raise ValueError(f'{where}: no student has the id "{student_id}".')
                if exercise not in points:
                    raise ValueError(f'{where}: {a.name} has no exercise "{exercise}".')
                if field == "comment" and table.guessed and not text.isascii():
                    raise ValueError(
                        f"{where}: the comment may be misread, because the file is not Unicode. "
                        'Save it as "CSV UTF-8".'
                    )
                value = _mark(text, points[exercise], where) if field == "mark" else text
                changes.append((name, exercise, field, None if text.lower() == "none" else value))
            except ValueError as error:
                if path == a.marks:
                    raise
                # The other table is set aside whole, so nothing is lost.
                print(f"ignored: {error}", file=sys.stderr)
    return changes


def enter(assignment: Assignment, book: Gradebook, changes: Sequence[Change]) -> None:
    """Put the changes in the gradebook, as formgrader would."""
    a = assignment
    for student, exercise, field, value in changes:
        try:
            book.find_submission(a.name, student)
        except MissingEntry:  # work that came on paper, say
            book.add_submission(a.name, student)
        submission = book.find_submission_notebook(a.name, a.name, student)
        if field == "mark":
            grade = next(grade for grade in submission.grades if grade.name == exercise)
            grade.manual_score = value
            grade.needs_manual_grade = value is None and grade.auto_score is None
        for comment in submission.comments if field == "comment" else ():
            if comment.name in (exercise, f"{exercise}_answer"):
                comment.manual_comment = value
    book.db.commit()


def _read(path: Path, is_strict: bool) -> Table:
    needed = {"studentid", "exercise", "mark"} if is_strict else {"studentid"}
    try:
        return read_table(path, lambda keys: needed <= set(keys), "student_id, exercise and mark")
    except ValueError:
        if is_strict:
            raise
        return Table([], {}, False)


def _cells(
    table: Table, exercises: Collection[str], is_marks: bool
) -> Iterator[tuple[int, str, str, str, str]]:
    """The row, student, exercise, field and text of each cell that may hold a mark or comment."""
    for number, row in table.rows.items():
        cells = dict(zip(map(key, table.header), row, strict=False))
        if is_marks:
            for field in ("mark", "comment"):
                yield number, cells["studentid"], cells["exercise"], field, cells.get(field, "")
        else:
            for name, text in zip(table.header, row, strict=False):
                if name in exercises:
                    yield number, cells["studentid"], name, "mark", text


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


def _same(text: str, old: object) -> bool:
    if isinstance(old, int | float):
        return math.isclose(_number(text), old, rel_tol=1e-5)
    return text.split() == str(old or "").split()


def _mark(text: str, most: float, where: str) -> float:
    if text.lower() != "none" and not 0 <= _number(text) <= most:
        raise ValueError(f'{where}: the mark "{text}" is not a number from 0 to {most:g}.')
    return _number(text)
