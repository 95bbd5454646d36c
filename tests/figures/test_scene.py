import numpy as np
import pytest

from mcopt.figures import plane, plot
from mcopt.figures.geometry import SIDE, unpack
from mcopt.figures.layers import last_step, to_frame

UNIT = ((0, 1), (0, 1))


def layers(scene):
    return to_frame(scene)[0][1:]


def lines(scene):
    return [(unpack(line) / SIDE).tolist() for line in layers(scene)[0]["lines"]]


def test_an_ellipse_satisfies_its_equation():
    A = np.array([[5.0, 2.0], [2.0, 1.0]])
    p = plane(UNIT).ellipse((1, 2), A, radius=3).marks[0].points - (1, 2)
    assert np.einsum("ki,ij,kj->k", p, A, p) == pytest.approx(9)


def test_nan_leaves_a_gap_and_later_steps_keep_their_numbers():
    x, y = [0, 0.25, 0.5, 0.75, 1], [0, 1, np.nan, 1, 0]
    assert lines(plane(UNIT).curve(x, y)) == [[[0, 0], [0.25, 1]], [[0.75, 1], [1, 0]]]
    (path,) = layers(plot("k", "e").history([np.nan, 3, 2, np.nan, 1]))
    assert (path["first"], path["last"]) == ([1, 4], 4)


def test_an_arrows_text_lies_beyond_its_tip():
    scene = plane(UNIT).arrow((1, 1), (0, 0), text="s").arrow((0, 0), (0, 1), text="d")
    assert [layer["side"] for layer in layers(scene)] == ["sw", "n"]


def test_readouts_tell_numbers_from_words():
    (layer,) = layers(plane(UNIT).readout({"t": 1 / 3, "verdict": "too long"}))
    assert ["".join(item) for item in layer["items"]] == ["t = 0.333", "verdict: too long"]


def test_a_zero_error_drops_off_the_bottom_of_a_log_plot():
    ((_, middle, end),) = lines(plot("k", "e", y=(1e-4, 1), ylog=True).history([1, 0.01, 0]))
    assert middle[1] == 0.5
    assert end[1] < 0


def test_stairs_are_continuous_from_the_right():
    (line,) = lines(plane(UNIT).stairs([0, 0.5], [0.25, 0.75]))
    assert line[:3] == [[0, 0.25], [0.5, 0.25], [0.5, 0.75]]
    assert line[3][0] >= 1 and line[3][1] == 0.75


def test_regions_are_sampled_from_the_bottom_row_up():
    scene = plane(UNIT).regions(lambda x: int(x[0] > 0.5 and x[1] < 0.5), ["rest", "corner"], n=2)
    assert [layer["runs"] for layer in layers(scene)] == [[0, 1, 1, 2], [1, 1]]


def test_views_time_their_own_marks_only():
    scene = plane(UNIT)
    scene.at(7).points((0, 0))
    scene.since(2).points((0, 0))
    scene.path(np.zeros((4, 2)))
    timing = [(layer.get("since"), layer.get("until")) for layer in layers(scene)]
    assert timing == [(7, 7), (2, None), (None, None)]
    assert last_step(to_frame(scene)) == 7


def test_curves_take_colours_that_are_still_free():
    scene = plane(UNIT).graph(np.sin, colour="orange").graph(np.cos).graph(np.tan)
    assert [layer["colour"] for layer in layers(scene)] == ["orange", "blue", "green"]


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: plane((0, 1)), "A window is"),
        (lambda: plane(UNIT).points((0, 0), color="red"), "Unknown style 'color'"),
        (lambda: plane(UNIT).points((0, 0), colour="mauve"), "Unknown colour"),
        (lambda: plane(UNIT).points((0, 0), "blob"), "Unknown marker"),
        (lambda: plane(UNIT).text((0, 0), "a", side="up"), "Unknown side"),
        (lambda: plane(UNIT).path(np.zeros((2, 4))), "two coordinates"),
        (lambda: plane(UNIT).ellipse((0, 0), np.diag([1, -1])), "positive definite"),
        (lambda: plot("x", "y").contours(sum), "fixed limits"),
        (lambda: plot("x", "y").graph(abs), "needs an interval"),
        (lambda: to_frame(None), "from a scene"),
    ],
)
def test_mistakes_are_named(mistake, words):
    with pytest.raises((ValueError, TypeError), match=words):
        mistake()
