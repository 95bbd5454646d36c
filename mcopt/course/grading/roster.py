"""Reads the list of a class."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

from ...check.draws import normal_id
from .tables import key, read_table

#: Headings of the column of ids, the likeliest first. The other columns of this kind give aliases.
_IDS = (
    *("studentid", "studentnumber", "studentno", "studentidnumber", "idnumber", "sisuserid"),
    *("matriculationnumber", "matrikelnummer", "sid", "id", "userid", "username", "netid"),
    *("sisloginid", "loginid", "login", "email", "emailaddress"),
)
_NAMES = ("name", "fullname", "studentname", "student")
_FIRST = ("firstname", "givenname", "forename", "first", "vorname")
_LAST = ("lastname", "surname", "familyname", "last", "nachname")


@dataclass(frozen=True)
class Student:
    """A student's id and name, and other ids that they go by, such as a login."""

    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()


def read_roster(path: Path, encoding: str | None = None) -> list[Student]:
    """The students in a CSV file, in its order."""
    wanted = 'a column of ids, such as "student_id" or "Student ID"'
    table = read_table(path, lambda keys: set(keys) & set(_IDS), wanted, encoding)
    keys = [key(heading) for heading in table.header]
    columns = [column for column in _IDS if column in keys]
    if keys.count(columns[0]) > 1:
        raise ValueError(f'{path} has two columns "{table.header[keys.index(columns[0])]}".')
    students: dict[str, Student] = {}
    for k, row in table.rows.items():
        where, cells = f"{path}, row {k}", dict(zip(keys, row, strict=False))
        full, first, last = (_first(cells, group) for group in (_NAMES, _FIRST, _LAST))
        name = " ".join((f"{first} {last}" if first and last else full or first or last).split())
        number, *others = (re.sub(r"^(\d+)[.,]0$", r"\1", cells[column]) for column in columns)
        if key(name) == "pointspossible" or not key("".join([number, name, *others])):
            continue  # Canvas puts such rows below its header
        if not number:
            raise ValueError(
                f'{where}: "{name or max(others)}" has no id. Add it, or delete the row.'
            )
        if re.fullmatch(r"\d[.,]\d+e\+?\d+|\de\+\d+", number, re.I):
            raise ValueError(f"{where}: the id {number} was rounded. Format that column as text.")
        if re.search(r"\n.*[,;\t]", f"{number} {full} {first} {last}") or "\n" in number:
            raise ValueError(
                f"{where}: a cell swallows the rows below. Look for an unclosed quote."
            )
        aliases = [alias for other in others if other for alias in (other, other.split("@")[0])]
        student = Student(number, name, tuple(dict.fromkeys(aliases)))
        if students.setdefault(normal_id(number), student).name != name:
            raise ValueError(f"{where}: the id {number} is also given to another student.")
    if not students:
        raise ValueError(f"{path} lists no students below its header.")
    odd = [text for s in students.values() for text in (s.id, s.name) if not text.isascii()]
    if table.guessed and odd:
        print(
            f'{path} is not Unicode, so it was read as Windows-1252. If "{odd[0]}" looks wrong, '
            "name its code page, as in --encoding cp1250.",
            file=sys.stderr,
        )
    return list(students.values())


def _first(cells: dict[str, str], headings: tuple[str, ...]) -> str:
    return next((cells[heading] for heading in headings if cells.get(heading)), "")
