"""Writes the grades, the marks by hand, the feedback and the summary, from the gradebook."""

import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from nbgrader.api import Gradebook, MissingEntry

from .assign import FIRST_COLUMNS, LAST_COLUMNS
from .filing import Entry
from .folders import Assignment, digest, write
from .scoring import findings
from .tables import table_bytes
from .template import Part, Template

_PAGES = Environment(
    loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
)
_PAGES.filters["g"] = lambda number: f"{round(number, 2):g}"
#: A spreadsheet's cell cannot hold much more than this. The autograded notebook has the rest.
_CHARACTERS = 30_000


@dataclass
class Result:
    """One student's result in one exercise. The ``score`` is None while it awaits a mark."""

    part: Part
    score: float | None = 0
    mark: float | None = None
    comment: str = ""
    answer: str = ""
    verdict: str = ""
    errors: list[str] = field(default_factory=list)


@dataclass
class Tally:
    """How the class did in one exercise."""

    part: Part
    scores: list[float] = field(default_factory=list)
    unanswered: int = 0
    waiting: int = 0
    slips: Counter[str] = field(default_factory=Counter)

    @property
    def share(self) -> float | None:
        """The mean score as a fraction of the points, once every answer has been marked."""
        is_known = self.scores and not self.waiting
        return statistics.fmean(self.scores) / self.part.points if is_known else None

    def add(self, result: Result) -> None:
        """Count one student."""
        self.scores += [] if result.score is None else [result.score]
        self.waiting += result.score is None
        self.unanswered += not result.answer or result.verdict.startswith("not answered")
        if result.verdict.startswith("not right yet. "):
            self.slips[result.verdict.removeprefix("not right yet. ").split(" Note that ")[0]] += 1


def report(a: Assignment, template: Template, entries: Sequence[Entry], book: Gradebook) -> None:
    """Write everything. Only one student's answers in code are in memory at a time."""
    order = [part.name for part in template.exercises]
    tallies = [Tally(part) for part in template.exercises]
    grades: list[list[Any]] = [[*FIRST_COLUMNS, *order, *LAST_COLUMNS]]
    marks: list[list[Any]] = []
    totals, noted, most = [], [], sum(part.points for part in template.exercises)
    cells: dict[str, dict[str, Any]] = {a.grades.name: {}, a.marks.name: {}}
    stamps = (a.notebook("submitted", entry.key).with_name("timestamp.txt") for entry in entries)
    is_exchanged = any(stamp.is_file() for stamp in stamps)
    for entry in entries:
        results, notes = _results(a, template, entry, book)
        total = sum(r.score or 0 for r in results)
        unmarked = sum(r.part.points for r in results if r.score is None)
        scores = [r.score for r in results]
        grades.append([entry.id, entry.name, *scores, total, most, unmarked, "; ".join(notes)])
        for r, tally in zip(results, tallies, strict=True):
            where = f"{entry.key}/{r.part.name}"
            cells[a.grades.name][f"{where}/mark"] = "" if r.score is None else r.score
            if r.score is None or r.mark is not None or r.comment:
                answer = r.answer[:_CHARACTERS]
                marks.append([entry.id, r.part.name, r.part.points, r.mark, r.comment, answer])
                cells[a.marks.name] |= {f"{where}/mark": r.mark, f"{where}/comment": r.comment}
            if entry.upload:
                tally.add(r)
        totals += [total] if entry.upload else []
        noted += [(entry, notes)] if notes else []
        facts = dict(entry=entry, results=results, total=total, most=most, unmarked=unmarked)
        page = _render("feedback", a, notes=notes, **facts)
        _write_feedback(a, entry.key, page, is_exchanged)
    marks.sort(key=lambda row: order.index(str(row[1])))
    header: list[Any] = ["student_id", "exercise", "max", "mark", "comment", "answer"]
    for path, rows in ((a.grades, grades), (a.marks, [header, *marks])):
        a.record["tables"][path.name] = cells[path.name]
        a.publish(path, table_bytes(rows))
    tallies = [tally for tally in tallies if tally.part.points]
    tallies.sort(key=lambda tally: 2 if tally.share is None else tally.share)
    waiting = sum(tally.waiting for tally in tallies)
    middle = dict(mean=statistics.fmean(totals or [0]), median=statistics.median(totals or [0]))
    facts = dict(tallies=tallies, totals=totals, most=most, noted=noted, size=len(entries))
    write(a.summary, _render("summary", a, waiting=waiting, **middle, **facts))
    print(
        f"{a.name}: {len(totals)} of {len(entries)} graded, mean {middle['mean']:.1f} of {most:g}"
    )
    print(f"  grades    {a.shown(a.grades)} (rows with a note: {len(noted)})")
    print(f"  by hand   {a.shown(a.marks)} (answers to mark: {waiting})")
    print(f"  summary   {a.shown(a.summary)}")
    print(f"  feedback  {a.shown(a.notebook('feedback', 'ID').with_suffix('.html'))}")


def _results(
    a: Assignment, template: Template, entry: Entry, book: Gradebook
) -> tuple[list[Result], list[str]]:
    found = findings(a, entry.key) if entry.upload else {}
    notes = entry.notes + found.get("notes", [])
    details = found.get("exercises", {})
    results = [Result(p, **details.get(p.name, {})) for p in template.exercises]
    try:
        submission = book.find_submission_notebook(a.name, a.name, entry.key)
    except MissingEntry:
        return results, notes
    grades = {grade.name: grade for grade in submission.grades}
    comments = {comment.name: comment.manual_comment for comment in submission.comments}
    for r in results:
        name, grade = r.part.name, grades[r.part.name]
        r.mark, r.comment = grade.manual_score, comments.get(name) or ""
        r.comment = r.comment or comments.get(f"{name}_answer") or ""
        score = r.mark if r.mark is not None else grade.auto_score if found else 0
        if not r.part.points:
            score = 0
        elif score and score > r.part.points:
            notes.append(f"the mark of {score:g} for {name} is more than it is now worth")
            score = r.part.points
        r.score = None if score is None else score + (grade.extra_credit or 0)
        # A mark outlives a new version of the answer, so say when it was given to an older one.
        where, answer = f"{entry.key}/{name}", digest(r.answer.encode())
        if r.mark is None:
            a.record["marked"].pop(where, None)
            continue
        if a.record["marked"].get(where, [None])[0] != r.mark:
            a.record["marked"][where] = [r.mark, answer]
        grade.needs_manual_grade = a.record["marked"][where][1] != answer
        if grade.needs_manual_grade:
            notes.append(f"the answer to {name} has changed since it was marked")
    book.db.commit()
    return results, notes


def _write_feedback(a: Assignment, key: str, page: bytes, is_exchanged: bool) -> None:
    """nbgrader's exchange returns a page by the receipts beside it, and fails if it finds none."""
    path = a.notebook("feedback", key).with_suffix(".html")
    names = ("timestamp.txt", "submission_secret.txt")
    receipts = [
        r for name in names if (r := a.notebook("submitted", key).with_name(name)).is_file()
    ]
    for receipt in receipts:
        write(path.with_name(receipt.name), receipt.read_bytes())
    write(a.store / "feedback" / f"{key}.html" if is_exchanged and not receipts else path, page)


def _render(page: str, a: Assignment, **facts: Any) -> bytes:
    text = _PAGES.get_template(f"{page}.html").render(assignment=a.name, **facts)
    return text.encode("utf-8", "replace")
