"""The ``mcopt`` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import catalogue
from .audit import faults
from .grading.commands import add_assign, add_grade
from .notebooks import student_text
from .source import read


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand and return the exit status. Bad input gets one line, not a traceback."""
    parser = argparse.ArgumentParser(prog="mcopt", description="Hand out and grade exercises.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for add in (_add_exercises, _add_problems, _add_verify, add_assign, add_grade):
        add(commands)
    arguments = parser.parse_args(argv)
    if "run" not in arguments:
        parser.print_help()
        return 2
    try:
        return arguments.run(arguments) or 0
    except BrokenPipeError:  # as in `mcopt problems | head`
        return 0
    except (ValueError, OSError) as error:
        cause = str(error)
        if isinstance(error, OSError) and error.filename:
            cause = f"{error.filename}: {error.strerror}"
        print(f"mcopt: {cause}", file=sys.stderr)
        return 1


def _add_exercises(commands: Any) -> None:
    about = "write the student notebooks in a folder, keeping any that have been changed"
    parser = commands.add_parser("exercises", help=about, description=about)
    parser.add_argument("folder", metavar="DIR", type=Path)
    parser.set_defaults(run=_exercises)


def _exercises(arguments: argparse.Namespace) -> None:
    folder: Path = arguments.folder
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    for chapter in catalogue.sets():
        path, contents = folder / f"{chapter.stem}.ipynb", student_text(chapter).encode()
        try:
            with path.open("xb") as file:
                file.write(contents)
            print(f"wrote      {path}")
        except FileExistsError:
            if path.is_file() and path.read_bytes() == contents:
                print(f"unchanged  {path}")
            else:
                print(f"kept       {path} (it differs; rename it to get a fresh copy)")


def _add_problems(commands: Any) -> None:
    about = "list the exercises, with their chapters, points and difficulty"
    parser = commands.add_parser("problems", help=about, description=about)
    parser.add_argument("--chapters", metavar="N", nargs="+", type=int, default=[])
    parser.set_defaults(run=_problems)


def _problems(arguments: argparse.Namespace) -> None:
    rows = [["name", "chapter", "points", "difficulty", "tool", "marking", "textbook"]]
    for chapter in [catalogue.chapter(n) for n in arguments.chapters] or catalogue.sets():
        for e in chapter.exercises:
            marking = "by hand" if not e.automatic else "auto, varied" if e.varied else "auto"
            credit = e.credit[e.credit.find("Problem") :] if "Problem" in e.credit else ""
            numbers = [str(chapter.chapter), str(e.points)]
            rows.append([e.name, *numbers, e.difficulty, e.tool, marking, credit])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _add_verify(commands: Any) -> None:
    about = "test exercises of your own: right answers must pass their checks, and wrong ones fail"
    parser = commands.add_parser("verify", help=about, description=about)
    parser.add_argument("source", metavar="FILE", type=Path, help="a MyST source of exercises")
    parser.set_defaults(run=_verify)


def _verify(arguments: argparse.Namespace) -> int:
    status = 0
    for exercise in read(arguments.source).exercises:
        found = faults(exercise)
        print(f"{exercise.name}: {'FAULTY' if found else 'sound'}")
        for fault in found:
            print("  " + fault.replace("\n", "\n    "))
            status = 1
    return status
