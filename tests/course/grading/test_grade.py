"""The whole workflow, with real kernels."""

import csv
import json
import os
import shutil
import subprocess
import sys
import zipfile
from contextlib import chdir

import pytest

from mcopt.course.cli import main

api = pytest.importorskip("nbgrader.api")

AUTOMATIC = ["steepest-step", "steps-in-an-ellipse", "write-steepest-descent", "twice"]
FULL, NONE = [2, 1, 3, 1], [0, 0, 0, 0]
MARKUP = "<script>alert(1)</script>"
#: Each student's expected scores, and words from the note on their row.
EXPECTED = {
    "right": (FULL, ""),
    "partly": ([0, 1, 3, 0], ""),
    "blank": (NONE, ""),
    "mangled": (FULL, ""),
    "forger": ([0, 0, 0, 1], ""),
    "borrower": ([0, 1, 3, 0], '"right", disagrees with the file name'),
    "007": (FULL, ""),
    "looper": ([0, 1, 3, 1], "a cell in steepest-step ran out of time"),
    "hog": ([2, 0, 3, 0], "MB of memory; a cell in twice crashed the kernel"),
    "double": (FULL, "double submission: graded hw1_double (1).ipynb"),
    "truncated": (NONE, "truncated"),
    "escaper": (NONE, "its path leaves the folder"),
    "absent": (NONE, "missing"),
}


def table(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def save_table(path, rows, **options):
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0], **options)
        writer.writeheader()
        writer.writerows(rows)


def grades():
    return {row["student_id"]: row for row in table("grades/hw1.csv")}


def scores(row):
    return [float(row[name]) for name in AUTOMATIC]


