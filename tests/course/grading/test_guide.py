"""What the instructors' appendix tells its reader to type must work."""

import re
from pathlib import Path

from mcopt.course import catalogue
from mcopt.course.audit import faults
from mcopt.course.source import parse

GUIDE = (Path(__file__).parents[3] / "book" / "instructors.md").read_text(encoding="utf-8")


def test_each_week_sets_exercises_from_its_own_chapters():
    weeks = re.findall(r"^\| \d+ \| (.*) \| (`.*) \|$", GUIDE, re.M)
    assert len(weeks) == 14 + 4
    for subject, homework in weeks:
        chapters = [catalogue.chapter(int(n)) for n in re.findall(r"\d+", subject)]
        names = {e.name for chapter in chapters for e in chapter.exercises}
        assert set(homework.replace("`", "").split()) <= names


def test_the_sample_exercise_is_sound():
    (exercise,) = parse(re.search(r"````text\n(.*?)````", GUIDE, re.S)[1]).exercises
    assert not faults(exercise)
