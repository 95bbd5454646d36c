"""Where an assignment's files lie, and the record that keeps us from overwriting anyone's work."""

import hashlib
import json
import os
import re
import shutil
import sysconfig
from itertools import count
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from traitlets.config import Config, PyFileConfigLoader

#: The version of ``grades/NAME/record.json``.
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

    def gradebook(self) -> Gradebook:
        """nbgrader's database, to be used in a ``with`` statement."""
        # To make one, nbgrader runs the alembic command, and our environment may not be activated.
        if not shutil.which("alembic"):
            folders = [*os.get_exec_path(), sysconfig.get_path("scripts")]
            os.environ["PATH"] = os.pathsep.join(folders)
        return Gradebook(self.course.db_url, self.course.course_id or "default_course")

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
        """The record: the last ``roster``, fingerprints of the files ``written``, the file that
        counts for each of the ``students``, the ``keys`` of their folders, the marks last written
        in our ``tables``, and which answers were ``marked`` by hand."""
        path = self.store / "record.json"
        parts = ("written", "students", "keys", "tables", "marked")
        empty = {"format": FORMAT, "roster": [], **{part: {} for part in parts}}
        try:
            record = empty | json.loads(path.read_bytes())
        except FileNotFoundError:
            return empty
        except (ValueError, TypeError):
            raise ValueError(
                f"{path} is damaged. Delete it, and grade every batch again."
            ) from None
        if record["format"] != FORMAT:
            raise ValueError(f"{path} was written by a later release of mcopt. Please upgrade.")
        return record
