import json
import subprocess
import sys

import pytest

from mcopt.course import catalogue
from mcopt.course.cli import main
from mcopt.course.grading import commands


def cells(path):
    return {cell["id"]: "".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]}


def test_the_release_has_blanks_where_the_source_has_solutions(course):
    assert main(["assign", "hw2", "--chapters", "4", "--problems", "finish-early"]) == 0
    source, release = (cells(course / f"{step}/hw2/hw2.ipynb") for step in ("source", "release"))
    for e in (*catalogue.chapter(4).exercises, catalogue.find("finish-early")):
        if e.automatic:
            assert (source[f"{e.name}_answer"], release[f"{e.name}_answer"]) == (e.answer, e.stub)
            assert release[e.name].split("  #")[0] == f'mcopt.course.check("{e.name}")'
            assert "solved" in source[e.name] and "solved" not in release[e.name]
        else:
            assert e.marking in source[e.name] and release[e.name] == "YOUR ANSWER HERE"
    assert catalogue.chapter(5).introduction in release["_introduction5"]
    assert release["_student"] == 'student_id = ""'
    assert release["zigzag-rate_begin"].endswith('student_id, "hw2")')


def test_edited_files_are_never_lost(course, capsys):
    source, release = course / "source/hw1/hw1.ipynb", course / "release/hw1/hw1.ipynb"
    edited = source.read_bytes().replace(b"# hw1", b"# Due on Friday")
    source.write_bytes(edited)
    source.with_name("data.txt").write_text("1 2 3")
    release.write_text("changed by hand")
    assert main(["assign", "hw1", "--chapters", "4"]) == 1
    assert "left alone" in capsys.readouterr().err
    assert main(["assign", "hw1"]) == 0
    assert source.read_bytes() == edited
    assert cells(release)["_title"].startswith("# Due on Friday")
    assert release.with_name("data.txt").read_text() == "1 2 3"
    assert (course / "grades/hw1/kept/hw1-1.ipynb").read_text() == "changed by hand"


def test_the_cells_say_which_numbers_the_checks_draw(course, capsys):
    source = course / "source/hw1/hw1.ipynb"
    nb = json.loads(source.read_bytes())
    del nb["metadata"]["mcopt"]
    source.write_text(json.dumps(nb))
    assert main(["assign", "hw1"]) == 0
    released = json.loads((course / "release/hw1/hw1.ipynb").read_bytes())
    assert released["metadata"]["mcopt"]["assignment"] == "hw1"
    source.write_text(json.dumps(nb).replace('student_id, \\"hw1', 'student_id, \\"hw0', 1))
    assert main(["assign", "hw1"]) == 1
    assert "cells from another notebook" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Choose the exercises"),
        (["--chapters", "99"], "no chapter 99"),
        (["--problems", "zigzag-rat"], "zigzag-rate"),
        (["--own", "clash.md"], '"total" already names'),
    ],
)
def test_bad_choices_get_a_message_and_write_nothing(course, capsys, arguments, message):
    text = (course / "own.md").read_text().replace(":name: twice", ":name: total")
    (course / "clash.md").write_text(text)
    assert main(["assign", "hw2", *arguments]) == 1
    assert message in capsys.readouterr().err
    assert not (course / "source/hw2").exists()


def test_only_these_two_commands_need_the_extra(monkeypatch, capsys):
    code = "import sys; sys.modules['rfc3987_syntax'] = None"  # optional in jsonschema, and slow
    code += "; import mcopt.course.cli; sys.exit('nbgrader' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
    monkeypatch.setattr(commands, "find_spec", lambda name: name != "nbgrader")
    assert main(["assign", "hw1", "--chapters", "4"]) == 1
    assert "grading extra" in capsys.readouterr().err
