"""An exercise, and a chapter's set of them."""

import ast
import re
from dataclasses import dataclass

DIFFICULTIES = ("easy", "medium", "hard")
TOOLS = ("pencil", "keyboard")

_REGION = re.compile(
    r"^( *)### BEGIN SOLUTION *\n((?:(?!BEGIN SOLUTION).)*?)^ *### END SOLUTION *$\n?", re.M | re.S
)
_BLANK = re.compile(r"^\w+ = \.\.\.( *#.*)?$\n?", re.M)


@dataclass(frozen=True)
class Variant:
    """Code that changes the model answer, and words that the feedback on it must contain."""

    code: str
    says: str = ""


@dataclass(frozen=True)
class Exercise:
    """One exercise. Its text is plain Markdown with ``$`` mathematics.

    Its code runs in this order. ``data`` draws the numbers, of which the student sees those named
    in ``given``. ``setup`` is shown as it is. ``answer`` holds the model answer between nbgrader's
    markers. ``check`` judges it, out of the student's sight. ``after`` is a reward for solving it.
    An exercise with a ``marking`` guide is answered in words and has no check.
    """

    name: str
    title: str
    points: int
    difficulty: str = "medium"
    tool: str = "pencil"
    credit: str = ""
    adapted: str = ""
    statement: str = ""
    hint: str = ""
    solution: str = ""
    marking: str = ""
    given: tuple[str, ...] = ()
    data: str = ""
    setup: str = ""
    answer: str = ""
    check: str = ""
    after: str = ""
    wrong: tuple[Variant, ...] = ()
    right: tuple[Variant, ...] = ()

    @property
    def automatic(self) -> bool:
        """Whether a check judges the answer, and not a person."""
        return bool(self.check)

    @property
    def varied(self) -> bool:
        """Whether the student's numbers depend on the student's id."""
        return bool(self.given and re.search(r"\bdraw\.", self.data))

    @property
    def stub(self) -> str:
        """The answer cell as a student first sees it."""
        body = "{0}# Your code goes here.\n{0}raise NotImplementedError\n"
        return _REGION.sub(lambda m: body.format(m[1]) if m[1] else "", self.answer).strip()

    @property
    def model(self) -> str:
        """The answer cell as a good student leaves it."""
        return _REGION.sub(r"\2", _BLANK.sub("", self.answer)).strip()

    @property
    def answers(self) -> tuple[str, ...]:
        """The variables and functions that the student has to supply."""
        names = []
        for node in ast.parse(self.stub).body:
            code = ast.unparse(node)
            if _BLANK.fullmatch(code):
                names.append(code.split()[0])
            elif isinstance(node, ast.FunctionDef) and "raise NotImplementedError" in code:
                names.append(node.name)
        return tuple(names)

    @property
    def byline(self) -> str:
        """Points, difficulty, tool and credit, in one line of Markdown."""
        points = f"{self.points} point{'s' * (self.points != 1)}"
        items = [f"`{self.name}`", points, self.difficulty, self.tool]
        if self.credit:
            items.append(f"{'adapted from' if self.adapted else 'after'} {self.credit}")
        return " · ".join(items) + (f" ({self.adapted})" if self.adapted else "")


@dataclass(frozen=True)
class ExerciseSet:
    """The contents of one source file, whose name without its suffix is ``stem``."""

    stem: str
    title: str
    introduction: str
    exercises: tuple[Exercise, ...]

    @property
    def chapter(self) -> int | None:
        """The number that the file's name begins with, if any."""
        match = re.match(r"\d+", self.stem)
        return int(match[0]) if match else None
