import pytest

from mcopt.course import catalogue
from mcopt.course.cli import main
from mcopt.course.refresh import NOTEBOOKS


def test_exercises_writes_the_notebooks_and_keeps_changed_work(tmp_path, capsys):
    folder = tmp_path / "new" / "work"
    assert main(["exercises", str(folder)]) == 0
    assert {p.stem for p in folder.iterdir()} == {p.stem for p in catalogue.paths()}
    worked, lost = folder / "04-steepest-descent.ipynb", folder / "05-conjugate-gradients.ipynb"
    worked.write_text("my work")
    lost.unlink()
    capsys.readouterr()
    assert main(["exercises", str(folder)]) == 0
    assert worked.read_text() == "my work"
    assert lost.read_text(encoding="utf-8") == (NOTEBOOKS / lost.name).read_text(encoding="utf-8")
    assert f"kept       {worked}" in capsys.readouterr().out


def test_problems_lists_names_chapters_points_and_difficulty(capsys):
    assert main(["problems", "--chapters", "4"]) == 0
    rows = [line.split()[:4] for line in capsys.readouterr().out.splitlines()]
    assert rows[0] == ["name", "chapter", "points", "difficulty"]
    assert ["zigzag-rate", "4", "3", "medium"] in rows
    assert {row[1] for row in rows[1:]} == {"4"}


def test_verify_reports_each_exercise(tmp_path, capsys):
    text = catalogue.paths()[0].with_name("04-steepest-descent.md").read_text(encoding="utf-8")
    first = "\n## ".join(text.split("\n## ")[:2])
    path = tmp_path / "mine.md"
    for source, status in [(first, 0), (first.replace("x1 = x0 - t * g", "x1 = x0"), 1)]:
        path.write_text(source, encoding="utf-8")
        assert main(["verify", str(path)]) == status
        assert f"steepest-step: {['sound', 'FAULTY'][status]}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["exercises", __file__], "is a file"),
        (["problems", "--chapters", "99"], "no chapter 99"),
        (["verify", "missing.md"], "missing.md"),
    ],
)
def test_bad_input_gets_one_line(arguments, words, capsys):
    assert main(arguments) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line
