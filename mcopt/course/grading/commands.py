"""The arguments of ``mcopt assign`` and ``mcopt grade``. nbgrader is loaded only to run them."""

import argparse
import math
import sys
import warnings
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .settings import Limits


def add_assign(commands: Any) -> None:
    """Add ``mcopt assign``."""
    about = "set homework: write source/NAME/NAME.ipynb and, for the class, release/NAME/NAME.ipynb"
    again = "With no exercises named, it releases the source again, as you have edited it."
    parser = commands.add_parser("assign", help=about, description=about, epilog=again)
    parser.add_argument("name", metavar="NAME", help="the assignment, such as hw1")
    for flag, metavar, kind, text in (
        ("--chapters", "N", int, "all the exercises of these chapters"),
        ("--problems", "EXERCISE", str, "these exercises, as `mcopt problems` lists them"),
        ("--own", "FILE", Path, "the exercises in these MyST files of your own"),
    ):
        options = dict(nargs="+", action="extend", default=[])
        parser.add_argument(flag, metavar=metavar, type=kind, help=text, **options)
    parser.set_defaults(run=_assign)


def add_grade(commands: Any) -> None:
    """Add ``mcopt grade``."""
    about = "grade homework: write grades/NAME.csv, feedback for each student and a class summary"
    warning = "This runs the students' code with your rights. It is no sandbox."
    parser = commands.add_parser("grade", help=about, description=about, epilog=warning)
    add = parser.add_argument
    add("name", metavar="NAME", help="the assignment")
    text = "a folder, a zip or one notebook (default: earlier batches, and submitted/)"
    add("submissions", metavar="SUBMISSIONS", type=Path, nargs="?", help=text)
    add("--roster", metavar="FILE", type=Path, help="a CSV file of the students' ids and names")
    add("--encoding", metavar="NAME", help="the roster's code page, such as cp1250, if need be")
    for flag, metavar, limit, text in (
        ("--timeout", "SECONDS", "seconds", "the time that a cell may take"),
        ("--memory", "MB", "memory", "the memory that a notebook may use"),
        ("--max-size", "MB", "size", "the largest file that a student may hand in"),
    ):
        text += f" ({getattr(Limits, limit)}, or as last given)"
        add(flag, metavar=metavar, dest=limit, type=_positive, help=text)
    add("--jobs", metavar="N", type=_positive, help="notebooks to run at once (one for each core)")
    add("--force", action="store_true", help="grade unchanged submissions again too")
    add("--fresh", action="store_true", help="leave out earlier batches and their roster")
    parser.set_defaults(run=_grade)


def _assign(arguments: argparse.Namespace) -> None:
    _require_extra()
    from .assign import assign
    from .folders import Assignment

    assignment = Assignment(arguments.name, Path.cwd())
    assign(assignment, arguments.chapters, arguments.problems, arguments.own)


def _grade(arguments: argparse.Namespace) -> int:
    _require_extra()
    from sqlalchemy.exc import SAWarning

    from .folders import Assignment
    from .grade import grade
    from .roster import read_roster

    assignment = Assignment(arguments.name, Path.cwd())
    roster = read_roster(arguments.roster, arguments.encoding) if arguments.roster else []
    given = {name: value for name in asdict(Limits()) if (value := getattr(arguments, name))}
    assignment.record["limits"] |= given
    limits = Limits(**assignment.record["limits"])
    submissions = arguments.submissions or assignment.step("submitted")
    if arguments.fresh:
        assignment.record.update(students={}, roster=[], seen=[])
    # nbgrader adds every submission to its database in an order that SQLAlchemy remarks on.
    warnings.filterwarnings("ignore", "Object of type <Submitted", SAWarning)
    try:
        jobs = math.ceil(arguments.jobs or 0)
        grade(assignment, submissions, roster, limits, jobs, arguments.force)
    except KeyboardInterrupt:
        print("\nInterrupted. Give the same command to carry on from here.", file=sys.stderr)
        return 130
    return 0


def _require_extra() -> None:
    if missing := [name for name in ("nbgrader", "ipykernel", "psutil") if not find_spec(name)]:
        raise ValueError(
            f"This command needs {', '.join(missing)}. Install mcopt with its grading extra: "
            'in a copy of the repository, pip install ".[grading]"'
        )


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a positive number")
