"""What an instructor keeps from term to term: it must open, or say why it does not."""

import json
import sqlite3
from contextlib import closing

import pytest

pytest.importorskip("nbgrader")

from mcopt.course.cli import main
from mcopt.course.grading import marks
from mcopt.course.grading.filing import Entry, take_in
from mcopt.course.grading.folders import Assignment
from mcopt.course.grading.settings import Limits

# A record in format 1. Never edit it: a later format gets a sample of its own.
RECORD = """{
 "format": 1,
 "roster": [["007", "Ada Moss", ["amoss"]], ["bob", "", []]],
 "seen": ["9b1f4c0d2a6e8f3b5c7d9e1a"],
 "limits": {"seconds": 90.0, "memory": 500.0, "size": 5.0},
 "written": {},
 "students": {"007": {"name": "amoss.ipynb", "modified": 1.0, "digest": "abc", "fault": "",
  "typed": "7", "has_work": true, "owner": "007", "is_signed": true,
  "numbers": ["7"], "notes": ["a note"]}},
 "keys": {"007": "007"},
 "tables": {"hw1-marks.csv": {"007/why-not-steepest/mark": 2.5, "007/twice/mark": null}},
 "marked": {"007/why-not-steepest": [2.5, "def"]}
}"""
HEADER = "student_id,exercise,max,mark,comment,answer\n"


def test_format_1_opens(course, template):
    (course / "grades/hw1/record.json").write_text(RECORD)
    (course / "grades/hw1/received").mkdir()
    (course / "grades/hw1/received/abc.ipynb").write_text("{}")
    rows = "007,why-not-steepest,3,2.5,,words\n007,twice,1,0.5,,\n"
    (course / "grades/hw1-marks.csv").write_text(HEADER + rows)
    a = Assignment("hw1", course)
    ada, bob = take_in(a, template, course / "submitted", [], 20)
    assert (ada.name, ada.upload.numbers, ada.notes) == ("Ada Moss", ["7"], ["a note"])
    assert bob.upload is None
    assert Limits(**a.record["limits"]) == Limits(90, 500, 5)
    assert marks.typed(a, template, [ada, bob]) == [("007", "twice", "mark", 0.5)]


@pytest.mark.parametrize("version", [99, "2.0"])
@pytest.mark.parametrize("name", ["grades/hw1/record.json", "source/hw1/hw1.ipynb"])
def test_an_unknown_format_is_refused(course, capsys, name, version):
    contents = json.loads((course / name).read_bytes())
    (contents["metadata"]["mcopt"] if "cells" in contents else contents)["format"] = version
    (course / name).write_text(json.dumps(contents))
    assert main(["grade", "hw1"]) == 1
    assert f"{name} has format {version!r}" in capsys.readouterr().err


def test_an_unknown_or_damaged_gradebook_is_refused(course, capsys):
    with closing(sqlite3.connect("gradebook.db")) as database, database:
        database.execute("UPDATE alembic_version SET version_num = 'future'")
    assert main(["assign", "hw1"]) == 1
    assert 'The gradebook has format "future"' in capsys.readouterr().err
    (course / "gradebook.db").write_text("no database")
    assert main(["assign", "hw1"]) == 1
    assert "The gradebook cannot be used" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("ada,twice,1,30,,", 'row 3: the mark "30" is not a number from 0 to 1'),
        ("ada,twice,1,1,Верно,", "row 3: the comment may be misread"),
    ],
)
def test_a_slip_in_the_marks_is_found_by_its_row_in_a_spreadsheet(course, template, row, message):
    a = Assignment("hw1", course)
    a.marks.write_text(f'{HEADER}ada,why-not-steepest,3,1,,"Two\nlines"\n{row}', "cp1251")
    with pytest.raises(ValueError, match=message):
        marks.typed(a, template, [Entry("ada", "", "ada")])


def test_a_score_that_cannot_count_is_not_dropped_in_silence(course, template, capsys):
    a = Assignment("hw1", course)
    a.record["tables"]["hw1.csv"] = {"ada/twice/mark": 0}
    a.grades.write_text("student_id,twice\nada,5")
    assert marks.typed(a, template, [Entry("ada", "", "ada")]) == []
    assert 'ignored: grades/hw1.csv, row 2: the mark "5"' in capsys.readouterr().err
