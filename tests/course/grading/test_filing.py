"""Which file counts, as one batch follows another. No notebook is run."""

import pytest

pytest.importorskip("nbgrader")

from mcopt.course.grading.filing import received, take_in
from mcopt.course.grading.folders import Assignment


@pytest.fixture
def batch(course, template):
    """Take in a folder of files, and return each student's bytes that count, and their notes."""

    def run(folder, **files):
        (course / folder).mkdir(exist_ok=True)
        for name, data in files.items():
            (course / folder / f"{name}.ipynb").write_bytes(data)
        a = Assignment("hw1", course)
        entries = take_in(a, template, course / folder, [], 20)
        return {e.id: (received(a, e.upload.digest).read_bytes(), e.notes) for e in entries}

    return run


@pytest.mark.parametrize("name", ["ada", "ada_v2"])
def test_the_first_batch_again_does_not_undo_a_later_one(batch, paper, name):
    better = paper("ada")
    better.set("why-not-steepest", "Second thoughts.")
    batch("first", ada=paper("ada").bytes())
    assert batch("late", **{name: better.bytes()})["ada"][0] == better.bytes()
    assert batch("first")["ada"][0] == better.bytes()


@pytest.mark.parametrize("name", ["ada", "ada_v2"])
@pytest.mark.parametrize("length", [None, 2000])
def test_a_late_blank_or_truncated_file_displaces_no_work(batch, paper, name, length):
    batch("first", ada=paper("ada").bytes())
    data, notes = batch("late", **{name: paper("ada", worked=False).bytes()[:length]})["ada"]
    assert data == paper("ada").bytes()
    assert ("truncated" if length else "double submission") in notes[0]


def test_work_for_another_assignment_is_pointed_out(batch, paper):
    other = paper("ada").bytes().replace(b"hw1", b"hw2")
    with pytest.raises(ValueError, match="holds work for hw2, and none for hw1"):
        batch("in", ada=other)
    practice = paper("bob").bytes().replace(b', \\"hw1\\"', b"")
    found = batch("in", bob=practice, eve=paper("eve").bytes())
    assert {student: notes for student, (_, notes) in found.items()} == {
        "ada": ["this notebook is from hw2, whose numbers differ"],
        "bob": ["this notebook is from the book, whose numbers differ"],
        "eve": [],
    }


@pytest.mark.parametrize("names", [("ada", "bob"), ("moss_71_9001_hw1", "patel_72_9002_hw1")])
def test_a_late_copy_does_not_take_the_row_of_its_original(batch, paper, names):
    data = paper("ada").bytes()
    batch("first", **{names[0]: data, f"{names[0]}-2": data})  # which gives her row a note
    found = batch("late", **{names[1]: data})
    assert len(found) == 2 and found["ada"][0] == data


def test_a_renamed_file_leaves_no_row_behind(batch, paper):
    data = paper("").bytes()
    assert list(batch("in", mystery=data)) == ["mystery"]
    assert list(batch("renamed", ada=data)) == ["ada"]
    assert list(batch("submitted")) == ["ada"]  # where our copy of the first still lies
