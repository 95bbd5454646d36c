"""Reads a MyST source of exercises. The instructors' appendix of the book describes the format."""

import ast
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from string import ascii_lowercase
from textwrap import dedent

from .exercise import DIFFICULTIES, TOOLS, Exercise, ExerciseSet, Variant

TEXTBOOK = "Edgar, Himmelblau and Lasdon"

_FENCE = r"^(?P<fence>`{3,}|:{3,})(?P<info>[^\n]*)\n(?P<body>.*?)^(?P=fence)[ \t]*$"
_HEADING = re.compile(rf"{_FENCE}|^## +(?P<title>[^\n]+)", re.M | re.S)
_FIELDS = ("name", "points", "difficulty", "tool", "credit", "adapted", "given")
_BLOCKS = ("hint", "solution", "marking", "wrong", "right")


class SourceError(ValueError):
    """A source does not follow the format. The message says where and why."""


def read(path: str | Path) -> ExerciseSet:
    """The exercises in a source file."""
    path = Path(path)
    try:
        return parse(path.read_text(encoding="utf-8-sig"), path.stem)
    except UnicodeDecodeError:
        raise SourceError(f"{path}: save the file as UTF-8 text") from None
    except SourceError as error:
        raise SourceError(f"{path}: {error}") from None


def parse(text: str, stem: str = "") -> ExerciseSet:
    """The exercises in the text of a source."""
    text = re.sub(r"\A---\n.*?^---\n", "", text, flags=re.M | re.S)
    headings = [match for match in _HEADING.finditer(text) if match["title"]]
    _require(headings, 'there are no exercises: each begins with a heading such as "## Title"')
    exercises: dict[str, Exercise] = {}
    for heading, end in zip(headings, [*(h.start() for h in headings[1:]), None], strict=True):
        try:
            exercise = _exercise(heading["title"].strip(), text[heading.end() : end])
            _require(exercise.name not in exercises, f"the name {exercise.name} is used twice")
        except SourceError as error:
            line = f'in the exercise "{heading["title"]}"'
            raise SourceError(f"{line}, {error}") from None
        exercises[exercise.name] = exercise
    opening = re.sub(_FENCE, "", text[: headings[0].start()], flags=re.M | re.S).strip()
    title, introduction = stem, opening
    if opening.startswith("# "):
        title, _, introduction = opening[2:].partition("\n")
    return ExerciseSet(stem, title.strip(), introduction.strip(), tuple(exercises.values()))


def _require(condition: object, message: str) -> None:
    if not condition:
        raise SourceError(message)


def _exercise(title: str, text: str) -> Exercise:
    header, _, text = text.strip().partition("\n\n")
    fields = _fields(header)
    parts: dict[str, list[str]] = defaultdict(list)

    def take(match: re.Match[str]) -> str:
        """File a block under its kind, and return what stays in the statement."""
        directive = re.match(r"\{([\w-]+)\} *(.*)", match["info"])
        if not directive:
            return match[0]
        kind, body = directive[1], match["body"].strip("\n")
        if kind == "choices":
            return _choices(directive[2].strip() or "choice", body, parts)
        if kind == "code-cell":
            kind, body = _cell(body, is_late=bool(parts["check"]))
        else:
            _require(kind in _BLOCKS, f"{{{kind}}} is not one of: choices, {', '.join(_BLOCKS)}")
        parts[kind].append(body)
        return ""

    statement = re.sub(_FENCE, take, text, flags=re.M | re.S)
    _require(not re.search(r"^(```+|:::+)\{", statement, re.M), "a block is not closed")
    parts["check"] += parts["choice"]
    parts["solution"] += parts["replies"]
    prose = {kind: "\n\n".join(parts[kind]) for kind in ("hint", "solution", "marking")}
    code = {kind: "\n".join(parts[kind]) for kind in ("data", "setup", "answer", "check", "after")}
    exercise = Exercise(fields["name"], title, int(fields["points"]))
    exercise = replace(
        exercise,
        difficulty=fields.get("difficulty", exercise.difficulty),
        tool=fields.get("tool", exercise.tool),
        credit=re.sub(r"^(?=Problems? 6\.)", f"{TEXTBOOK}, ", fields.get("credit", "")),
        adapted=fields.get("adapted", "").rstrip("."),
        given=tuple(fields.get("given", "").replace(",", " ").split()),
        statement=re.sub(r"\n{3,}", "\n\n", statement).strip(),
        wrong=_variants(parts["wrong"]),
        right=_variants(parts["right"]),
        **prose,  # type: ignore[arg-type]
        **code,  # type: ignore[arg-type]
    )
    _validate(exercise)
    return exercise


