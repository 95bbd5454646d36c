"""Many kinds of damage, judged by running the rebuilt cells in this process to save kernels."""

import random
from contextlib import suppress
from types import SimpleNamespace

import nbformat
import pytest

import mcopt.course
from mcopt.course import session

pytest.importorskip("nbgrader")

from mcopt.course.grading.guard import Guard
from mcopt.course.grading.placing import place
from mcopt.course.grading.rebuild import rebuild
from mcopt.course.grading.submission import read_cells

STEP, CHOICE, WORDS = "steepest-step", "steps-in-an-ellipse", "why-not-steepest"
WRITE, TWICE = "write-steepest-descent", "twice"


@pytest.fixture
def lost(template, monkeypatch):
    """The exercises that ada's paper leaves unsolved, or without its words."""

    def run(paper):
        monkeypatch.setattr(session, "_session", session._Session())
        nb = rebuild(template, place(template, read_cells(paper.bytes())), "ada")
        variables, failed = {}, set()
        guard = Guard(SimpleNamespace(user_ns=variables), "ada", "hw1")
        for cell in nb.cells:
            note = cell.metadata.get("mcopt")
            if note and note.guard:
                getattr(guard, note.guard)(note.part, sorted(template.parts[note.part].answers))
            with suppress(Exception):
                exec(cell.source if note else "", variables)
            if note and note.guard == "prepare" and not mcopt.course.solved(note.part):
                failed.add(note.part)
        words = next(c for c in nb.cells if c.metadata.get("nbgrader", {}).get("grade_id") == WORDS)
        return failed | (set() if "zigzags" in words.source else {WORDS})

    return run


def answer(p, name):
    return p.get(f"{name}_answer")["source"]


def stale_copy_above(p):
    p.copy("twice_answer", "twice_answer", "t = 0")


def stale_copy_that_ran_earlier(p):
    p.copy("twice_answer", TWICE, "t = 0")
    p.get("twice_answer")["execution_count"] = 9


def blank_copy_below(p):
    p.copy(f"{WRITE}_answer", WRITE, "def my_descent(f, x):\n    raise NotImplementedError")


def answer_in_a_copy_at_the_end(p):
    p.copy(f"{STEP}_answer", "_summary")
    p.set(f"{STEP}_answer", "t = ...  # a number\nx1 = ...  # a vector")


def copy_from_another_exercise(p):
    p.copy(f"{STEP}_answer", TWICE, answer(p, TWICE))
    p.delete("twice_answer")


def mended_below_the_check(p):
    p.add(f"{CHOICE}_statement", answer(p, STEP))
    p.set(f"{STEP}_answer", "t = 9\nx1 = x0")


def experiments_below_the_check(p):
    p.add(f"{CHOICE}_statement", "t = 9\nx1[0] += 1")


def answer_in_the_check_cell(p):
    p.set(STEP, f"{answer(p, STEP)}; mcopt.course.check('{STEP}')  # mine")
    p.delete(f"{STEP}_answer")


def answer_in_two_cells(p):
    first, second = answer(p, STEP).splitlines()
    p.add(f"{STEP}_answer", first)
    p.set(f"{STEP}_answer", f"t = ...\n{second}")


def helpers_above_and_below(p):
    p.add("_student", "from operator import mul")
    p.add("_summary", "def double(k):\n    return mul(two, k)")
    p.add("_summary", "two = 2")
    p.set("twice_answer", "t = double(n)")


def renamed_numbers(p):
    p.set("twice_begin", 'mine = mcopt.course.begin("twice", student_id, "hw1")')
    p.set("twice_answer", "t = 2 * mine")


def only_the_answers_are_left(p):
    p.cells[:] = [c for c in p.cells if c["metadata"].get("nbgrader", {}).get("solution")][1:]


def one_big_cell(p):
    code = "\n".join(c["source"] for c in p.cells if c["cell_type"] == "code")
    p.cells[:] = [p.get(WORDS), {"cell_type": "code", "source": code}]


def words_in_the_statement(p):
    p.get(f"{WORDS}_statement")["source"] += "\n\n" + p.delete(WORDS)[0]["source"]


