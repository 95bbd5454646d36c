"""Packs exercises that are not installed with the course, so that a notebook can carry them.

A seal holds the numbers, checks and hints, but no solution. It keeps them from a glance, and is
not encryption. Released notebooks contain seals, so every version must stay readable.
"""

import base64
import json
import zlib
from collections.abc import Iterable

from .exercise import Exercise

VERSION = 1
_FIELDS = ("name", "title", "points", "given", "data", "setup", "check", "hint")


def seal(exercises: Iterable[Exercise]) -> str:
    """The exercises as lines of letters and digits."""
    records = [{**{key: getattr(e, key) for key in _FIELDS}, "answer": e.stub} for e in exercises]
    text = json.dumps({"version": VERSION, "exercises": records})
    return base64.encodebytes(zlib.compress(text.encode())).decode()


def unseal(text: str) -> list[Exercise]:
    """The exercises in a seal."""
    try:
        contents = json.loads(zlib.decompress(base64.b64decode(text)))
    except (ValueError, zlib.error):
        raise ValueError("This cell has been changed. Copy it from a fresh notebook.") from None
    if contents["version"] > VERSION:
        raise ValueError("This notebook needs a later release of mcopt. Please upgrade.")
    return [Exercise(**{**r, "given": tuple(r["given"])}) for r in contents["exercises"]]
