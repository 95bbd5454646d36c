"""For maintainers: ``python -m mcopt.course.refresh [CHAPTER ...]`` after editing a source.

It rewrites the checkout's student notebooks, and pins the numbers of new varied exercises.
"""

import argparse
import json

from . import catalogue
from .audit import fingerprint
from .notebooks import student_text

NOTEBOOKS = catalogue.SOURCES.parent
PINS = NOTEBOOKS.parent / "tests" / "exercises" / "pins"


def main() -> None:
    """Refresh the chapters named on the command line, or all of them."""
    parser = argparse.ArgumentParser(prog="python -m mcopt.course.refresh", description=__doc__)
    parser.add_argument("chapters", nargs="*", type=int)
    parser.add_argument("--repin", action="store_true", help="for unreleased exercises only")
    arguments = parser.parse_args()
    if not PINS.is_dir():
        parser.error("this works only in a checkout; `mcopt exercises DIR` writes the notebooks")
    for chapter in [catalogue.chapter(n) for n in arguments.chapters] or catalogue.sets():
        notebook, path = NOTEBOOKS / f"{chapter.stem}.ipynb", PINS / f"{chapter.stem}.json"
        notebook.write_text(student_text(chapter), encoding="utf-8", newline="\n")
        pins = {e.name: fingerprint(e) if e.varied else None for e in chapter.exercises}
        if path.exists() and not arguments.repin:
            pins |= json.loads(path.read_text())
        path.write_text(json.dumps(pins, indent=2) + "\n", newline="\n")
        print(f"Wrote {notebook} and {path}")


if __name__ == "__main__":
    main()
