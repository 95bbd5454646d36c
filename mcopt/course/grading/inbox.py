"""Finds the files in a folder or zip of submissions. Nothing is ever unpacked or changed there."""

import io
import os
import re
import time
import zipfile
import zlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from .settings import MEGABYTE, ZIP_FILES, ZIP_MEGABYTES

_LITTER = re.compile(
    r"(^|/)(__MACOSX/|__pycache__/|\.(?!\.?/)|Thumbs\.db$|desktop\.ini$|timestamp\.txt$)"
    r"|-checkpoint\.ipynb$|_attempt_[\d-]+\.txt$"  # the last is Blackboard's receipt
)
_NOTEBOOK = re.compile(r"\.ipynb(\.txt|\.json)?$", re.I)
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)
NO_NOTEBOOK = "is not a notebook"


@dataclass(frozen=True)
class File:
    """A file's path among the submissions, its time, and its bytes or the reason for none."""

    name: str
    modified: float = 0
    data: bytes = b""
    fault: str = ""


def files(path: Path, megabytes: float, skip: Collection[Path] = ()) -> Iterator[File]:
    """The files in a folder or zip, or a single one, read one at a time.

    Students' own zips are opened too. The folders in ``skip`` are left out.
    """
    if path.is_dir():
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(f for f in folders if Path(folder, f).resolve() not in skip)
            for file in (Path(folder, name) for name in sorted(names)):
                yield from _on_disk(file, file.relative_to(path).as_posix(), megabytes)
    elif not path.exists():
        raise ValueError(f"There is no folder or zip called {path}.")
    elif _NOTEBOOK.search(path.name):
        yield from _on_disk(path.resolve(), path.name, megabytes)
    else:
        try:
            archive = _open_zip(path, path.stat().st_size)
        except ValueError as error:
            raise ValueError(f"{path} {error}.") from None
        with archive:
            yield from _in_zip(archive, "", megabytes)


def _on_disk(path: Path, name: str, megabytes: float) -> Iterator[File]:
    if _LITTER.search(name):
        return
    if path.is_symlink() or not path.is_file():
        yield File(name, fault="was refused, because it is a link and not a file")
    else:
        status = path.stat()
        yield from _read(name, status.st_mtime, status.st_size, partial(path.open, "rb"), megabytes)


def _open_zip(file: Path | IO[bytes], size: int) -> zipfile.ZipFile:
    too_large = f"was refused: a zip may hold at most {ZIP_MEGABYTES} MB and {ZIP_FILES} files"
    if size > ZIP_MEGABYTES * MEGABYTE:
        raise ValueError(too_large)
    try:
        archive = zipfile.ZipFile(file)
    except _ZIP_ERRORS:
        raise ValueError("is not a zip, or is a damaged one") from None
    members = archive.infolist()
    if len(members) > ZIP_FILES or sum(m.file_size for m in members) > ZIP_MEGABYTES * MEGABYTE:
        archive.close()
        raise ValueError(too_large)
    return archive


def _in_zip(archive: zipfile.ZipFile, prefix: str, megabytes: float) -> Iterator[File]:
    for member in archive.infolist():
        inner = member.filename.replace("\\", "/")
        name, modified = prefix + inner, time.mktime((*member.date_time, 0, 0, -1))
        if ".." in PurePosixPath(inner).parts or re.match("/|[A-Za-z]:", inner):
            yield File(name, fault="was refused, because its path leaves the folder")
        elif prefix and not _NOTEBOOK.search(name) and not member.is_dir():
            continue
        elif not (member.is_dir() or _LITTER.search(name)):
            opener = partial(archive.open, member)
            yield from _read(name, modified, member.file_size, opener, megabytes)


def _read(name: str, modified: float, size: int, opener: Any, megabytes: float) -> Iterator[File]:
    is_zip = name.lower().endswith(".zip")
    if not (is_zip or _NOTEBOOK.search(name)):
        yield File(name, fault=NO_NOTEBOOK)
        return
    if size > megabytes * MEGABYTE:
        yield File(name, fault=f"was refused, because it is larger than {megabytes:g} MB")
        return
    try:
        with opener() as file:
            data = file.read(size)  # and no more, whatever a zip's index may have hidden
    except _ZIP_ERRORS:
        yield File(name, fault="cannot be read: it is damaged or locked")
        return
    if not is_zip:
        yield File(name, modified, data)
        return
    try:
        archive = _open_zip(io.BytesIO(data), size)
    except ValueError as error:
        yield File(name, fault=str(error))
        return
    with archive:
        yield from _in_zip(archive, f"{name}/", megabytes)
    yield File(name, fault=NO_NOTEBOOK)  # which counts only if it held none
