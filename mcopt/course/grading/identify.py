"""Decides whose each file is, and from which id its numbers are drawn.

A platform knows who uploaded a file, whereas anyone can type any id in a notebook. So the file's
name outranks the notebook, and nobody is graded on a classmate's numbers.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from ...check.draws import normal_id
from .roster import Student
from .tables import key

_DATE = r"\d{4}(?:-\d\d){2,5}"
_BLACKBOARD = re.compile(rf"(?:^|/)(?P<who>[^/]+?)_attempt_{_DATE}")
_MOODLE = re.compile(r"(?:^|/)(?P<who>[^/]+)_(?P<user>\d+)_assignsubmission_")
_CANVAS = re.compile(r"(?:^|/)(?P<who>[^\W\d_][^/_]*)_(?:late_)?(?P<user>\d+)_\d{3,}_")
#: What people put in a file's name that is nobody's id.
_NOISE = re.compile(
    rf"\.(ipynb|txt|json|zip|pdf|html|py)\b|\(\d+\)|{_DATE}|(?<![^\W_])(copy( of)?|final|late|new"
    r"|old|fixed|(re)?submi(ssions?|tted|t)|untitled|notebook|homework|assignment|solutions?"
    r"|answers?|attempt|upload|file|version|v)[ _-]?\d*(?![^\W_])"
)


@dataclass
class Upload:
    """A file that was handed in. ``numbers`` lists the ids whose numbers it may be graded on."""

    name: str
    modified: float = 0
    digest: str = ""
    fault: str = ""
    typed: str = ""
    has_work: bool = False
    #: Whose it is: set beforehand for a file in nbgrader's own folders, else by :func:`identify`.
    owner: str = ""
    #: Whether its name says who sent it.
    is_signed: bool = False
    numbers: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def loose(student_id: str) -> str:
    """An id without what spreadsheets and Python's numbers lose or add: 00123 is 123 and 123.0."""
    return re.sub(r"^0*(\d+?)(\.0)?$", r"\1", normal_id(student_id))


class Directory:
    """Looks students up by id, alias or name. What fits two of them fits neither."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._exact = {normal_id(s.id): s for s in students}
        self._ids: dict[str, set[Student]] = defaultdict(set)
        self._names: dict[str, set[Student]] = defaultdict(set)
        for student in students:
            for alias in (student.id, *student.aliases):
                self._ids[loose(alias)].add(student)
            words = [key(word) for word in re.split(r"[\s,]+", student.name)]
            for k in range(len(words)):  # the surname may come first or last
                self._names["".join(words[k:] + words[:k])].add(student)

    def by_id(self, text: str) -> Student | None:
        """The student with this id or alias."""
        return self._exact.get(normal_id(text)) or _only(self._ids.get(loose(text)))

    def by_name(self, text: str) -> Student | None:
        """The student with this name."""
        return _only(self._names.get(key(text))) if key(text) else None

    def within(self, text: str) -> list[Student]:
        """Those whose ids stand as whole words in a text. "ann" is not in "joann" or "ann-lee"."""
        words = list(re.finditer(r"[^\W_]+", text))
        found, k = [], 0
        while k < len(words):
            for end in range(min(k + 8, len(words)), k, -1):
                if student := self.by_id(text[words[k].start() : words[end - 1].end()]):
                    found.append(student)
                    break
            k = end
        return list(dict.fromkeys(found))


def identify(
    uploads: Sequence[Upload], assignment: str, roster: Sequence[Student], earlier: Sequence[Upload]
) -> None:
    """Set each upload's owner, numbers and notes. The ``earlier`` ones came with past batches."""
    ids = [*(u.owner for u in (*earlier, *uploads)), *(u.typed for u in uploads)]
    claimed = {loose(i): Student(i) for i in reversed(ids) if i}
    known = Directory(roster or list(claimed.values()))
    senders = [_sender(upload.name, assignment) for upload in uploads]
    claims: dict[str, set[str]] = defaultdict(set)
    for upload, (sender, is_platform, _) in zip(uploads, senders, strict=True):
        named = _named(upload, assignment, known)
        upload.owner = named.id if named else upload.owner or _login(upload.name, assignment)
        upload.is_signed = is_platform or bool(upload.owner)
        if upload.typed:
            claims[loose(upload.typed)].add(upload.owner or sender)
    named_ids = {loose(upload.owner) for upload in uploads}
    for upload in earlier:  # so that a late file with a borrowed id does not displace its owner's
        sender, is_platform, _ = _sender(upload.name, assignment)
        if not is_platform and not known.within(normal_id(upload.name)):
            continue
        claims[loose(upload.typed)].add(sender if is_platform and not roster else upload.owner)
        if roster or not is_platform:
            named_ids.add(loose(upload.owner))
    by_sender = {}
    for upload, (sender, is_platform, label) in zip(uploads, senders, strict=True):
        if upload.owner or not upload.typed:
            continue
        student = known.by_id(upload.typed)
        rivals = claims[loose(upload.typed)] - {sender, ""}
        if sender and (rivals if is_platform else loose(upload.typed) in named_ids):
            upload.owner = label  # someone else has handed in under this id
            if student and loose(student.id) not in named_ids:
                upload.numbers = [upload.typed]
                upload.notes.append(
                    f'another student\'s notebook also has the id "{upload.typed}": '
                    "a roster with names tells them apart"
                )
        else:
            upload.owner = student.id if student else upload.typed
            if sender and not is_platform:
                upload.notes.append(f"the id is from the notebook, not the file name {upload.name}")
        by_sender[sender] = upload.owner
    for upload, (sender, _, label) in zip(uploads, senders, strict=True):
        if not upload.owner:
            upload.owner = sender and by_sender.get(sender) or label
        if not upload.numbers and not upload.fault:
            typed = loose(upload.typed)
            is_taken = len(claims.get(typed, ())) > 1 or typed in named_ids
            _choose_numbers(upload, known, bool(roster), is_taken)