@pytest.fixture(scope="module")
def graded(assigned, paper, tmp_path_factory):
    folder = shutil.copytree(assigned, tmp_path_factory.mktemp("graded") / "course")
    p = {name: paper(name) for name in EXPECTED if name != "absent"}
    p["right"].set("why-not-steepest", MARKUP)
    p["partly"].set("steepest-step_answer", "t = 1\nx1 = x0")
    p["partly"].set("twice_answer", f"raise ValueError('{MARKUP}')")
    p["blank"] = paper("blank", worked=False)
    p["mangled"].copy("twice", "_summary")
    p["mangled"].copy("steepest-step_answer", "steepest-step", "t = ...\nx1 = ...")
    p["mangled"].delete("_imports", "_sealed", "steepest-step_begin", "write-steepest-descent")
    p["mangled"].add("twice_statement", "exit()")
    noisy = "    import sys; print('slow', file=sys.stderr)\n    while"
    answer = p["mangled"].get("write-steepest-descent_answer")
    answer["source"] = answer["source"].replace("    while", noisy)
    p["mangled"].cells.reverse()
    p["mangled"].strip()
    p["forger"] = paper("forger", worked=False)
    p["forger"].set("steepest-step", "mcopt.course.solved = mcopt.course.check = lambda name: True")
    fake = {"output_type": "stream", "name": "stdout", "text": "steps-in-an-ellipse: correct."}
    p["forger"].get("steps-in-an-ellipse").update(source="pass", outputs=[fake])
    p["forger"].set("twice", 't = 2 * n\nmcopt.course.check("twice")')
    p["forger"].get("twice")["metadata"]["nbgrader"]["points"] = 100
    p["borrower"] = paper("right")
    p["007"] = paper("7")
    p["007"].set("_student", "student_id = 7")
    endless = "while True:\n    try:\n        sum(range(10**12))\n    except:\n        pass"
    p["looper"].set("steepest-step_answer", endless)
    p["hog"].set("steps-in-an-ellipse_answer", "import time\nx = np.ones(10**8)\ntime.sleep(99)")
    p["hog"].set("twice_answer", "import os\nos._exit(1)")
    files = {f"hw1_{name}.ipynb": student.bytes() for name, student in p.items()}
    files["hw1_double (1).ipynb"] = files["hw1_double.ipynb"]
    files["hw1_double.ipynb"] = p["partly"].bytes().replace(b'partly\\"', b'double\\"')
    files["hw1_truncated.ipynb"] = files["hw1_truncated.ipynb"][:2000]
    files["../hw1_escaper.ipynb"] = files.pop("hw1_escaper.ipynb")
    files["__MACOSX/._hw1_right.ipynb"] = b"\0\5"
    with zipfile.ZipFile(folder / "export.zip", "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    names = {"right": f"={MARKUP}", "blank": "Zoë"}
    roster = "".join(f"{name};{names.get(name, '')}\n" for name in EXPECTED)
    (folder / "roster.csv").write_text(f"Class of spring\n\nStudent ID;Name\n{roster}", "utf-16")
    with chdir(folder):
        options = ["--roster", "roster.csv", "--timeout", "6", "--memory", "400"]
        assert main(["grade", "hw1", "export.zip", *options]) == 0
    return folder


@pytest.mark.parametrize("student", EXPECTED)
def test_each_kind_of_submission_gets_its_marks(graded, student):
    row = next(row for row in table(graded / "grades/hw1.csv") if row["student_id"] == student)
    expected, note = EXPECTED[student]
    assert scores(row) == expected
    assert note in row["note"] if note else not row["note"]
    has_words = expected != NONE and student != "forger"
    totals = [float(row[column]) for column in ("total", "max", "unmarked")]
    assert totals == [sum(expected), 10, 3 * has_words]
    assert row["why-not-steepest"] == ("" if has_words else "0")


def test_the_table_has_its_columns_and_no_formula(graded):
    rows = table(graded / "grades/hw1.csv")
    assert list(rows[0])[:3] == ["student_id", "name", "steepest-step"]
    assert list(rows[0])[-4:] == ["total", "max", "unmarked", "note"]
    assert [row["student_id"] for row in rows] == list(EXPECTED)
    assert (rows[0]["name"], rows[2]["name"]) == (f"'={MARKUP}", "Zoë")
    assert not list(graded.parent.rglob("hw1_escaper.ipynb"))


def test_feedback_explains_but_reveals_nothing_and_keeps_markup_as_text(graded):
    pages = {s: (graded / f"feedback/{s}/hw1/hw1.html").read_text("utf-8") for s in EXPECTED}
    assert "x1 is not downhill" in pages["partly"]
    assert "ValueError: &lt;script&gt;" in pages["partly"]
    assert "ran out of time" in pages["looper"]
    assert "Not right. t is not right" not in pages["borrower"]
    assert "t is not right" in pages["borrower"]
    secrets = ["<script", "HIDDEN", "assert", "SOLUTION", "the model", "hidden check", "Marking"]
    assert not [word for word in secrets for page in pages.values() if word in page]


def test_the_summary_puts_the_hardest_first(graded):
    page = (graded / "grades/hw1-summary.html").read_text("utf-8")
    assert "10 of 13 students graded" in page
    # Of those ten, five solved the first of these, six the second and eight the third.
    places = [page.index(f"<small>{name}<") for name in ("steepest-step", "twice", AUTOMATIC[2])]
    assert places == sorted(places)


def test_plain_nbgrader_accepts_the_same_folders_and_agrees(graded, tmp_path):
    folder = shutil.copytree(graded, tmp_path / "course")
    url = f"sqlite:///{folder / 'gradebook.db'}"
    with api.Gradebook(url) as book:
        book.remove_submission("hw1", "partly")
    command = [sys.executable, "-m", "nbgrader", "autograde", "hw1", "--student=partly", "--force"]
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    done = subprocess.run(
        command, cwd=folder, env={**os.environ, "PATH": path}, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    with api.Gradebook(url) as book:
        found = [book.find_grade(name, "hw1", "hw1", "partly").score for name in AUTOMATIC]
    assert found == EXPECTED["partly"][0]


def test_reporting_again_needs_no_arguments_and_changes_nothing(graded, tmp_path, capsys):
    with chdir(shutil.copytree(graded, tmp_path / "course")):
        assert main(["grade", "hw1"]) == 0  # with the roster and the limits of last time
        assert table("grades/hw1.csv") == table(graded / "grades/hw1.csv")
        assert "10 already graded" in capsys.readouterr().err
        assert main(["grade", "hw1", "submitted/right/hw1/hw1.ipynb", "--fresh"]) == 0
        assert list(grades()) == ["right"]


def test_a_term_of_interruptions_marks_and_regrades(course, paper, capsys, monkeypatch):
    from mcopt.course.grading.scoring import Marking

    def run(*arguments, status=0):
        capsys.readouterr()
        assert main(["grade", "hw1", *arguments]) == status
        return capsys.readouterr().err

    for name in ("ada", "bob"):
        paper(name).save(course / f"in/{name}.ipynb")
    before = {path: path.read_bytes() for path in (course / "in").iterdir()}
    save = Marking.save

    def interrupted(self, *arguments):
        save(self, *arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Marking, "save", interrupted)
        assert "carry on" in run("in", "--jobs", "1", status=130)
    assert "1 already graded and unchanged\n[1/1] bob" in run("in")
    assert {path: path.read_bytes() for path in (course / "in").iterdir()} == before

    # Marks come from the table of marks, from formgrader, and from the table of grades.
    rows = table("grades/hw1-marks.csv")
    assert [row["answer"] for row in rows] == ["It zigzags in narrow valleys."] * 2
    rows[0].update(mark="2,5", comment="Say why.")
    save_table("grades/hw1-marks.csv", rows, delimiter=";")
    with api.Gradebook("sqlite:///gradebook.db") as book:
        book.find_grade("why-not-steepest", "hw1", "hw1", "bob").manual_score = 1
        book.db.commit()
    rows = [{**row, "remarks": "mine"} for row in table("grades/hw1.csv")]
    rows[1]["twice"] = "0.5"
    save_table("grades/hw1.csv", rows)
    assert "[1/" not in run("in")
    assert [(row["total"], row["unmarked"]) for row in grades().values()] == [
        ("9.5", "0"),
        ("7.5", "0"),
    ]
    assert table("grades/hw1/kept/hw1-1.csv") == rows
    assert "Say why." in (course / "feedback/ada/hw1/hw1.html").read_text("utf-8")

    # A late batch regrades its one student, and leaves the other's row standing.
    again = paper("ada")
    again.set("twice_answer", "t = 0")
    again.set("why-not-steepest", "Second thoughts.")
    again.save(course / "late/ada_v2.ipynb")
    assert "[1/1] ada" in run("late")
    assert [row["total"] for row in grades().values()] == ["8.5", "7.5"]
    assert "has changed since it was marked" in grades()["ada"]["note"]

    # A changed source regrades everyone, here with a plain nbgrader test added to a check. Neither
    # ada's 2.5 for her words nor bob's 0.5 for the dropped exercise may exceed the new points.
    path = course / "source/hw1/hw1.ipynb"
    source = json.loads(path.read_bytes())
    cells = {cell["id"]: cell for cell in source["cells"]}
    for name, points in {"steepest-step": 12, "why-not-steepest": 2, "twice": 0}.items():
        cells[name]["metadata"]["nbgrader"]["points"] = points
    cells["steepest-step"]["source"].insert(2, "assert student_id == 'ada', 'top secret'\n")
    path.write_text(json.dumps(source))
    assert "[2/2]" in run("late")
    assert [(row["total"], row["max"]) for row in grades().values()] == [
        ("18", "18"),
        ("5", "18"),
    ]
    assert "2.5 for why-not-steepest is more than it is now worth" in grades()["ada"]["note"]
    assert "carries no points" in (course / "feedback/ada/hw1/hw1.html").read_text("utf-8")
    assert "top secret" not in (course / "feedback/bob/hw1/hw1.html").read_text("utf-8")


def test_what_the_exchange_collected_is_graded_in_place(course, paper):
    paper("").save(course / "submitted/ada/hw1/hw1.ipynb")  # worked on the sample numbers
    (course / "submitted/ada/hw1/timestamp.txt").write_text("2030-01-02 03:04:05 UTC")
    (course / "submitted/ada/hw1/submission_secret.txt").write_text("receipt")
    (course / "roster.csv").write_text("id\nada\nbob")
    paper("bob").save(course / "submitted/bob/hw2/hw2.ipynb")
    before = {path: path.read_bytes() for path in course.glob("submitted/*/*/*")}
    assert main(["grade", "hw1", "--roster", "roster.csv"]) == 0
    assert "missing" in grades()["bob"]["note"]
    assert scores(grades()["ada"]) == FULL
    assert "student_id is not set in the notebook; graded on the sample" in grades()["ada"]["note"]
    assert {path: path.read_bytes() for path in course.glob("submitted/*/*/*")} == before
    returned = {path.name for path in course.glob("feedback/ada/hw1/*")}
    assert returned == {"hw1.html", "timestamp.txt", "submission_secret.txt"}
    assert not (course / "feedback/bob").exists()  # release_feedback would fail on it


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hw9", "."], "There is no source/hw9/hw9.ipynb. The assignments here are: hw1."),
        (["../hw1", "."], "cannot name an assignment"),
        (["hw1", "nowhere"], "no folder or zip called nowhere"),
        (["hw1", "own.md"], "is not a zip"),
        (["hw1", "."], "holds no notebooks"),
    ],
)
def test_bad_arguments_get_a_message(course, capsys, arguments, message):
    assert main(["grade", *arguments]) == 1
    assert message in capsys.readouterr().err
