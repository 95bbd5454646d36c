"""Takes in a batch of submissions: keeps copies, and settles which file counts for whom.

Batches add up, so a late one leaves the others' grades standing.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import asdict, astuple, dataclass, field
from pathlib import Path

from ...check.draws import normal_id
from . import inbox
from .folders import Assignment, digest, write
from .identify import Directory, Upload, identify
from .placing import place
from .roster import Student
from .submission import assignments_named, read_cells, salvaged_id, typed_id
from .template import Template


@dataclass
class Entry:
    """A row of the class. ``key`` is the id in nbgrader's folders and gradebook."""

    id: str
    name: str
    key: str
    #: The file that counts, if there is a readable one.
    upload: Upload | None = None
    notes: list[str] = field(default_factory=list)


def received(assignment: Assignment, fingerprint: str) -> Path:
    """Our copy of a file. Every readable file that was ever handed in has one."""
    return assignment.store / "received" / f"{fingerprint}.ipynb"


def take_in(
    assignment: Assignment,
    template: Template,
    path: Path,
    roster: Sequence[Student],
    megabytes: float,
) -> list[Entry]:
    """The class, in the roster's order and then by id. With no roster, the last one holds."""
    a = assignment
    is_report = _is_collected(a, path) and bool(a.record["students"])  # it needs no new notebook
    uploads = _uploads(a, template, path, megabytes) if path.exists() or not is_report else []
    if not is_report and all(upload.fault == inbox.NO_NOTEBOOK for upload in uploads):
        raise ValueError(f"{path} holds no notebooks to grade.")
    roster = roster or [Student(i, name, tuple(more)) for i, name, more in a.record["roster"]]
    a.record["roster"] = [astuple(student) for student in roster]
    seen = set(a.record["seen"])
    a.record["seen"] = sorted(seen | set(map(_fingerprint, uploads)))
    earlier = _earlier(a, uploads, seen)
    identify(uploads, a.name, roster, earlier)
    listed, groups, kept = Directory(roster), defaultdict(list), 0
    for upload in uploads:
        groups[normal_id(upload.owner)].append(upload)
    for old in earlier:
        old.owner = (listed.by_id(old.owner) or Student(old.owner)).id
        group = groups[normal_id(old.owner)]
        if not any(_displaces(new, old, seen) for new in group):
            group[:] = [*(u for u in group if u in earlier or _fingerprint(u) not in seen), old]
            kept += 1
        elif not old.fault:
            for new in group:
                if new.digest != old.digest and new.name != old.name:
                    new.notes.append(f"replaces {old.name}, from an earlier batch")
    if kept and uploads:
        print(f"kept from earlier batches: {kept} (--fresh would leave them out)", file=sys.stderr)
    students = {normal_id(student.id): student for student in roster}
    for name, group in sorted(groups.items()):
        if name not in students and not all(map(_is_stray, group)):
            students[name] = Student(group[0].owner)
    a.record["students"] = {}
    entries = [_entry(a, student, groups[name], path) for name, student in students.items()]
    for entry in entries[len(roster) :] if roster else []:
        entry.notes.insert(0, "not on the roster")
    a.save()
    return entries


def _is_collected(a: Assignment, path: Path) -> bool:
    """Whether a batch is nbgrader's own folder, which has all the assignments of the course."""
    return path.resolve() == a.step("submitted").resolve()


def _uploads(a: Assignment, template: Template, path: Path, megabytes: float) -> list[Upload]:
    ours = [a.step(step) for step in ("source", "release", "autograded", "feedback", "submitted")]
    is_collected = _is_collected(a, path)
    uploads, origins = [], set()
    for file in inbox.files(path, megabytes, {p.resolve() for p in [*ours, a.grades.parent]}):
        upload = Upload(file.name, file.modified, fault=file.fault)
        *folders, name = file.name.split("/")
        if folders[1:2] == [a.name] if is_collected else folders[-1:] == [a.name] and folders[1:]:
            if is_collected or name == f"{a.name}.ipynb":
                upload.owner = folders[0 if is_collected else -2]
        elif is_collected and folders[1:]:
            continue  # another assignment
        if not file.fault:
            upload.digest = digest(file.data)
            if a.record["written"].get(a.shown(path.resolve() / file.name)) == upload.digest:
                continue  # our own copy, of which the record knows more than its folder's name does
            try:
                origins.add(_examine(upload, file.data, template))
            except ValueError as error:
                upload.fault, upload.typed = str(error), salvaged_id(file.data)
            else:
                write(received(a, upload.digest), file.data)
        uploads.append(upload)
    if len(origins) == 1 and origins.isdisjoint({"", template.assignment}) and not is_collected:
        raise ValueError(f"{path} holds work for {origins.pop()}, and none for {a.name}.")
    return uploads


