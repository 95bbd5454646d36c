"""The limits on a student's code and on what is handed in."""

from dataclasses import dataclass

MEGABYTE = 2**20
#: The largest zip, before and after unpacking, in megabytes, and the most files it may hold.
ZIP_MEGABYTES = 1000
ZIP_FILES = 10_000


@dataclass(frozen=True)
class Limits:
    """The seconds that a cell may run, and the megabytes of a kernel and of a notebook's file."""

    seconds: float = 30
    memory: float = 2000
    size: float = 20
