"""The comparison with SciPy in Chapter 14 is the one that was last measured."""

import json
import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CHAPTER = (ROOT / "book" / "14-choosing-a-method.md").read_text(encoding="utf-8")
RESULTS = json.loads((ROOT / "benchmarks" / "results.json").read_text())


def test_the_table_holds_the_stored_measurements():
    measured = runpy.run_path(ROOT / "benchmarks" / "report.py")["table"](RESULTS).rows
    lines = CHAPTER.split("| Measure | mcopt | SciPy | Ratio |\n")[1].split("\n\n")[0].split("\n")
    printed = [[cell.strip() for cell in line.split("|")[2:5]] for line in lines[1:]]
    for (*pair, ratio), (_, ours, theirs, figure, *_) in zip(printed, measured, strict=True):
        assert pair == [ours, theirs]
        assert not ratio or float(ratio) == pytest.approx(float(figure), abs=0.0051)


def test_the_losses_are_those_measured():
    runs = RESULTS["cutest"]
    solved = {
        solver: {name for name in runs if runs[name][solver]["outcome"] == "solved"}
        for solver in ("trust-region", "scipy trust-exact", "bfgs", "scipy BFGS")
    }
    (lost,) = solved["scipy trust-exact"] - solved["trust-region"]
    assert f"one problem, {lost}," in CHAPTER
    both = solved["bfgs"] & solved["scipy BFGS"]
    dearer = sum(runs[name]["bfgs"]["fun"] > runs[name]["scipy BFGS"]["fun"] for name in both)
    missed = len(solved["scipy BFGS"] - both)
    assert (
        f"on {dearer} of the {len(both)} problems that both solve, and misses {missed} " in CHAPTER
    )


def test_the_readme_repeats_the_headline_figures():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    headlines = re.findall(r"^\| (?:CUTEst|NIST).*(\| \d+ \| \d+) \|$", readme, re.MULTILINE)
    assert len(headlines) == 3 and all(f"{figures} " in CHAPTER for figures in headlines)
