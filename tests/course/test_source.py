"""An instructor's own source: what is read from it, and how its faults are reported."""

import nbformat
import pytest

from mcopt.course.audit import faults
from mcopt.course.notebooks import notebook
from mcopt.course.pages import write_pages
from mcopt.course.source import SourceError, parse, read

SOURCE = """# Mine

Opening words.

## A root
:name: a-root
:points: 2
:credit: Problem 6.1
:given: c

Find a square root `r` of $c$.

```text
## not a heading
```

```{code-cell} ipython3
:tags: [data]
c = draw.integer(2, 999)
```

```{code-cell} ipython3
r = ...  # a number
### BEGIN SOLUTION
r = c**0.5
### END SOLUTION
```

```{code-cell} ipython3
:tags: [check]
check.close(abs(check.number(r)), c**0.5)
```

```{wrong}
r = c / 2 + 1  # says: not right
```

```{right}
r = -r
```

:::{choices} count
- [ ] One root.
  > Think of signs.
- [x] Two roots.
:::

## In words
:name: in-words
:points: 1

Explain.

:::{solution}
Because of this.
:::

:::{marking}
- 1 point: says this.
:::
"""


def changed(old, new):
    assert old in SOURCE
    return SOURCE.replace(old, new)


def test_a_source_is_read():
    chapter = parse(SOURCE)
    root, words = chapter.exercises
    assert (chapter.title, chapter.introduction) == ("Mine", "Opening words.")
    assert root.answers == ("r", "count") and root.varied and not words.automatic
    assert root.stub == "r = ...  # a number\ncount = ...  # one letter, in quotes"
    assert root.model == 'r = c**0.5\ncount = "b"'
    assert "## not a heading" in root.statement and "**(b)** Two roots." in root.statement
    assert root.byline.endswith("after Edgar, Himmelblau and Lasdon, Problem 6.1")
    assert faults(root) == faults(words) == []


def test_a_file_saved_on_windows_is_the_same(tmp_path):
    path = tmp_path / "mine.md"
    path.write_bytes(SOURCE.replace("\n", "\r\n").encode("utf-8-sig"))
    assert read(path) == parse(SOURCE, "mine")
    path.write_bytes(SOURCE.encode("utf-16"))
    with pytest.raises(SourceError, match="mine.md: save the file as UTF-8"):
        read(path)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (":name: a-root", ":name: A Root", ":name: must be"),
        (":name: a-root", ":name: in-words", "used twice"),
        (":points: 2", ":points: two", "whole number"),
        (":points: 2", ":point: 2", "is not one of"),
        (":points: 2", ":points: 2\n:tool: pen", "pencil or keyboard"),
        ("### END SOLUTION\n", "", "END SOLUTION"),
        ("r = c**0.5", "r = c**", "is not Python"),
        ("[check]", "[test]", "data or check"),
        ("{wrong}", "{wrung}", "{wrung} is not one of"),
        ("  > Think of signs.\n", "", "needs a reply"),
        ("- [x]", "- [ ]", "needs a reply"),
        ("says this.\n:::", "says this.", "not closed"),
        (":::{marking}", ":::{hint}", "must be a cell tagged check"),
        (":given: c", ":given: r", "name of a given"),
        ("\n## ", "\n", "no exercises"),
    ],
)
def test_a_faulty_source_is_explained(old, new, words):
    with pytest.raises(SourceError, match=words):
        parse(changed(old, new))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("r = c**0.5", "r = c", "the model answer is not right"),
        ("check.close(abs(check.number(r)), c**0.5)", "pass", "NaN passes as r"),
        ("check.close(abs(check.number(r)), c**0.5)", "pass", "This wrong answer"),
        ("abs(check.number(r))", "r", "This right answer"),
        ("c**0.5)", "c**0.5, tol=1e-9)", "four figures"),
        ("says: not right", "says: halved", "This wrong answer"),
        ("(2, 999)", "(2, 4)", "Vary it more"),
        ("c = draw", "d = draw", "does not set c"),
    ],
)
def test_the_audit_finds_a_bad_check(old, new, words):
    assert words in " ".join(faults(parse(changed(old, new)).exercises[0]))


@pytest.mark.parametrize("solutions", [False, True])
def test_notebooks_are_valid_for_jupyter_and_nbgrader(solutions):
    book = notebook(parse(SOURCE).exercises, "Mine", solutions=solutions)
    nbformat.validate(book)
    pytest.importorskip("nbgrader.nbgraderformat").MetadataValidator().validate_nb(book)
    points = {c.id: c.metadata.nbgrader.points for c in book.cells if c.metadata.nbgrader.grade}
    assert points == {"a-root": 2, "in-words": 1}
    assert next(c.source for c in book.cells if c.cell_type == "code") == 'student_id = ""'
    text = nbformat.writes(book)
    assert [secret in text for secret in ("c**0.5", "Because of", "says this")] == [solutions] * 3
    assert "Think of signs" not in text


def test_pages_are_written_with_or_without_solutions(tmp_path):
    (tmp_path / "01-mine.md").write_text(SOURCE)
    for solutions in (True, False):
        write_pages(tmp_path, tmp_path / "pages", solutions)
        text = (tmp_path / "pages" / "01-mine.md").read_text(encoding="utf-8")
        assert "Sample numbers" in text
        for secret in ("c**0.5", "Think of signs", "Because of", "says this"):
            assert (secret in text) == solutions
