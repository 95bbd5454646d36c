import io
import zipfile

import pytest

from mcopt.course.grading import inbox


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return data.getvalue()


def listing(path):
    return {file.name: file.data or file.fault for file in inbox.files(path, megabytes=1)}


def test_a_zip_gives_its_notebooks_without_the_litter(tmp_path):
    litter = ["__MACOSX/a.ipynb", "x/.ipynb_checkpoints/a-checkpoint.ipynb", "._a.ipynb", "x/"]
    members = dict.fromkeys([*litter, "hw_a_attempt_2030-01-02-03-04-05.txt", "a.ipynb"], "a")
    members["b.zip"] = zipped({"b.ipynb": "b", "deeper.zip": zipped({"c.ipynb": "c"})})
    (tmp_path / "all.zip").write_bytes(zipped(members))
    found = listing(tmp_path / "all.zip")
    assert found == {"a.ipynb": b"a", "b.zip/b.ipynb": b"b", "b.zip": inbox.NO_NOTEBOOK}


@pytest.mark.parametrize("name", ["../a.ipynb", "/a.ipynb", "x\\..\\..\\a.ipynb", "C:/a.ipynb"])
def test_a_path_that_leaves_the_folder_is_refused(tmp_path, name):
    (tmp_path / "all.zip").write_bytes(zipped({name: "a", "b.ipynb": "b"}))
    refused, read = listing(tmp_path / "all.zip").values()
    assert "leaves the folder" in refused and read == b"b"


def test_oversized_files_and_zips_are_refused(tmp_path, monkeypatch):
    (tmp_path / "all.zip").write_bytes(zipped({"a.ipynb": " " * 3_000_000}))
    assert "larger than 1 MB" in listing(tmp_path / "all.zip")["a.ipynb"]
    monkeypatch.setattr(inbox, "ZIP_MEGABYTES", 2)
    with pytest.raises(ValueError, match="at most 2 MB"):
        listing(tmp_path / "all.zip")


def test_a_link_is_not_followed(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "solution.ipynb").write_text("secret")
    (tmp_path / "in/a.ipynb").symlink_to(tmp_path / "solution.ipynb")
    assert "is a link" in listing(tmp_path / "in")["a.ipynb"]
