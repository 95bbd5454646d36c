"""Grades a batch of submissions, several at a time, and reports on the class."""

import os
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from nbgrader.api import Gradebook, MissingEntry

from .. import catalogue
from . import marks
from .assign import attachments, register
from .execute import Runner
from .filing import Entry, received, take_in
from .folders import Assignment, digest
from .placing import place
from .report import report
from .roster import Student
from .scoring import Marking, findings
from .settings import Limits
from .submission import read_cells
from .template import Template


def grade(
    assignment: Assignment,
    submissions: Path,
    roster: Sequence[Student],
    limits: Limits,
    jobs: int,
    force: bool,
) -> None:
    """Grade whatever is new or changed, or with ``force`` everything, and write all the reports."""
    a = assignment
    template = Template(register(a))
    entries = take_in(a, template, submissions, roster, limits.size)
    with a.gradebook() as book:
        entered = {s.student_id for s in book.assignment_submissions(a.name)}
        if not entered:  # a new gradebook, which has yet to learn the marks in the table
            a.record["tables"].pop(a.marks.name, None)
        changes = marks.typed(a, template, entries)
        for entry in entries:
            _enrol(book, entry)
        batch = _Batch(a, template, Runner(template, limits, attachments(a)), book)
        common = _conditions(a, template, limits)
        due = {}
        for entry in entries:
            if upload := entry.upload:
                stamp = digest(f"{common} {upload.digest} {upload.numbers}".encode())
                is_done = entry.key in entered and findings(a, entry.key).get("stamp") == stamp
                if force or not is_done:
                    due[entry.key] = entry, stamp
        if done := sum(bool(entry.upload) for entry in entries) - len(due):
            print(f"{done} already graded and unchanged", file=sys.stderr)
        for count, (entry, outcome) in enumerate(
            batch.run(list(due.values()), jobs or _cores()), 1
        ):
            name = "".join(filter(str.isprintable, entry.id))
            print(f"[{count}/{len(due)}] {name}: {outcome}", file=sys.stderr, flush=True)
        marks.enter(a, book, changes)
        if count := sum(field == "mark" for _, _, field, _ in changes):
            print(f"marks taken from your tables: {count}")
        report(a, template, entries, book)


@dataclass
class _Batch:
    """Threads wait for the kernels. The gradebook is touched by the main thread alone."""

    assignment: Assignment
    template: Template
    runner: Runner
    book: Gradebook

    def run(self, due: list[tuple[Entry, str]], jobs: int) -> Iterator[tuple[Entry, str]]:
        running: dict[Future[Marking], tuple[Entry, str]] = {}
        with ThreadPoolExecutor(jobs) as pool:
            try:
                while due or running:
                    while due and len(running) <= jobs:
                        running[self._start(pool, due[0][0])] = due[0]
                        due.pop(0)
                    for future in wait(running, 0.5, FIRST_COMPLETED).done:
                        entry, stamp = running.pop(future)
                        yield entry, self._finish(future, entry, stamp)
            finally:
                self.runner.cancelled.set()

    def _start(self, pool: ThreadPoolExecutor, entry: Entry) -> Future[Marking]:
        a, fingerprint = self.assignment, entry.upload.digest if entry.upload else ""
        try:
            works = place(self.template, read_cells(received(a, fingerprint).read_bytes()))
            return pool.submit(Marking(a, self.template, entry, works).run, self.runner)
        except Exception as error:
            failure: Future[Marking] = Future()
            failure.set_exception(error)
            return failure

    def _finish(self, future: Future[Marking], entry: Entry, stamp: str) -> str:
        try:
            marking = future.result()
        except Exception as error:  # whatever it is, it concerns one student; the next run retries
            entry.upload = None
            entry.notes.append(f"NOT GRADED: {str(error) or type(error).__name__:.200}")
            return entry.notes[-1]
        marking.save(self.book, stamp)
        return f"{marking.score:g} points from the checks"


def _enrol(book: Gradebook, entry: Entry) -> None:
    try:
        book.find_student(entry.key)
    except MissingEntry:
        last, comma, first = entry.name.partition(", ")
        if not comma:
            first, _, last = entry.name.rpartition(" ")
        book.add_student(entry.key, first_name=first or None, last_name=last or None)


def _conditions(a: Assignment, template: Template, limits: Limits) -> str:
    """A fingerprint of everything but the submission that a score depends on."""
    files = [digest(path.read_bytes()) for path in (a.source, *attachments(a).values())]
    checks = []
    for part in template.exercises:
        with suppress(ValueError):  # an instructor's own, which is part of the source
            exercise = catalogue.find(part.name)
            checks.append((exercise.data, exercise.setup, exercise.check))
    conditions = [files, checks, float(limits.seconds), float(limits.memory), version("mcopt")]
    return digest(repr(conditions).encode())


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