def _choose_numbers(upload: Upload, known: Directory, has_roster: bool, is_taken: bool) -> None:
    """An id that is nobody else's may be a slip of the pen, or the student's other id."""
    own, typed = upload.owner, upload.typed
    student, other = known.by_id(own), known.by_id(typed)
    if not typed:
        upload.numbers = [own, ""]
        upload.notes.append("student_id is not set in the notebook")
    elif student is other if student and other else loose(own) == loose(typed):
        upload.numbers = [typed]
    else:
        upload.numbers = [own]
        upload.notes.append(f'the id in the notebook, "{typed}", disagrees with the file name')
        is_near = SequenceMatcher(None, loose(own), loose(typed)).ratio() >= 0.75
        is_theirs = student in (known.by_name(typed), *known.within(normal_id(typed)))
        if not is_taken and (not has_roster or student and not other and (is_near or is_theirs)):
            upload.numbers.insert(0, typed)


def _named(upload: Upload, assignment: str, known: Directory) -> Student | None:
    """The student whom the file's name points to. The platform's part of it comes first."""
    if upload.owner:
        return known.by_id(upload.owner)
    name = normal_id(upload.name)
    if match := _BLACKBOARD.search(name):
        endings = (match["who"][k.end() :] for k in re.finditer("^|_", match["who"]))
        return next(filter(None, map(known.by_id, endings)), None)
    if match := _MOODLE.search(name) or _CANVAS.search(name):
        found = [known.by_name(match["who"]), *known.within(match["who"])]
        found.append(known.by_id(match["user"]) if match.re is _CANVAS else None)
        if student := next(filter(None, found), None):
            return student
        name = name[match.end() :]
    label = _label(name, assignment)
    found = [*known.within(label)] or [*known.within(re.sub(r"\(\d+\)|\.\w+$", "", name))]
    if (typed := known.by_id(upload.typed)) and typed in found:
        return typed
    return found[0] if found else known.by_name(label)


def _login(name: str, assignment: str) -> str:
    """The login in a file name of Blackboard's, which follows the assignment's title, or ""."""
    match = _BLACKBOARD.search(normal_id(name))
    if not match:
        return ""
    who = match["who"]
    rest = who.removeprefix(f"{assignment.casefold()}_")
    return rest if rest != who else who.rpartition("_")[2]


def _sender(name: str, assignment: str) -> tuple[str, bool, str]:
    """What the name says of the sender, whether a platform wrote that, and a stand-in for an id."""
    if match := _MOODLE.search(normal_id(name)) or _CANVAS.search(normal_id(name)):
        sender = f"{match['who']}_{match['user']}"
        return sender, True, sender
    label = _label(normal_id(name), assignment)
    return label, False, label or re.sub(r"\.\w+$", "", name)


def _label(name: str, assignment: str) -> str:
    """A path without the assignment's name and other noise, from the last part that has more."""
    name = _NOISE.sub("", re.sub(rf"{re.escape(assignment.casefold())}(?!\d)", "", name))
    parts = [part.strip(" _-.") for part in name.split("/")]
    return next((part for part in reversed(parts) if part), "")


def _only(students: set[Student] | None) -> Student | None:
    return next(iter(students)) if students and len(students) == 1 else None
