"""No slider does nothing: each control of each figure redraws it, from the keyboard."""

import re

import pytest

CONTROLS = "input, select, button"
DRAWING = "figure => figure.querySelector('.mcopt-canvas').innerHTML"
RESET = """(control, value) => {
    control.value = value;
    for (const kind of ['input', 'change']) control.dispatchEvent(new Event(kind, {bubbles: true}));
}"""


def count_figures(path):
    return len(re.findall(r'<\w+ class="mcopt-figure[" ]', path.read_text(encoding="utf-8")))


def redraws(figure, control):
    before = figure.evaluate(DRAWING)
    if control.evaluate("control => control.tagName") == "BUTTON":
        control.press("Enter")
        changed = figure.evaluate(DRAWING) != before
        control.press("Enter")  # pause
        return changed
    value = control.input_value()
    for key in ("Home", "End", "ArrowUp", "ArrowDown", "ArrowDown"):
        control.press(key)
        if figure.evaluate(DRAWING) != before:
            control.evaluate(RESET, value)
            return True
    return False


@pytest.fixture
def expected(site, name):
    return count_figures(site / f"{name}.html")


def test_every_control_changes_its_picture(browser, site, name, expected, request):
    if not expected:
        assert not name[0].isdigit(), "every chapter has a figure to play with"
        return
    page = request.getfixturevalue("page")
    address = page.url
    figures = page.locator(".mcopt-figure").all()
    assert len(figures) == expected
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    for number, figure in enumerate(figures, 1):
        assert figure.locator("input[type=range], select").count() > 0
        for control in figure.locator(CONTROLS).all():
            label = control.evaluate("c => c.labels[0]?.textContent ?? c.textContent")
            assert control.evaluate("c => c.tabIndex >= 0 && !c.disabled")
            assert redraws(figure, control), f"{label!r} does nothing in figure {number}"
    assert page.url == address  # the theme turns pages with the arrow keys


def test_the_book_has_at_least_25_figures(site):
    assert sum(map(count_figures, site.glob("*.html"))) >= 25