def _fields(header: str) -> dict[str, str]:
    fields = {}
    for line in header.splitlines():
        key, value = re.findall(r"^(?::(\w+):)?(.*)", line)[0]
        _require(key in _FIELDS, f'"{line:.40}" is not one of :{":, :".join(_FIELDS)}:')
        fields[key] = value.strip()
    _require(
        re.fullmatch(r"[a-z][a-z0-9-]{0,47}", fields.get("name", "")),
        ":name: must be up to 48 lower-case letters, digits and hyphens",
    )
    _require(re.fullmatch(r"[0-9]+", fields.get("points", "")), ":points: must be a whole number")
    for key, allowed in (("difficulty", DIFFICULTIES), ("tool", TOOLS)):
        _require(fields.get(key, allowed[0]) in allowed, f":{key}: must be {' or '.join(allowed)}")
    return fields


def _cell(body: str, is_late: bool) -> tuple[str, str]:
    """The part that a code cell plays, and its code."""
    if tags := re.match(r":tags: *\[(.*)\] *\n", body):
        _require(tags[1] in ("data", "check"), f"a cell's tag must be data or check: {tags[1]}")
        return tags[1], body[tags.end() :].strip()
    return "answer" if "BEGIN SOLUTION" in body else "after" if is_late else "setup", body


def _choices(variable: str, body: str, parts: dict[str, list[str]]) -> str:
    """Add a multiple choice to the answer, the check and the solution. Return its options."""
    options = re.split(r"^- \[([ x])\] ", body, flags=re.M)[1:]
    right, replies, shown = "", {}, []
    for letter, mark, text in zip(ascii_lowercase, options[::2], options[1::2], strict=False):
        option, *lines = re.split(r"\n +> ?", text)
        replies[letter] = " ".join(" ".join(lines).split())
        _require(mark == "x" or lines, f'option ({letter}) needs a reply, on a line "  > ..."')
        right += letter * (mark == "x")
        shown.append(f"**({letter})** {' '.join(option.split())}")
    _require(0 < len(right) < len(replies), 'mark right options "- [x]" and wrong ones "- [ ]"')
    form = "one letter, in quotes" if len(right) == 1 else "all the true letters, in one string"
    parts["answer"].append(
        f'{variable} = ...  # {form}\n### BEGIN SOLUTION\n{variable} = "{right}"\n### END SOLUTION'
    )
    parts["choice"].append(f"check.choice({variable}, {right!r}, {replies!r}, name={variable!r})")
    others = [letter for letter in replies if letter not in right]
    parts["wrong"] += [f'{variable} = "{letter}"  # says: On ({letter})' for letter in others]
    parts["replies"] += [f"*If you chose ({letter}):* {replies[letter]}" for letter in others]
    return "\n\n".join(shown)


def _variants(blocks: list[str]) -> tuple[Variant, ...]:
    variants = []
    for block in blocks:
        for code in re.split(r"^---+ *$", block, flags=re.M):
            says = re.search(r"# says: *(.*)", code)
            variants.append(Variant(dedent(code).strip(), says[1].strip() if says else ""))
    return tuple(variants)


def _validate(exercise: Exercise) -> None:
    e = exercise
    variants = [variant.code for variant in e.wrong + e.right]
    for code in (e.data, e.setup, e.answer, e.stub, e.check, e.after, *variants):
        try:
            ast.parse(code)
        except SyntaxError as error:
            line = (error.text or "").strip()
            raise SourceError(f'"{line}" is not Python: {error.msg}') from None
    _require(e.statement, "the statement is missing")
    _require(e.credit or not e.adapted, ":adapted: needs a :credit:")
    _require(e.data or not e.given, ":given: needs a cell tagged data")
    _require(
        not re.search("(BEGIN|END) SOLUTION", e.stub),
        'each "### BEGIN SOLUTION" needs its "### END SOLUTION", on a line of its own',
    )
    if e.marking:
        _require(not (e.answer or e.check), "a {marking} guide cannot go with a check")
        return
    _require(e.check, "there must be a cell tagged check, a {choices} block or a {marking} guide")
    _require(e.answers, 'the answer cell needs a line "x = ..." or a function to complete')
    _require(not set(e.answers) & set(e.given), "an answer has the name of a given number")
