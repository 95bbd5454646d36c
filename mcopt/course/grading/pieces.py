"""Cuts a student's cells into their own work and the landmarks that say where it stood."""

import ast
import re
import symtable
import warnings
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from .submission import Cell

_MAGIC = re.compile(r"^([ \t]*)(%+[A-Za-z]|!(?!=)).*", re.M)
_INSTALL = re.compile(r"^([ \t]*)[%!] *(python3? -m |uv )?(pip3?|conda|mamba|apt\S*) .*", re.M)
_CALL = re.compile(r"(?:mcopt\.)?course\.(begin|check|hint|summary|load)")


@dataclass(eq=False)
class Piece:
    """Code or words of the student's, or a landmark that ``opens`` or ``closes`` an exercise."""

    kind: Literal["code", "words", "opens", "closes"]
    text: str = ""
    #: The exercise that a landmark belongs to, or that the cell's label says it answers.
    part: str | None = None
    cell: Cell = field(default_factory=lambda: Cell("", False))

    @cached_property
    def binds(self) -> set[str]:
        """The notebook's variables that the code sets."""
        return names(self.text)[0] if self.kind == "code" else set()

    @cached_property
    def needs(self) -> set[str]:
        """The variables that the code takes from other cells."""
        return names(self.text)[1] - self.binds if self.kind == "code" else set()


def names(code: str) -> tuple[set[str], set[str]]:
    """The global variables that some code sets, and those that it reads."""
    try:
        with warnings.catch_warnings(action="ignore"):
            top = symtable.symtable(_MAGIC.sub(r"\1pass", code), "cell", "exec")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return set(), set()
    binds = {s.get_name() for s in top.get_symbols() if s.is_assigned() or s.is_imported()}
    reads, scopes = set(), [top]
    for scope in scopes:
        scopes += scope.get_children()
        reads |= {s.get_name() for s in scope.get_symbols() if s.is_referenced() and s.is_global()}
    return binds, reads


def statements(code: str) -> list[ast.stmt] | None:
    """The statements of a cell, with IPython's magic lines as ``pass``. None if it is no Python."""
    for text in (code, _MAGIC.sub(r"\1pass", code)):
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse(text).body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
    return None


def spelling(statement: ast.stmt) -> str:
    """A statement without its comments and layout, for comparing it with another."""
    try:
        return ast.unparse(statement).replace("NotImplementedError()", "NotImplementedError")
    except (RecursionError, ValueError):
        return ""


def cut(
    cell: Cell, part: str | None, ours: Collection[str], begins: dict[str, str]
) -> Iterator[Piece]:
    """The pieces of a code cell, whose label says that it answers ``part``.

    Calls of ``begin`` and ``check`` become landmarks. What the student did not write goes: the
    statements in ``ours``, such as unfilled blanks, and any that set the id or install packages.
    ``begins`` has the true call of ``begin`` for each exercise.
    """
    text = _INSTALL.sub(r"\1pass", cell.text)
    lines, work, start = [line.encode() for line in text.split("\n")], "", (0, 0)

    def until(end: tuple[int, int]) -> str:
        chosen = lines[start[0] : end[0] + 1]
        chosen[-1] = chosen[-1][: end[1]]
        chosen[0] = chosen[0][start[1] :]
        return b"\n".join(chosen).decode()

    for statement in statements(text) or []:
        value, spelt = getattr(statement, "value", None), spelling(statement)
        call = _CALL.fullmatch(spelling(value.func)) if isinstance(value, ast.Call) else None  # type: ignore[arg-type]
        if not (call or spelt in ours or re.match(r"student_id(: \w+)? = ", spelt)):
            continue
        first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", [])])
        work += until((first - 1, statement.col_offset))
        line = (statement.end_lineno or first) - 1
        rest = re.match(rb"[ \t]*(;[ \t]*)?(#.*)?", lines[line][statement.end_col_offset :])
        start = line, (statement.end_col_offset or 0) + (rest.end() if rest else 0)
        name = getattr(value.args[0], "value", None) if call and value.args else None  # type: ignore[union-attr]
        if call and call[1] in ("begin", "check") and isinstance(name, str):
            yield from _work(work, part, cell)
            yield Piece("opens" if call[1] == "begin" else "closes", part=name)
            work = ""
            if isinstance(statement, ast.Assign) and name in begins:  # under names of their own?
                renamed = f"{ast.unparse(statement.targets[0])} = {begins[name]}"
                work = "" if spelling(ast.parse(renamed).body[0]) in ours else renamed
    yield from _work(work + until((len(lines) - 1, len(lines[-1]))), part, cell)


def _work(text: str, part: str | None, cell: Cell) -> Iterator[Piece]:
    if text.strip():
        yield Piece("code", text.strip("\n").rstrip(), part, cell)
