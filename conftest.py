"""Let nbval run the MyST notebooks: the chapters, and the exercises' solutions."""

import os
from pathlib import Path
from unittest import mock

import jupytext
from nbval.plugin import IPyNbFile

ROOT = Path(__file__).parent
SOLUTIONS = ROOT / "exercises" / "solutions"

collect_ignore = ["book/_ext", "book/exercises"]


class MystNotebook(IPyNbFile):
    def collect(self):
        notebook = jupytext.read(self.path)
        with mock.patch("nbformat.read", return_value=notebook):
            return list(super().collect())

    def setup(self):
        """In a solution's kernel, anything but a right answer fails its check."""
        strict = {"MCOPT_STRICT": "1"} if self.path.parent == SOLUTIONS else {}
        with mock.patch.dict(os.environ, strict):
            super().setup()


def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".md" and file_path.parent in (ROOT / "book", SOLUTIONS):
        text = file_path.read_text(encoding="utf-8")
        if text.startswith("---") and "{code-cell}" in text:
            return MystNotebook.from_parent(parent, path=file_path)
    return None
