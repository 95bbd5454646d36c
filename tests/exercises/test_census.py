"""The course as a whole."""

import re

from mcopt.course import catalogue
from mcopt.course.source import TEXTBOOK


def everything():
    return [exercise for chapter in catalogue.sets() for exercise in chapter.exercises]


def test_every_chapter_has_a_set():
    assert [chapter.chapter for chapter in catalogue.sets()] == list(range(1, 15))
    assert min(len(chapter.exercises) for chapter in catalogue.sets()) >= 5


def test_there_are_enough_of_each_kind():
    exercises = everything()
    assert len({e.name for e in exercises}) == len(exercises) >= 90
    assert sum(e.automatic for e in exercises) >= 80
    assert sum(e.varied for e in exercises) >= 40
    assert sum(f"{TEXTBOOK}, Problem" not in e.credit for e in exercises) >= 42


def test_every_textbook_problem_is_credited():
    credits = " ".join(e.credit for e in everything() if f"{TEXTBOOK}, Problem" in e.credit)
    assert {int(n) for n in re.findall(r"\b6\.(\d+)", credits)} == set(range(1, 49))


def test_every_method_chapter_asks_for_a_program():
    for chapter in catalogue.sets():
        if 2 <= chapter.chapter <= 13:
            assert any("NotImplementedError" in e.stub for e in chapter.exercises), chapter.stem
