"""Makes the book's exercise pages, as MyST that needs no kernel."""

from pathlib import Path

from .attempt import Attempt
from .exercise import Exercise, ExerciseSet
from .showing import show
from .source import read

_NOTICE = """\
Work these in the notebook, which checks your answers and explains mistakes. Where an exercise \
has sample numbers, the notebook draws yours from your student id."""


def write_pages(sources: Path, folder: Path, solutions: bool = True) -> None:
    """Write a page in ``folder`` for each source. A page that is up to date is left alone."""
    folder.mkdir(parents=True, exist_ok=True)
    for source in sorted(sources.glob("[0-9]*.md")):
        text, path = page(read(source), solutions), folder / source.name
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.write_text(text, encoding="utf-8")


def page(chapter: ExerciseSet, solutions: bool = True) -> str:
    """A chapter's exercises, with their hints and solutions folded."""
    blocks = [f"# Exercises: {chapter.title}", chapter.introduction, _NOTICE]
    for number, exercise in enumerate(chapter.exercises, 1):
        blocks += _blocks(number, exercise, solutions)
    return "\n\n".join(filter(None, blocks)) + "\n"


def _blocks(number: int, e: Exercise, solutions: bool) -> list[str]:
    attempt = Attempt(e)
    blocks = [f"(exercise-{e.name})=\n## {number}. {e.title}", e.byline, e.statement]
    if numbers := show({k: v for k, v in attempt.given.items() if not callable(v)}):
        blocks += ["Sample numbers:" if e.varied else "The data:", _code(numbers, "text")]
    blocks.append(_code(e.setup))
    if "raise NotImplementedError" in e.stub:
        blocks.append(_code(e.stub))
    blocks.append(_folded("Hint", e.hint))
    if solutions and e.automatic:
        blocks.append(_folded("Solution", e.solution, *_worked(attempt)))
    elif solutions:
        blocks.append(_folded("Model answer", e.solution, "**Marking guide**", e.marking))
    return blocks


def _worked(attempt: Attempt) -> list[str]:
    """The model answer's code, and what it comes to unless that can be read from it."""
    e = attempt.exercise
    variables = attempt.work(e.model)
    results = show({k: variables[k] for k in e.answers if not callable(variables[k])}, digits=5)
    if all(line in e.model.replace('"', "'") for line in results.splitlines()):
        return [_code(e.model)]
    lead = "With the sample numbers this gives:" if e.varied else "This gives:"
    return [_code(e.model), lead, _code(results, "text")]


def _code(code: str, language: str = "python") -> str:
    return code and f"```{language}\n{code}\n```"


def _folded(title: str, *blocks: str) -> str:
    body = "\n\n".join(filter(None, blocks))
    return body and f":::{{dropdown}} {title}\n{body}\n:::"
