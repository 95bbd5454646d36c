"""What a student sees, with cells run in any order and code that misbehaves."""

import io
from contextlib import redirect_stdout
from dataclasses import replace

import nbformat
import pytest
from nbclient import NotebookClient

from mcopt.check import Wrong
from mcopt.course import catalogue, limits, session
from mcopt.course.notebooks import notebook
from mcopt.course.source import parse

OWN = """
## Doubling
:name: own-{0}
:points: 2
:given: v

Double v.

```{{code-cell}}
:tags: [data]
v = np.array([1.0, draw.integer(1, {1})])
```

```{{code-cell}}
w = ...
### BEGIN SOLUTION
w = 2 * v
### END SOLUTION
```

```{{code-cell}}
:tags: [check]
check.close(w, v + v, name="w", tol=1e-12)
```
"""
FIRST, SECOND, VARIED = parse(
    OWN.format("first", 1) + OWN.format("second", 1) + OWN.format("varied", 10**6)
).exercises
PROGRAM = catalogue.find("write-steepest-descent")


class Kernel:
    """Runs cells by id, or any code, and returns what they print."""

    def __init__(self, *exercises, student="ada", **options):
        self.cells = {c.id: c.source for c in notebook(exercises, "", **options).cells}
        self.variables = {"student_id": student}
        self("_imports", self.cells.get("_sealed", ""))

    def __call__(self, *cells):
        with redirect_stdout(io.StringIO()) as printed:
            for cell in cells:
                exec(compile(self.cells.get(cell, cell), "<cell>", "exec"), self.variables)
        return printed.getvalue()


@pytest.fixture(autouse=True)
def fresh(monkeypatch):
    monkeypatch.setattr(session, "_session", session._Session())
    monkeypatch.delenv("MCOPT_STRICT", raising=False)


def test_verdicts_and_summary():
    run = Kernel(FIRST, SECOND)
    assert run("own-first_begin") == "v = [1, 1]\n"
    assert "not answered yet" in run("own-first_answer", "own-first")
    assert "not answered yet" in run("w = [2, ...]", "own-first")
    assert "not right yet. w is not right. Check its sign." in run("w = -2 * v", "own-first")
    assert run("w = (2, 2)", "own-first") == "own-first: correct.\n"
    assert "Solved 1 of the 2 exercises that check themselves, for 2 of their 4" in run("_summary")
    assert "Solved 0" in run("w = v", "own-first", "_summary")


@pytest.mark.parametrize("answer", ["w = ...", "w = v"])
def test_strict_mode_raises(answer, monkeypatch):
    monkeypatch.setenv("MCOPT_STRICT", "1")
    with pytest.raises(Wrong):
        Kernel(FIRST)("own-first_begin", answer, "own-first")


@pytest.mark.parametrize(
    "cells",
    [
        ["own-first_begin", "w = 2 * v", "own-first", "own-second"],
        ["own-first_begin", "w = 2 * v", "own-first", "own-second_begin", "own-second"],
        ["own-second_begin", "own-first_begin", "w = 2 * v", "own-first", "own-second"],
    ],
)
def test_an_answer_left_by_another_exercise_does_not_count(cells):
    assert "own-second: not answered yet" in Kernel(FIRST, SECOND)(*cells)


def test_a_hint_is_given_only_on_request():
    run = Kernel(replace(FIRST, hint="Add v to itself."), SECOND)
    ask = "print(mcopt.course.hint({}))".format
    assert not any("Add v" in source for source in run.cells.values())
    assert "give its name" in run(ask(""))
    assert "Add v to itself." in run("own-first_begin", ask(""))
    assert "has no hint" in run("own-second_begin", ask(""))
    assert "Add v to itself." in run(ask("'own-first'"))


def test_a_student_may_go_back_to_an_earlier_exercise():
    run = Kernel(FIRST, SECOND)
    run("own-first_begin", "own-first", "own-second_begin", "w = 2 * v", "own-second")
    assert "correct" in run("w = [2, 2]", "own-first")
    assert "correct" in run("own-first_begin", "own-first")