def _examine(upload: Upload, data: bytes, template: Template) -> str:
    """Fill in what a notebook says of itself, and return the assignment that it belongs to."""
    cells = read_cells(data)
    upload.typed = typed_id(cells)
    named = assignments_named(cell.text for cell in cells if cell.is_code)
    if named and template.assignment not in named:
        origin = max(named)
        upload.notes.append(f"this notebook is from {origin or 'the book'}, whose numbers differ")
        return origin
    works = place(template, cells)
    upload.has_work = any(works[p.name].pieces for p in template.exercises if p.name in works)
    return template.assignment


def _fingerprint(upload: Upload) -> str:
    return digest(f"{upload.name!a} {upload.digest}".encode())


def _displaces(new: Upload, old: Upload, seen: Collection[str]) -> bool:
    """Whether a file takes the place of one that counted in a past batch.

    A blank or unreadable one displaces no work, and giving an old batch again undoes no later one.
    """
    if new.digest == old.digest and (new.digest or new.name == old.name):
        return True
    if _worth(new) == _worth(old):
        return _fingerprint(new) not in seen
    return _worth(new) > _worth(old)


def _earlier(a: Assignment, uploads: list[Upload], seen: Collection[str]) -> list[Upload]:
    """The files that counted in past batches, but for those that this one brings again.

    Those are identified afresh, as they may have been renamed or the roster mended. A copy of the
    file of a student who was identified beyond doubt does not displace the original.
    """
    names = {(u.name, typed): u for u in uploads for typed in (u.typed, "")}
    digests = {upload.digest for upload in uploads if upload.digest}
    return [
        u
        for u in (Upload(**record) for record in a.record["students"].values())
        if not ((new := names.get((u.name, u.typed))) and _displaces(new, u, seen))
        and not (u.digest in digests and (u.notes or u.fault) and not u.is_signed)
        and (u.fault or received(a, u.digest).is_file())
    ]


def _entry(a: Assignment, student: Student, group: list[Upload], path: Path) -> Entry:
    entry = Entry(student.id, student.name, _key(a, student.id))
    if not group:
        entry.notes.append("missing: no submission")
        return entry
    *others, best = sorted(group, key=_precedence)
    others = [u for u in others if u.fault != inbox.NO_NOTEBOOK]
    best.notes += [f"{u.name} {u.fault}" for u in others if u.fault]
    if rivals := [u.name for u in others if not u.fault]:
        best.notes.append(f"double submission: graded {best.name}, not {', '.join(rivals)}")
    best.notes = list(dict.fromkeys(best.notes))
    a.record["students"][entry.key] = asdict(best)
    entry.notes = best.notes + [f"{best.name} {best.fault}"] * bool(best.fault)
    if not best.fault:
        entry.upload = best
        # A copy goes where nbgrader looks, unless a file is there that is not our own copy.
        target = a.notebook("submitted", entry.key)
        ours = a.record["written"].get(a.shown(target))
        is_free = not target.exists() or digest(target.read_bytes()) == ours != best.digest
        if is_free and not target.resolve().is_relative_to(_inside(a, path)):
            write(target, received(a, best.digest).read_bytes())
            a.record["written"][a.shown(target)] = best.digest
    return entry


def _inside(a: Assignment, path: Path) -> Path:
    """The folder of submissions, in which nothing may be written."""
    return a.store if a.root.resolve().is_relative_to(path.resolve()) else path.resolve()


def _is_stray(upload: Upload) -> bool:
    """Whether a file is no notebook and no platform has put a student's name on it."""
    marks = r"_attempt_|_assignsubmission_|_\d+_\d+_"
    return upload.fault == inbox.NO_NOTEBOOK and not re.search(marks, upload.name)


def _worth(upload: Upload) -> tuple[bool, bool, bool]:
    return not upload.fault, upload.fault != inbox.NO_NOTEBOOK, upload.has_work


def _precedence(upload: Upload) -> tuple[object, ...]:
    """The latest readable file with work in it ranks highest, by the platform's stamp if any."""
    stamp = re.search(r"_attempt_([\d-]+)|_\d+_(\d{3,})_", upload.name)
    order = int(re.sub(r"\D", "", stamp[1] or stamp[2]) or 0) if stamp else 0
    stem = re.sub(r"\d+", lambda number: number[0].zfill(20), upload.name.rpartition(".")[0])
    return *_worth(upload), order, upload.modified // 60, stem


def _key(a: Assignment, student_id: str) -> str:
    """A name for a folder, which stays the same however the id's letters are capitalized."""
    safe = re.sub(r"[^\w.@+ -]", "_", student_id).strip(". ")[:60]
    if safe != student_id:
        safe = f"{safe}-{digest(student_id.encode())[:6]}"
    return a.record["keys"].setdefault(normal_id(student_id), safe)
