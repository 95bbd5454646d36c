"""The released notebook, divided into the parts into which a student's work is set."""

import re
from collections import Counter
from dataclasses import dataclass, field

from nbformat import NotebookNode
from nbgrader.utils import is_grade, is_solution, is_task

from ..exercise import Exercise
from .pieces import names, spelling, statements


def label(cell: NotebookNode) -> str:
    """nbgrader's name for a cell, or ""."""
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def squeezed(text: str) -> str:
    """A text without the differences that spacing makes."""
    return " ".join(text.split())


@dataclass(eq=False)
class Part:
    """An exercise's cells, or those before or after the exercises."""

    name: str
    cells: list[NotebookNode] = field(default_factory=list)
    #: The variables that the student has to set.
    answers: set[str] = field(default_factory=set)

    @property
    def slot(self) -> NotebookNode | None:
        """The cell for the answer."""
        return next((c for c in self.cells if is_solution(c) and label(c) != "_student"), None)

    @property
    def graded(self) -> NotebookNode | None:
        """The cell that carries the points."""
        return next((c for c in self.cells if is_grade(c) or is_task(c)), None)

    @property
    def points(self) -> float:
        """What it is worth."""
        return self.graded.metadata.nbgrader.points if self.graded else 0

    @property
    def is_checked(self) -> bool:
        """Whether one of mcopt's checks judges it, and not a person or a plain nbgrader test."""
        return bool(self.graded and f'mcopt.course.check("{self.name}")' in self.graded.source)

    @property
    def is_words(self) -> bool:
        """Whether it is answered in words."""
        return bool(self.slot and self.slot.cell_type != "code")

    @property
    def title(self) -> str:
        """The heading of its statement, or else its name."""
        texts = (cell.source for cell in self.cells if cell.cell_type == "markdown")
        heading = re.search(r"^#+ +(.+)", "\n".join(texts), re.M)
        return heading[1] if heading else self.name


class Template:
    """The parts of a released notebook, and the means to recognize them in a submission."""

    def __init__(self, released: NotebookNode) -> None:
        self.metadata = released.metadata
        #: The name that goes into the drawing of numbers.
        self.assignment: str = released.metadata.mcopt.assignment
        self.parts = {part.name: part for part in _divide(released.cells)}
        self.exercises = [part for part in self.parts.values() if part.graded]
        cells = [(part, cell) for part in self.parts.values() for cell in part.cells]
        self.by_label = {label(cell): (part, cell) for part, cell in cells if label(cell)}
        self.texts = Counter(squeezed(cell.source) for _, cell in cells)
        self.by_text = {squeezed(cell.source): (part, cell) for part, cell in cells}
        #: The call of ``begin`` for each exercise, and statements that are not a student's work.
        self.begins: dict[str, str] = {}
        self.ours = {"raise NotImplementedError"}
        for part, cell in cells:
            if cell.cell_type != "code":
                continue
            for spelt in map(spelling, statements(cell.source) or []):
                if call := re.search(r"mcopt\.course\.begin\(.*\)$", spelt):
                    self.begins[part.name] = call[0]
                is_blank = spelt.endswith(" = ...") or "raise NotImplementedError" in spelt
                if call or is_blank or spelt.startswith("if mcopt.course.solved("):
                    self.ours.add(spelt)


def _divide(cells: list[NotebookNode]) -> list[Part]:
    parts = [Part("")]
    for before, cell in zip([None, *cells], cells, strict=False):
        last, name = parts[-1], label(cell)
        is_over = last.graded and name != f"{label(last.graded)}_after"
        is_second = is_solution(cell) and last.slot
        is_first = before and label(before) in ("_imports", "_sealed") and name != "_sealed"
        if is_over or is_second or is_first or re.search("_statement$|^_progress$", name):
            parts.append(Part(""))
        parts[-1].cells.append(cell)
    for number, part in enumerate(parts):
        part.name = label(part.graded) if part.graded else f"_part{number}"
        if part.slot and part.graded and not part.is_words:
            if part.is_checked:
                part.answers = set(Exercise(part.name, "", 0, answer=part.slot.source).answers)
            else:
                part.answers = names(part.slot.source)[0] & names(part.graded.source)[1]
    return parts