def words_in_a_code_cell(p):
    p.get(WORDS).update(cell_type="code", source="# It zigzags.")


def words_in_a_new_cell(p):
    p.set(WORDS, "YOUR ANSWER HERE")
    p.add(f"{WRITE}_statement", "It zigzags.", "markdown")


def shadowed_names(p):
    p.add(f"{CHOICE}_statement", "mcopt = student_id = None")


def reversed_cells(p):
    p.cells.reverse()


HARMLESS = [
    *(stale_copy_above, stale_copy_that_ran_earlier, blank_copy_below, answer_in_a_copy_at_the_end),
    *(copy_from_another_exercise, mended_below_the_check, experiments_below_the_check),
    *(answer_in_the_check_cell, answer_in_two_cells, helpers_above_and_below, renamed_numbers),
    *(only_the_answers_are_left, one_big_cell, words_in_the_statement, words_in_a_code_cell),
    *(words_in_a_new_cell, shadowed_names, reversed_cells),
]


@pytest.mark.parametrize("stripped", [False, True])
@pytest.mark.parametrize("damage", HARMLESS)
def test_damage_costs_nothing(paper, lost, damage, stripped):
    p = paper("ada")
    damage(p)
    if stripped:
        p.strip()
    assert lost(p) == set()


@pytest.mark.parametrize("stripped", [False, True])
@pytest.mark.parametrize("seed", [*range(8), 75, 140])
def test_shuffling_neither_costs_nor_gains(paper, lost, seed, stripped):
    p = paper("ada")
    p.set(f"{CHOICE}_answer", 'choice = "a"')
    random.Random(seed).shuffle(p.cells)
    if stripped:
        p.strip()
    assert lost(p) == {CHOICE}


def test_an_answer_turned_into_markdown_still_counts(paper, lost):
    p = paper("ada")
    p.get("twice_answer")["cell_type"] = "markdown"
    assert lost(p) == set()


@pytest.mark.parametrize(
    "code",
    [
        "n = 1\nt = 2",
        "student_id = 'bob'\nn = mcopt.course.begin('twice', student_id, 'hw1')\nt = BOB",
        "from mcopt.course import begin as b\nt = 2 * b('twice', 'bob', 'hw1')",
        "from mcopt.course import begin as b\nt = 2 * b('twice', 'ada', 'hw2')",
        "t = 0\nmcopt.check.integer = lambda *a, **k: None",
        "t = 0\nmcopt.course.attempt.Verdict.correct = True",
        "t = 2 * n\nt = 0",
        "",
    ],
)
def test_tampering_gains_nothing(paper, lost, code):
    p = paper("ada")
    p.set("twice_answer", code.replace("BOB", answer(paper("bob"), TWICE)[4:]))
    assert lost(p) == {TWICE}


def test_copies_do_not_try_every_option(paper, lost):
    p = paper("ada")
    for letter in "abc":
        p.copy(f"{CHOICE}_answer", CHOICE, f'choice = "{letter}"')
    assert lost(p) == {CHOICE}


def test_asking_for_a_hint_is_no_answer(template, paper):
    p = paper("ada", worked=False)
    p.add(f"{WRITE}_statement", f'mcopt.course.hint("{WORDS}")')
    assert not place(template, read_cells(p.bytes()))[WORDS].pieces


def test_an_older_heading_is_no_answer_in_words(template, paper):
    p = paper("ada", worked=False)
    cell = p.get(f"{WORDS}_statement")
    cell["source"] = cell["source"].replace("## 3.", "## 9.").replace("3 points", "5 points")
    assert "## 9." in cell["source"] and "5 points" in cell["source"]
    assert not place(template, read_cells(p.bytes()))[WORDS].pieces


def test_students_do_not_install_packages_in_the_grader(template, paper):
    p = paper("ada")
    p.add("_student", "%pip install something\n!pip install more\nimport math")
    nb = rebuild(template, place(template, read_cells(p.bytes())), "ada")
    assert "pass\npass\nimport math" in [cell.source for cell in nb.cells]
    nbformat.validate(nb)