def test_changing_the_given_numbers_does_not_change_the_question():
    printed = Kernel(FIRST)("own-first_begin", "v *= 0; w = v", "own-first")
    assert "not right yet" in printed and "v has changed" in printed


def test_numbers_follow_the_id_and_the_assignment():
    def numbers(**options):
        return Kernel(VARIED, **options)("own-varied_begin")

    assert numbers() == numbers(student=" Ada ")
    assert len({numbers(), numbers(student="bob"), numbers(assignment='week "1"')}) == 3
    assert "Set student_id" in numbers(student="")


def test_a_sealed_check_cannot_be_read_and_damage_is_explained():
    run = Kernel(FIRST)
    assert not any("v + v" in source or "2 * v" in source for source in run.cells.values())
    with pytest.raises(ValueError, match="has been changed"):
        run(run.cells["_sealed"].replace('"""\n', '"""\nAAAA'))


def test_a_seal_of_version_one_stays_readable():
    run = Kernel()
    session.load("""
        eJwdjsEOgjAMhl+l6QkjLI6jCTffAjhMrLiIG9nGpjG+uy23fk2/v/8XM4VovcMz6BqQ3hQmGyky
        91905kU8oS+uudsQE/JNsmnZtxe/XRfrZlmu3rokVssw20yS2GPGkflmkhEhQwduVSYE86l6rU41
        3IIpilWaKVTcQB/Gg+RFStsqjsD0oOkpsA9qWnykqtSQ4Qi5BmnZDVgGvk1+6TQ1ut1TjIuFgpiF
        Xyul8Df+/lyMR7M=
    """)
    code = 'v = mcopt.course.begin("own-first"); w = 2 * v; mcopt.course.check("own-first")'
    assert "own-first: correct" in run(code)


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(ValueError, match="Did you mean 'zigzag-rate'"):
        session.begin("zigzag")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("yield 1 / 0", "line 2 of my_descent, your code raised ZeroDivisionError"),
        ("yield f.grad(x)", "AttributeError"),
        ("yield x[:1]", "vector of length 2"),
        ("yield x * np.nan", "NaN"),
        ("yield my_descent(f)", "TypeError"),
        ("return my_descent(f, x)", "RecursionError"),
        ("raise SystemExit", "SystemExit"),
        ("while True: yield 2 * x", "step 1 does not go"),
        ("while True: pass", "never reaches its yield"),
        ("while True: print(x)", "never reaches its yield"),
        ("while True: __import__('time').sleep(0.01)", "never reaches its yield"),
        ("while True:\n  try: f(x)\n  except Exception: pass", "never reaches its yield"),
    ],
)
def test_a_faulty_program_gets_a_plain_message(body, words, monkeypatch):
    monkeypatch.setattr(limits, "SECONDS", 0.2 if "never" in words else 5)
    run = Kernel(PROGRAM)
    printed = run(f"{PROGRAM.name}_begin", f"def my_descent(f, x):\n {body}", PROGRAM.name)
    assert "not right yet" in printed and words in printed
    assert len(printed) < limits.CHARACTERS + 300
    monkeypatch.setattr(limits, "SECONDS", 5)
    assert "correct" in run(PROGRAM.model, PROGRAM.name)


def test_a_real_kernel_runs_on_after_an_endless_loop_and_quotes_a_faulty_line():
    book = notebook([PROGRAM], "")
    check = f'mcopt.course.check("{PROGRAM.name}")'
    sources = [
        f"def my_descent(f, x):\n    yield x @ 2\n{check}",
        "mcopt.course.limits.SECONDS = 0.2",
        f"def my_descent(f, x):\n    while True: pass\n{check}",
        f"mcopt.course.limits.SECONDS = 5\n{PROGRAM.model}\n{check}",
    ]
    book.cells += map(nbformat.v4.new_code_cell, sources)
    NotebookClient(book, timeout=120).execute()
    printed = ["".join(output.text for output in cell.outputs) for cell in book.cells[-4:]]
    assert "`yield x @ 2`" in printed[0]
    assert "was stopped" in printed[2] and "correct" in printed[3]
