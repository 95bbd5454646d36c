import base64
import json
import re

import numpy as np
import pytest

from mcopt.figures import Dropdown, Point, Slider, Steps, interactive, plane, plot, still

WINDOW = ((-2, 2), (-2, 2))


def circles(drawn=None):
    def draw(radius, colour):
        if drawn is not None:
            drawn.append(radius)
        return plane(WINDOW).contours(lambda x: x @ x).circle((0, 0), radius, colour=colour)

    return interactive(
        draw,
        radius=Slider("Radius", [0.5, 1.0, 1.5], value=1),
        colour=Dropdown("Colour", {"Cold": "blue", "Hot": "red"}),
        caption="Try f*.",
        alt="A circle.",
    )


def shown(make, monkeypatch, book):
    outputs = []
    monkeypatch.setenv("MCOPT_BOOK", book)
    monkeypatch.setattr("IPython.display.display", lambda bundle, raw: outputs.append(bundle))
    make()._ipython_display_()
    return outputs


def test_a_page_holds_every_setting_and_shared_layers_once():
    data = json.loads(re.search(r"json\">(.*)</script>", circles().html())[1])
    assert len(data["frames"]) == 6
    assert len(data["layers"]) == 2 + 6  # The axes, the contours and six circles.
    assert data["spec"]["settings"] == [1, 0]


def test_the_book_gets_html_without_the_viewer(monkeypatch):
    (bundle,) = shown(circles, monkeypatch, "html")
    assert bundle["text/html"].startswith('<figure class="mcopt-figure')
    assert bundle["text/html"].count("<script") == 1


def test_print_gets_a_picture_and_its_caption(monkeypatch):
    picture, caption = shown(circles, monkeypatch, "latex")
    assert base64.b64decode(picture["image/png"]).startswith(b"\x89PNG")
    assert caption == {"text/markdown": r"*Try f\*\.*"}


def test_a_notebook_gets_a_widget_and_a_preview_for_one_drawing(monkeypatch):
    drawn = []
    (bundle,) = shown(lambda: circles(drawn), monkeypatch, "")
    assert {"application/vnd.jupyter.widget-view+json", "image/png"} <= bundle.keys()
    assert drawn == [1.0]


def test_the_widget_redraws_when_asked():
    widget = circles().widget()
    widget.settings = [0, 1]
    assert widget.reply["frame"][0][-1]["colour"] == "red"


def test_an_error_in_one_setting_surfaces_in_page_and_widget():
    figure = interactive(
        lambda n: plot("x", "y").hline(1 / n), n=Slider("n", [1, 0]), caption="", alt=""
    )
    with pytest.raises(ZeroDivisionError, match="drawn for {'n': 0}"):
        figure.html()
    widget = figure.widget()
    with pytest.raises(ZeroDivisionError):
        widget.settings = [1]
    assert widget.reply["error"].startswith("ZeroDivisionError")
    widget.settings = [0]
    assert "error" not in widget.reply


def test_an_error_in_one_setting_stops_the_book_at_the_cell(monkeypatch):
    monkeypatch.setenv("MCOPT_BOOK", "html")
    with pytest.raises(ZeroDivisionError):
        interactive(
            lambda n: plot("x", "y").hline(1 / n), n=Slider("n", [1, 0]), caption="", alt=""
        )


def test_a_picture_shows_the_chosen_step_and_start():
    def draw(start):
        scene = plane(WINDOW).path([start / 2**k for k in range(6)])
        for k in range(6):
            scene.at(k).text((0, 0), f"step {k}")
        return scene

    figure = interactive(draw, start=Point("Start", [(1, 1)]), k=Steps(), caption="", alt="")
    (axes,) = figure.matplotlib(start=(2, -2), k=2).axes
    assert axes.lines[0].get_xydata().tolist() == [[2000, 0], [1500, 500], [1250, 750]]
    assert [text.get_text() for text in axes.texts] == ["step 2"]


def test_dollar_signs_are_not_read_as_tex(tmp_path):
    words = r"$\nonsense$"
    scene = plot(words, words, title=words).history([1, 2], label=words, text=words).readout(words)
    still(scene, caption=words, alt=words).save(tmp_path / "figure.png")
    assert (tmp_path / "figure.png").read_bytes().startswith(b"\x89PNG")


def test_settings_are_found_by_value_or_name():
    assert Slider("c", np.linspace(0, 1, 11), value=0.3).initial == 3
    assert Slider("c", [0, 1e-20, 1e-16], value=1e-16).initial == 2
    assert Dropdown("f", {"sine": np.sin, "cosine": np.cos}, value="cosine").initial == 1
    with pytest.raises(ValueError, match="no value 7"):
        circles().html(radius=7)
    with pytest.raises(ValueError, match="No control is named 'size'"):
        circles().html(size=1)
