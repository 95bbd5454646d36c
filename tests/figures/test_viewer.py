"""The viewer on a static page, opened from disk."""

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from mcopt.figures import Dropdown, Point, Slider, Steps, interactive, plane, plot

pytestmark = pytest.mark.browser


def draw(rate, shape, start):
    xs = [start * rate**k for k in range(6)]
    left = plane(((-2, 2), (-1, 1))).regions(lambda x: int(x[0] > 1), ["near", "far"], n=4)
    left.contours(lambda x: x @ x).circle((0, 0), 0.5, colour="red").path(xs, label="run")
    left.points((0, 0), shape, text="x*").arrow((0, 0), start).readout({"rate": rate})
    for k, x in enumerate(xs):
        left.at(k).readout({"x": x})
    return left, plot("k", "error", ylog=True).history(np.linalg.norm(xs, axis=1)).band(1, 2)


FIGURE = interactive(
    draw,
    rate=Slider("Rate", [0.25, 0.5, 0.75], value=0.5),
    shape=Dropdown("Marker", ["star", "cross"]),
    start=Point("Start", [(1, 0.5), (-1, -0.5), (-1, 0.5)]),
    step=Steps(),
    caption="Change the rate.",
    alt="A run beside its errors.",
)


@pytest.fixture
def visit(browser, tmp_path):
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))

    def open_figure(figure=FIGURE, width=900):
        figure.save(tmp_path / "figure.html")
        page.set_viewport_size({"width": width, "height": 900})
        page.goto((tmp_path / "figure.html").as_uri())
        return page

    yield open_figure
    page.close()
    assert not errors


def test_every_control_works_by_keyboard(visit):
    page = visit()
    pictures = [page.inner_html(".mcopt-canvas")]
    for key in ["ArrowRight", "ArrowDown", "ArrowDown", "ArrowLeft"]:
        page.keyboard.press("Tab")
        page.keyboard.press(key)
        pictures.append(page.inner_html(".mcopt-canvas"))
    assert len(set(pictures)) == 5
    expect(page.locator(".mcopt-readouts")).to_have_text("rate = 0.75x = (−0.316, −0.158)")


def test_a_click_picks_the_nearest_start(visit):
    page = visit()
    page.get_by_label("Step").fill("0")
    page.locator(".mcopt-target").click(position={"x": 20, "y": 20})
    expect(page.locator(".mcopt-readouts")).to_contain_text("x = (−1, 0.5)")


def test_play_runs_from_the_start_to_the_end(visit):
    page = visit()
    page.clock.install()
    page.get_by_role("button", name="Play").click()
    expect(page.get_by_label("Step")).not_to_have_value("5")
    page.clock.run_for(10_000)
    expect(page.get_by_label("Step")).to_have_value("5")
    expect(page.get_by_role("button")).to_have_text("Play")


@pytest.mark.parametrize(("width", "stacked"), [(900, False), (400, True)])
def test_circles_are_round_and_panels_stack_on_a_phone(visit, width, stacked):
    page = visit(width=width)
    circle = page.locator("path[style*='red']").evaluate(
        "e => [e.getBBox().width, e.getBBox().height]"
    )
    assert circle[0] == pytest.approx(circle[1], rel=0.01)
    first, second = (
        panel.bounding_box()
        for panel in page.locator(".mcopt-canvas > g > .mcopt-rule:last-of-type").all()
    )
    assert (second["y"] > first["y"] + first["height"]) == stacked
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing(visit, theme):
    page = visit()
    page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    page.add_style_tag(content="[data-theme=dark] { background: #121212 }")
    assert Axe().run(page, context=".mcopt-figure").response["violations"] == []


def test_text_stays_text(visit):
    words = "</script><!-- <i>a & b</i> \"'"

    def draw(choice):
        return (
            plot(words, words, title=words).history([1, 2], label=words, text=words).readout(words)
        )

    page = visit(interactive(draw, choice=Dropdown(words, [words]), caption=words, alt=words))
    assert page.locator("i").count() == 0
    assert page.get_by_role("img").get_attribute("aria-label") == words
    for part in [
        "label",
        "option",
        "figcaption",
        ".mcopt-legend",
        ".mcopt-note",
        ".mcopt-readouts",
    ]:
        assert page.text_content(part) == words
