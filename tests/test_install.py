"""The package as a user gets it: in a new environment, away from the checkout.

These tests download its dependencies, so they run only on request: pytest -m install.
The one that installs from git sees the last commit, not the working tree.
"""

import csv
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

pytestmark = pytest.mark.install

ROOT = Path(__file__).parents[1]
CORE = """
import importlib.resources, importlib.util, sys
import mcopt

assert mcopt.__file__.startswith(sys.prefix)
assert (importlib.resources.files("mcopt") / "py.typed").is_file()
for tool in ("sphinx", "jupyter_book", "jupyterlab", "nbgrader", "pytest", "playwright"):
    assert importlib.util.find_spec(tool) is None, f"the core install brought {tool}"

result = mcopt.minimize(lambda x: (x[0] - 3) ** 2 + (x[1] + 1) ** 2, [0, 0])
assert result.success and abs(result.x - [3, -1]).max() < 1e-5

figure = mcopt.figures.explore(mcopt.problems.rosenbrock, methods=["bfgs"])
figure.save("figure.png")
assert (importlib.resources.files("mcopt") / "figures/static/viewer.js").is_file()
"""


def wheel(folder):
    """Built from the source distribution, so that both are tested."""
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    return next(folder.glob("*.whl")).as_uri()


def git(folder):
    return ROOT.as_uri().replace("file://", "git+file://localhost")  # older pips want a host


@pytest.mark.parametrize("source", [wheel, git])
def test_a_fresh_install_works(tmp_path, source):
    address = source(tmp_path / "dist")
    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    work = tmp_path / "work"
    work.mkdir()

    def run(program, *arguments):
        command = [shutil.which(program, path=scripts), *arguments]
        subprocess.run(command, cwd=work, check=True, timeout=900)

    run("pip", "install", "--quiet", "--no-compile", f"mcopt @ {address}")
    run("python", "-c", CORE)
    assert (work / "figure.png").read_bytes().startswith(b"\x89PNG")

    run("mcopt", "exercises", "notebooks")
    written = sorted(path.name for path in (work / "notebooks").glob("*.ipynb"))
    assert "04-steepest-descent.ipynb" in written
    assert written == sorted(path.name for path in (ROOT / "exercises").glob("*.ipynb"))

    run("pip", "install", "--quiet", "--no-compile", f"mcopt[grading] @ {address}")
    run("mcopt", "assign", "hw1", "--chapters", "4")
    (work / "submissions").mkdir()
    for student, version in (("ada", "source"), ("bob", "release")):
        notebook = (work / version / "hw1" / "hw1.ipynb").read_text(encoding="utf-8")
        (work / "submissions" / f"{student}.ipynb").write_text(notebook, encoding="utf-8")
    (work / "roster.csv").write_text("student_id,name\nada,Ada\nbob,Bob\n")
    run("mcopt", "grade", "hw1", "submissions", "--roster", "roster.csv")
    with open(work / "grades" / "hw1.csv", encoding="utf-8-sig", newline="") as file:
        totals = {row["student_id"]: float(row["total"]) for row in csv.DictReader(file)}
    assert totals["ada"] > totals["bob"] == 0  # the solutions, and an untouched notebook
