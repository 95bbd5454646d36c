"""Where an assignment's files lie, and the record that keeps us from overwriting anyone's work."""

import hashlib
import json
import os
import re
import shutil
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from nbgrader.dbutil import ALEMBIC_DIR
from sqlalchemy import create_engine, inspect, text
from sqlalchemy.exc import DatabaseError
from sqlalchemy.pool import NullPool
from traitlets.config import Config, PyFileConfigLoader

#: The version of ``grades/NAME/record.json`` and of the two tables whose cells it remembers.
#: Every earlier version must stay readable.
FORMAT = 1


def digest(data: bytes) -> str:
    """A fingerprint of some bytes."""
    return hashlib.sha256(data).hexdigest()[:24]


def write(path: Path, data: bytes) -> None:
    """Write a file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(data)
    try:
        if path.is_file():
            path.chmod(path.stat().st_mode | 0o200)  # nbgrader leaves its output read-only
        os.replace(partial, path)
    except PermissionError:
        partial.unlink()
        raise ValueError(f"Cannot write {path}. If a program has it open, close it.") from None


def require_format(path: str, found: object, latest: int) -> None:
    """Refuse a file in a format that this release does not know."""
    if found not in range(1, latest + 1):
        raise ValueError(
            f"{path} has format {found!r}, and this release of mcopt knows none later than "
            f"{latest}. Please upgrade."
        )


class Assignment:
    """One assignment in a course folder, laid out as any ``nbgrader_config.py`` there says."""

    def __init__(self, name: str, root: Path) -> None:
        if not re.fullmatch(r"[A-Za-z0-9][\w-]{0,63}", name, re.A):
            raise ValueError(f'"{name}" cannot name an assignment. Use letters, digits, - and _.')
        settings = root / "nbgrader_config.py"
        self.config = Config()
        if settings.is_file():
            self.config = PyFileConfigLoader(settings.name, str(root)).load_config()
        self.config.CourseDirectory.setdefault("root", str(root.resolve()))
        self.name, self.course = name, CourseDirectory(config=self.config)
        self.root = Path(self.course.root)
        self.source, self.release = self.notebook("source"), self.notebook("release")
        self.grades = self.root / "grades" / f"{name}.csv"
        self.marks = self.root / "grades" / f"{name}-marks.csv"
        self.summary = self.root / "grades" / f"{name}-summary.html"
        self.store = self.root / "grades" / name
        self.record = self._load()

    def step(self, step: str) -> Path:
        """One of nbgrader's folders, such as ``submitted``."""
        return self.root / getattr(self.course, f"{step}_directory")

    def notebook(self, step: str, student: str = ".") -> Path:
        """The assignment's notebook in one of nbgrader's folders."""
        folder = self.course.format_path(str(self.step(step)), student, self.name)
        return Path(folder) / f"{self.name}.ipynb"

    @contextmanager
    def gradebook(self) -> Iterator[Gradebook]:
        """nbgrader's database."""
        # To make one, nbgrader runs the alembic command, and our environment may not be activated.
        if not shutil.which("alembic"):
            folders = [*os.get_exec_path(), sysconfig.get_path("scripts")]
            os.environ["PATH"] = os.pathsep.join(folders)
        try:
            _require_schema(self.course.db_url)
            with Gradebook(self.course.db_url, self.course.course_id or "default_course") as book:
                yield book
        except DatabaseError as error:
            raise ValueError(
                f"The gradebook cannot be used: {error.orig}. If an earlier nbgrader made it, "
                "run `nbgrader db upgrade`."
            ) from None

    def resources(self, student: str = ".") -> dict[str, Any]:
        """What nbgrader's preprocessors need to know."""
        names = {"student": student, "assignment": self.name, "notebook": self.name}
        return {"nbgrader": {**names, "db_url": self.course.db_url}}

    def shown(self, path: Path) -> str:
        """A path as messages give it."""
        return Path(os.path.relpath(path, self.root)).as_posix()

    def publish(self, path: Path, data: bytes) -> None:
        """Write a file that people may edit. A version that is not ours is first set aside."""
        written = self.record["written"]
        old = path.read_bytes() if path.is_file() else data
        if old != data and digest(old) != written.get(self.shown(path)):
            copies = (self.store / "kept" / f"{path.stem}-{k}{path.suffix}" for k in count(1))
            copy = next(copy for copy in copies if not copy.exists())
            write(copy, old)
            print(f"kept your version of {self.shown(path)} as {self.shown(copy)}")
        write(path, data)
        written[self.shown(path)] = digest(data)
        self.save()

    def save(self) -> None:
        """Store the record."""
        write(self.store / "record.json", json.dumps(self.record, indent=1).encode())

    def _load(self) -> dict[str, Any]:
        """The record: the last ``roster`` and ``limits``, fingerprints of the files ``written``
        and of those ``seen`` in any batch, the file that counts for each of the ``students``, the
        ``keys`` of their folders, the marks last written in our ``tables``, and which answers were
        ``marked`` by hand."""
        path = self.store / "record.json"
        parts = ("limits", "written", "students", "keys", "tables", "marked")
        empty = {"format": FORMAT, "roster": [], "seen": [], **{part: {} for part in parts}}
        if not path.exists():
            return empty
        try:
            record = json.loads(path.read_bytes())
            version = record["format"]
        except (ValueError, TypeError, KeyError):
            raise ValueError(
                f"{self.shown(path)} is damaged. Delete it, and grade every batch again."
            ) from None
        require_format(self.shown(path), version, FORMAT)
        return empty | record


def _require_schema(url: str) -> None:
    """Refuse a gradebook from a later nbgrader, which this one would open and write to unawares."""
    with create_engine(url, poolclass=NullPool).connect() as database:
        if not inspect(database).has_table("alembic_version"):
            return
        version = database.scalar(text("SELECT version_num FROM alembic_version"))
    known = {path.name.partition("_")[0] for path in Path(ALEMBIC_DIR).glob("versions/*.py")}
    if version not in known:
        raise ValueError(
            f'The gradebook has format "{version}", which this release of nbgrader does not know. '
            "Please upgrade nbgrader."
        )
