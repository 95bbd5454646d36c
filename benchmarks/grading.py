"""Times ``mcopt grade`` on classes of several sizes: ``python benchmarks/grading.py``.

Each student has their own id. They give the model answer to about four exercises in five, a wrong
answer to the other automatic ones, and a sentence to those in words. The totals are checked.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import psutil

from mcopt.course import catalogue
from mcopt.course.exercise import Exercise

MCOPT = [sys.executable, "-c", "import sys; from mcopt.course.cli import main; sys.exit(main())"]


def write_class(folder: Path, exercises: tuple[Exercise, ...], size: int) -> dict[str, float]:
    """Write the submissions, and return the total that each should get."""
    nb = nbformat.read(folder / "release/hw1/hw1.ipynb", 4)
    cells, totals, chance = {cell.id: cell for cell in nb.cells}, {}, random.Random(0)
    (folder / "inbox").mkdir()
    for student in (f"s{k:04}" for k in range(size)):
        cells["_student"].source, totals[student] = f'student_id = "{student}"', 0
        for e in exercises:
            if not e.automatic:
                cells[e.name].source = f"An answer in words, by {student}."
                continue
            is_right = chance.random() < 0.8
            wrong = "".join(f"\n{name} = float('nan')" for name in e.answers)
            cells[f"{e.name}_answer"].source = e.model + ("" if is_right else wrong)
            totals[student] += e.points * is_right
        nbformat.write(nb, folder / "inbox" / f"hw1_{student}.ipynb")
    return totals


def measure(command: list[str], folder: Path) -> tuple[float, float, float, float]:
    """Seconds on the clock and the processor, and peak megabytes alone and with the kernels."""
    start, used, alone, together = time.monotonic(), 0.0, 0, 0
    with psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                used = sum(process.cpu_times()[:4])
                sizes = [p.memory_info().rss for p in (process, *process.children(recursive=True))]
                alone, together = max(alone, sizes[0]), max(together, sum(sizes))
            time.sleep(0.1)
    if process.returncode:
        sys.exit("Grading failed.")
    return time.monotonic() - start, used, alone / 2**20, together / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chapter", type=int, default=4)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10, 100])
    arguments = parser.parse_args()
    exercises = catalogue.chapter(arguments.chapter).exercises
    print("| Submissions | Clock (s) | Processor (s) | Grader (MB) | With kernels (MB) | Load |")
    print("|---:|---:|---:|---:|---:|---:|")
    for size in arguments.sizes:
        with TemporaryDirectory() as name:
            folder = Path(name)
            assign = [*MCOPT, "assign", "hw1", "--chapters", str(arguments.chapter)]
            subprocess.run(assign, cwd=folder, check=True, stdout=subprocess.DEVNULL)
            expected = write_class(folder, exercises, size)
            figures = measure([*MCOPT, "grade", "hw1", "inbox", "--jobs", "2"], folder)
            with open(folder / "grades/hw1.csv", encoding="utf-8-sig", newline="") as file:
                found = {row["student_id"]: float(row["total"]) for row in csv.DictReader(file)}
        if found != expected:
            sys.exit(f"Wrong totals for {[s for s in expected if found.get(s) != expected[s]]}")
        load = f"{os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
        print(f"| {size} | {' | '.join(f'{x:.0f}' for x in figures)} | {load} |", flush=True)


if __name__ == "__main__":
    main()
