import pytest

from mcopt.course.grading.identify import Upload, identify
from mcopt.course.grading.roster import Student

ROSTER = [
    Student("ann", "Ann Moss"),
    Student("ann_lee", "Ann Lee"),
    Student("joann", "Núñez, Jo Ann", ("jnunez", "5512")),
    Student("00123", "Raj Patel"),
    Student("1", "Una Prime"),
]
ATTEMPT = "attempt_2030-01-02-03-04-05"


def identified(files, roster=()):
    uploads = [Upload(name, typed=typed) for name, typed in files]
    identify(uploads, "hw1", roster, [])
    return uploads


@pytest.mark.parametrize(
    ("name", "owner"),
    [
        ("ann.ipynb", "ann"),
        ("hw1_JoAnn.ipynb", "joann"),
        ("ann_lee_hw1 (1).ipynb", "ann_lee"),
        ("hw1-123.ipynb", "00123"),
        ("hw100123.ipynb", "hw100123"),
        ("export/00123/hw1.ipynb", "00123"),
        ("Raj Patel - hw1.ipynb", "00123"),
        ("nunezjoann_77_9001_hw1-1.ipynb", "joann"),
        ("married_LATE_5512_9001_hw1.ipynb", "joann"),
        ("patelraj_78_9002_hw1_ann.ipynb", "00123"),
        ("Ann Lee_1_assignsubmission_file_/hw1.ipynb", "ann_lee"),
        (f"Homework 1_jnunez_{ATTEMPT}_hw1.ipynb", "joann"),
        (f"Set_1_ann_lee_{ATTEMPT}_ann.ipynb", "ann_lee"),
    ],
)
def test_the_file_name_says_whose_it_is(name, owner):
    (upload,) = identified([(name, "")], ROSTER)
    assert (upload.owner, upload.numbers) == (owner, [owner, ""])


@pytest.mark.parametrize("roster", [ROSTER, []])
@pytest.mark.parametrize(
    "name",
    [
        "hw1.ipynb",
        "Untitled3.ipynb",
        "submission_17.ipynb",
        "someone_77_9001_hw1.ipynb",
        "Some One_44_assignsubmission_file_/hw1 (1).ipynb",
    ],
)
def test_the_id_may_be_only_in_the_notebook(name, roster):
    (upload,) = identified([(name, "ann")], roster)
    assert (upload.owner, upload.numbers, upload.notes) == ("ann", ["ann"], [])


@pytest.mark.parametrize(
    ("typed", "numbers", "is_noted"),
    [
        ("JOANN", ["JOANN"], False),
        ("jnunez", ["jnunez"], False),
        ("joan", ["joan", "joann"], True),
        ("Jo Ann Nunez", ["Jo Ann Nunez", "joann"], True),
        ("ann", ["joann"], True),
        ("stranger", ["joann"], True),
    ],
)
def test_a_slip_in_the_id_is_forgiven_but_a_classmates_id_is_not(typed, numbers, is_noted):
    (upload,) = identified([("joann.ipynb", typed)], ROSTER)
    assert (upload.owner, upload.numbers, bool(upload.notes)) == ("joann", numbers, is_noted)


def test_a_borrowed_id_is_caught_without_a_roster():
    ann, bob = identified([("hw1_ann.ipynb", "ann"), ("hw1_bob.ipynb", "ann")])
    assert (ann.owner, ann.notes) == ("ann", [])
    assert (bob.owner, bob.numbers) == ("bob", ["bob"])
    assert "disagrees" in bob.notes[0]


def test_without_a_roster_a_login_may_differ_from_the_id():
    (upload,) = identified([(f"hw1_amoss_{ATTEMPT}_hw1.ipynb", "00456")])
    assert (upload.owner, upload.numbers) == ("amoss", ["00456", "amoss"])
    assert "disagrees" in upload.notes[0]


@pytest.mark.parametrize(
    "names", [("ann.ipynb", "bob.ipynb"), ("moss_71_9001_hw1.ipynb", "patel_72_9002_hw1.ipynb")]
)
def test_a_late_file_replaces_only_its_senders_own(names):
    earlier = identified([(names[0], "ann")])
    for name, is_anns in zip(names, (True, False), strict=True):
        late = Upload(name.replace(".", "-2."), typed="ann")
        identify([late], "hw1", [], earlier)
        assert (late.owner == "ann") == is_anns


def test_two_senders_with_one_id_keep_a_row_each():
    uploads = identified([("moss_71_9001_hw1.ipynb", "ann"), ("patel_72_9002_hw1.ipynb", "ann")])
    assert [upload.owner for upload in uploads] == ["moss_71", "patel_72"]
    assert all("also has the id" in upload.notes[0] for upload in uploads)
