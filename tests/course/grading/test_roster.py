import pytest

from mcopt.course.grading.roster import read_roster
from mcopt.course.grading.tables import table_bytes

CLEAN = 'student_id,name\n00123,Zoë Müller\nab7,"Lee, Ann"\n'


def read(tmp_path, contents, encoding=None):
    path = tmp_path / "roster.csv"
    path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return [(student.id, student.name) for student in read_roster(path, encoding)]


@pytest.mark.parametrize(
    "contents",
    [
        *(CLEAN.encode(e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n,,,\r\n\r\n"),
        "Optimization, spring\n\n" + CLEAN,
        "sep=;\nStudent ID;Name\n00123;Zoë Müller\nab7;Lee, Ann",
        'Name\t STUDENT-ID \nZoë\xa0Müller \t="00123"\nLee, Ann\tab7\nLee, Ann\tab7',
        'Student,ID,SIS User ID\n Points Possible,,\nZoë Müller,5,00123\n"Lee, Ann",6,ab7',
    ],
)
def test_every_form_reads_as_the_clean_one(tmp_path, contents):
    assert read(tmp_path, contents) == [("00123", "Zoë Müller"), ("ab7", "Lee, Ann")]


def test_names_in_two_columns(tmp_path):
    assert read(tmp_path, "Last name,First name,ID number\nLee,Ann,7") == [("7", "Ann Lee")]


def test_a_guessed_code_page_is_announced_and_can_be_named(tmp_path, capsys):
    contents = "id,name\n1,Dvořák".encode("cp1250")
    read(tmp_path, contents)
    assert "--encoding" in capsys.readouterr().err
    assert read(tmp_path, contents, "cp1250") == [("1", "Dvořák")]


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("", "no header row"),
        ("00123,Ann\n", "no header row"),
        ("id,name\n", "no students"),
        ("id,name\n1,Ann\n,Bob", 'row 3: "Bob" has no id'),
        ("id,name\n1,Ann\n1,Bob", "row 3: the id 1 is also"),
        ("id,name\n1.23E+11,Ann", "was rounded"),
        ("id,name\n1,Lee, Ann", "more cells than the header"),
        ('id,name\n1,"Ann\n2,Bob', "unclosed quote"),
        (b"PK\x03\x04", "Save it as CSV"),
    ],
)
def test_what_is_unclear_gets_a_message(tmp_path, contents, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, contents)


def test_formulas_are_written_as_text():
    row = ["=1+1", " @x", "-a", "+b", "a=b", -1.5, None]
    assert table_bytes([row]) == b"'=1+1,' @x,'-a,'+b,a=b,-1.5,\r\n"
