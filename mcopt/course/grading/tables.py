"""Reads tables as spreadsheets save them, and writes tables that spreadsheets read safely."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .settings import MEGABYTE

_MEGABYTES = 20
_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_FORMULA = r"\s*[=+@-]|[\t\r]"


@dataclass(frozen=True)
class Table:
    """A header, and the rows below it by number. ``guessed`` says that the encoding was."""

    header: list[str]
    rows: dict[int, list[str]]
    guessed: bool


def key(heading: str) -> str:
    """Letters and digits alone, without case or accents: "Student ID" becomes "studentid"."""
    return "".join(c for c in unicodedata.normalize("NFKD", heading).casefold() if c.isalnum())


def decode(data: bytes) -> tuple[str, bool]:
    """The text in some bytes, and whether we had to fall back on the Western code page."""
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if not marked and max(even, odd) > len(data[:400]) / 8:
        marked = ["utf-16-be" if even > odd else "utf-16-le"]
    try:
        return data.decode(marked[0] if marked else "utf-8"), False
    except UnicodeDecodeError:
        return data.decode(marked[0] if marked else "cp1252", "replace"), not marked


def read_table(
    path: Path, is_header: Callable[[list[str]], object], wanted: str, encoding: str | None = None
) -> Table:
    """The table below the first row whose keys satisfy ``is_header``, which ``wanted`` puts in
    words. Titles above it and blank rows are passed over."""
    if path.stat().st_size > _MEGABYTES * MEGABYTE:
        raise ValueError(f"{path} is larger than the limit of {_MEGABYTES} MB for a table.")
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a spreadsheet's own file. Save it as CSV.")
    try:
        text, guessed = (data.decode(encoding), False) if encoding else decode(data)
    except (LookupError, UnicodeDecodeError):
        raise ValueError(f'{path} cannot be read in the encoding "{encoding}".') from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    readings = []
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text, None), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = {number: [_text(cell) for cell in row] for number, row in enumerate(reader, 1)}
        except csv.Error:
            continue
        readings += [
            (row, {k: r for k, r in rows.items() if k > number and any(r)})
            for number, row in list(rows.items())[:50]
            if is_header([key(cell) for cell in row])
        ]
    if not readings:
        raise ValueError(f"{path} has no header row with {wanted}.")
    header, rows = max(readings, key=lambda reading: sum(map(bool, reading[0])))
    for number, row in rows.items():
        if any(row[len(header) :]):
            raise ValueError(
                f"{path}, row {number}, has more cells than the header. Put quotes round any "
                "text that holds the separator."
            )
    rows = {k: row + [""] * (len(header) - len(row)) for k, row in rows.items() if row != header}
    return Table(header, rows, guessed)


def table_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """CSV in UTF-8. An apostrophe goes before any text that would be taken for a formula."""
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    # Excel needs the byte-order mark to read accents. Other programs are better off without it.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", "replace")


def _cell(value: object) -> str:
    if isinstance(value, int | float):
        return f"{value:g}"
    text = "" if value is None else str(value).replace("\0", "")
    return "'" + text if re.match(_FORMULA, text) else text


def _text(cell: str) -> str:
    """A cell without stray spaces, or the devices that keep a spreadsheet from reading a number."""
    cell = re.sub("[\0\u200b\u200e\u200f\ufeff]", "", unicodedata.normalize("NFC", cell)).strip()
    cell = re.sub(r'^="([^"]*)"$', r"\1", cell)
    return re.sub(rf"^'(?=\d|{_FORMULA})", "", cell)
