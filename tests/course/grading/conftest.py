"""A small assignment, and students who work it well, badly, or with a damaged notebook."""

import copy
import json
import shutil
from contextlib import chdir

import pytest

from mcopt.course import catalogue
from mcopt.course.attempt import Attempt
from mcopt.course.cli import main
from mcopt.course.source import parse

OWN = """
## Twice your number
:name: twice
:points: 1
:given: n

Give `t`, which is twice $n$.

```{code-cell} ipython3
:tags: [data]
n = draw.integer(1, 100000)
```

```{code-cell} ipython3
t = ...  # a number
### BEGIN SOLUTION
t = n + n  # the model
### END SOLUTION
```

```{code-cell} ipython3
:tags: [check]
check.integer(t, 2 * n, name="t")  # the hidden check
```
"""
PROBLEMS = ["steepest-step", "steps-in-an-ellipse", "why-not-steepest", "write-steepest-descent"]
DESCENT = """def my_descent(f, x):
    while True:
        g = f.gradient(x)
        x = x - g * (g @ g) / (g @ f.hessian(x) @ g)
        yield mcopt.Step(x)"""


class Paper:
    """A student's copy of the released notebook, edited as plain JSON."""

    def __init__(self, released, student_id, numbers=None, worked=True):
        self.nb = copy.deepcopy(released)
        self.cells = self.nb["cells"]
        for cell in self.cells:
            cell["source"] = "".join(cell["source"])
        self.set("_student", f'student_id = "{student_id}"')
        if not worked:
            return
        # The answers are typed in, as from paper, and so are right for these numbers only.
        numbers = student_id if numbers is None else numbers
        A, b, x0 = Attempt(catalogue.find("steepest-step"), numbers, "hw1").given.values()
        g = A @ x0 - b
        t = float(g @ g / (g @ A @ g))
        n = Attempt(parse(OWN).exercises[0], numbers, "hw1").given["n"]
        self.set("steepest-step_answer", f"t = {t}\nx1 = {(x0 - t * g).tolist()}")
        self.set("steps-in-an-ellipse_answer", 'choice = "d"')
        self.set("why-not-steepest", "It zigzags in narrow valleys.")
        self.set("write-steepest-descent_answer", DESCENT)
        self.set("twice_answer", f"t = {2 * n}")

    def at(self, name):
        return next(k for k, cell in enumerate(self.cells) if cell.get("id") == name)

    def get(self, name):
        return self.cells[self.at(name)]

    def set(self, name, source):
        self.get(name)["source"] = source

    def add(self, before, source, kind="code"):
        cell = {"cell_type": kind, "source": source, "metadata": {}}
        self.cells.insert(self.at(before), cell)

    def copy(self, name, before, source=None):
        cell = copy.deepcopy(self.get(name))
        cell.update(id=f"copy{len(self.cells)}", source=source or cell["source"])
        self.cells.insert(self.at(before), cell)

    def delete(self, *names):
        return [self.cells.pop(self.at(name)) for name in names]

    def strip(self):
        self.nb["metadata"] = {}
        for cell in self.cells:
            cell.pop("id", None)
            cell["metadata"] = {}

    def bytes(self):
        return json.dumps(self.nb).encode()

    def save(self, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(self.bytes())


@pytest.fixture(scope="session")
def assigned(tmp_path_factory):
    """A course folder with hw1 in it. Tests that change it work on a copy."""
    pytest.importorskip("nbgrader")
    folder = tmp_path_factory.mktemp("course")
    (folder / "own.md").write_text(OWN)
    with chdir(folder):
        assert main(["assign", "hw1", "--problems", *PROBLEMS, "--own", "own.md"]) == 0
    return folder


@pytest.fixture
def course(assigned, tmp_path, monkeypatch):
    """A copy of that folder, as the current one."""
    monkeypatch.chdir(shutil.copytree(assigned, tmp_path / "course"))
    return tmp_path / "course"


@pytest.fixture(scope="session")
def template(assigned):
    import nbformat

    from mcopt.course.grading.template import Template

    return Template(nbformat.read(assigned / "release/hw1/hw1.ipynb", 4))


@pytest.fixture(scope="session")
def paper(assigned):
    released = json.loads((assigned / "release/hw1/hw1.ipynb").read_bytes())
    return lambda *arguments, **options: Paper(released, *arguments, **options)
