"""Has nbgrader score a submission, and keeps what was found so that a later run can skip it."""

import json
import re
from contextlib import suppress
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors
from nbgrader.api import Gradebook
from nbgrader.utils import determine_grade, is_grade

from .execute import SILENT, STOPPED, Runner
from .filing import Entry
from .folders import Assignment, write
from .placing import Work
from .rebuild import rebuild, words
from .template import Part, Template

#: The version of ``findings.json``, which lies beside the autograded notebook. Any other is redone.
FORMAT = 1


class Marking:
    """One submission on its way to a score. Only :meth:`run` may be called from another thread."""

    def __init__(
        self, assignment: Assignment, template: Template, entry: Entry, works: dict[str, Work]
    ) -> None:
        self.assignment, self.template, self.entry, self.works = assignment, template, entry, works
        self.resources = assignment.resources(entry.key)
        self.versions = {}
        for student_id in entry.upload.numbers if entry.upload else ():
            nb = rebuild(template, works, student_id)
            restore = preprocessors.OverwriteCells(log=SILENT)  # which adds the hidden tests
            self.versions[student_id] = restore.preprocess(nb, self.resources)[0]
        self.numbers, self.score = "", -1.0

    def run(self, runner: Runner) -> "Marking":
        """Execute it. If two ids may have given the student's numbers, the better score stands."""
        for student_id, nb in self.versions.items():
            runner.run(nb, student_id)
            grades = [determine_grade(cell) for cell in nb.cells if is_grade(cell)]
            if (score := sum(got or 0 for got, _ in grades)) > self.score:
                self.score, self.numbers = score, student_id
            if all(got in (None, most) for got, most in grades):
                break
        return self

    def save(self, book: Gradebook, stamp: str) -> None:
        """Enter the scores in the gradebook, and write the autograded notebook and the findings."""
        a, key, nb = self.assignment, self.entry.key, self.versions[self.numbers]
        path = a.notebook("autograded", key)
        path.with_name("findings.json").unlink(missing_ok=True)
        collected = a.notebook("submitted", key).with_name("timestamp.txt")
        details = {}
        if time := a.course.get_existing_timestamp(str(collected.parent)):
            details["timestamp"] = time
            write(path.with_name(collected.name), collected.read_bytes())
        book.update_or_create_submission(a.name, key, **details)
        findings = self._findings(nb)
        steps = preprocessors.LimitOutput, preprocessors.SaveAutoGrades
        for step in steps:
            nb, _ = step(config=a.config).preprocess(nb, self.resources)
        write(path, nbformat.writes(nb).encode("utf-8", "replace"))
        contents = {"format": FORMAT, "stamp": stamp, **findings}
        write(path.with_name("findings.json"), json.dumps(contents).encode())

    def _findings(self, nb: NotebookNode) -> dict[str, Any]:
        notes, exercises = [], {}
        cells = [cell for cell in nb.cells if "mcopt" in cell.metadata]
        for part in self.template.parts.values():
            own = [cell for cell in cells if cell.metadata.mcopt.part == part.name]
            where = f"in {part.name}" if part.graded else "outside the exercises"
            stopped = [e.evalue for cell in own for e in _errors(cell) if e.ename == STOPPED]
            notes += [f"a cell {where} {text.removeprefix('This cell ')[:-1]}" for text in stopped]
            if part.graded:
                exercises[part.name] = _describe(part, self.works.get(part.name, Work()), own)
        if not any(part.name in self.works for part in self.template.exercises):
            notes.append(f"the notebook has none of the exercises of {self.assignment.name}")
        if len(self.versions) > 1 or (
            self.entry.upload and self.entry.upload.typed != self.numbers
        ):
            whose = f'the numbers of "{self.numbers}"' if self.numbers else "the sample numbers"
            notes.insert(0, f"graded on {whose}")
        return {"notes": notes, "exercises": exercises}


def findings(assignment: Assignment, key: str) -> dict[str, Any]:
    """What was found when a student's notebook was last run, or {}."""
    with suppress(OSError, ValueError):
        path = assignment.notebook("autograded", key)
        contents = json.loads(path.with_name("findings.json").read_bytes())
        if contents["format"] == FORMAT and path.is_file():
            return contents
    return {}


def _describe(part: Part, work: Work, cells: list[NotebookNode]) -> dict[str, Any]:
    """What may be shown to the student: their own work, its errors, and the check's one verdict.

    Nothing comes from a hidden test, not even the message with which it failed.
    """
    own = [cell for cell in cells if cell.metadata.mcopt.own]
    errors = [e for cell in own for e in _errors(cell)]
    verdict = ""
    for cell in (cell for cell in cells if is_grade(cell) and not cell.metadata.mcopt.own):
        errors += [e for e in _errors(cell) if e.ename == STOPPED]
        printed = "".join(out.text for out in cell.outputs if out.output_type == "stream")
        lines = re.split(rf"^{re.escape(part.name)}: ", printed, flags=re.M)
        verdict = lines[-1].strip() if part.is_checked and lines[1:] else ""
    return {
        "answer": words(part, work) if part.is_words else "\n\n".join(c.source for c in own),
        "verdict": verdict[:1000],
        "errors": [
            e.evalue if e.ename == STOPPED else f"{e.ename}: {e.evalue:.300}" for e in errors
        ],
    }


def _errors(cell: NotebookNode) -> list[NotebookNode]:
    return [out for out in cell.outputs if out.output_type == "error"]
