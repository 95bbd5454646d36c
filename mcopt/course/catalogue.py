"""Finds the course's own exercises, in a checkout or in an installed package."""

import re
from functools import cache
from pathlib import Path

from ..options import known
from .exercise import Exercise, ExerciseSet
from .source import read

_PACKAGED = Path(__file__).with_name("sources")
SOURCES = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "exercises" / "solutions"


def paths() -> list[Path]:
    """The source files, in the order of the chapters."""
    return sorted(SOURCES.glob("[0-9]*.md"))


def sets() -> list[ExerciseSet]:
    """Every chapter's exercises."""
    return [_read(path) for path in paths()]


def chapter(number: int) -> ExerciseSet:
    """One chapter's exercises."""
    by_number = {int(path.name[:2]): path for path in paths()}
    if number not in by_number:
        raise ValueError(f"There is no chapter {number}. They run from 1 to {max(by_number)}.")
    return _read(by_number[number])


def find(name: str) -> Exercise:
    """The exercise with this name, or an error that suggests the nearest name."""
    try:
        name = known(name, _index(), "exercise")
    except ValueError as error:
        problem = str(error).partition(" The choices")[0]
        raise ValueError(f"{problem} The command `mcopt problems` lists them.") from None
    return next(e for e in _read(_index()[name]).exercises if e.name == name)


def contains(exercise: Exercise) -> bool:
    """Whether this very exercise is part of the course, and so is installed with it."""
    return exercise.name in _index() and find(exercise.name) == exercise


_read = cache(read)


@cache
def _index() -> dict[str, Path]:
    pattern = re.compile(r"^:name: *(\S+)", re.M)
    return {name: p for p in paths() for name in pattern.findall(p.read_text(encoding="utf-8"))}
