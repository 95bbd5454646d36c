"""Reads a student's notebook, trusting nothing in it and needing nothing but its cells' text."""

import ast
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from .tables import decode

_ID = re.compile(r"(?:^|;)[ \t]*student_id[ \t]*(?::[ \t]*\w+[ \t]*)?=(?!=)([^\n;]*)", re.M)
_BEGIN = re.compile(r"""course\.begin\([^,()]+,\s*student_id\s*(?:,\s*["']([\w-]*)["'][\s,]*)?\)""")


@dataclass(frozen=True)
class Cell:
    """A cell, with the names that it claims for itself and its place in the order of running."""

    text: str
    is_code: bool
    labels: tuple[str, ...] = ()
    count: int = 0
    attachments: dict[str, Any] = field(default_factory=dict)


def read_cells(data: bytes) -> list[Cell]:
    """The cells of a notebook file. Outputs are ignored. A ValueError says what is wrong."""
    if not data.strip():
        raise ValueError("is empty")
    text = decode(data)[0]
    try:
        cells = json.loads(text, strict=False)["cells"]
        return [_cell(cell) for cell in cells if isinstance(cell, dict)]
    except (ValueError, RecursionError):
        raise ValueError("is unreadable: it is truncated, or is not a notebook") from None
    except (TypeError, LookupError):
        raise ValueError("is unreadable: it has no cells") from None


def typed_id(cells: list[Cell]) -> str:
    """The id from which the student's numbers were drawn, or "" if none was set."""
    found = [_value(text) for cell in cells if cell.is_code for text in _ID.findall(cell.text)]
    return next(filter(None, reversed(found)), "")[:100]


def assignments_named(texts: Iterable[str]) -> set[str]:
    """The assignments for which some cells draw numbers. The book's own notebooks name ""."""
    return {name for text in texts for name in _BEGIN.findall(text)}


def salvaged_id(data: bytes) -> str:
    """The id in what is left of an unreadable notebook, or ""."""
    match = re.search(r"""student_id *= *(?:\\"|')([^"'\\\n]{1,100})(?:\\"|')""", decode(data)[0])
    return match[1].strip() if match else ""


def _cell(cell: dict[str, Any]) -> Cell:
    text = "".join(line for line in cell.get("source") or "" if isinstance(line, str))
    text = re.sub("\r\n?", "\n", text).replace("\0", "").encode("utf-8", "replace").decode()
    labels = [_at(cell, "metadata", "nbgrader", "grade_id"), cell.get("id")]
    labels.append(_at(cell, "metadata", "id"))  # where Colab moves it
    count, pictures = cell.get("execution_count"), cell.get("attachments")
    return Cell(
        text,
        cell.get("cell_type", "code") == "code",
        tuple(label for label in labels if isinstance(label, str)),
        count if isinstance(count, int) else 0,
        pictures if isinstance(pictures, dict) else {},
    )


def _at(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _value(code: str) -> str:
    try:
        value = ast.literal_eval(code.strip())
        return str(value).strip() if isinstance(value, str | int | float) else ""
    except (ValueError, SyntaxError, TypeError, RecursionError):  # such as 00123 with no quotes
        match = re.fullmatch(r"""[\s"'“”‘’]*(\w[\w.@+-]*)[\s"'“”‘’]*(#.*)?""", code)
        return match[1] if match else ""
