from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from mcopt.figures.palette import CYCLE, NAMES, theme

TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
# Approximate maps of linear RGB to what is seen without the green or the red cones.
DEUTERANOPIA = [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]]
PROTANOPIA = [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]]


def linear(colour):
    rgb = np.array(to_rgb(colour))
    return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)


def luminance(colour):
    return TO_XYZ[1] @ linear(colour)


def cielab(rgb):
    x, y, z = np.cbrt(TO_XYZ @ np.clip(rgb, 0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("dark", [False, True])
def test_every_colour_has_the_contrast_that_wcag_asks_of_text(dark):
    colours = theme(dark)
    assert (luminance(colours["paper"]) < 0.5) == dark
    for name in NAMES:
        low, high = sorted([luminance(colours[name]), luminance(colours["paper"])])
        assert (high + 0.05) / (low + 0.05) >= 4.5, name


@pytest.mark.parametrize("dark", [False, True])
@pytest.mark.parametrize("vision", [np.eye(3), DEUTERANOPIA, PROTANOPIA])
def test_the_first_four_colours_stay_apart(vision, dark):
    seen = {name: cielab(vision @ linear(theme(dark)[name])) for name in CYCLE[:4]}
    for a, b in combinations(seen, 2):
        assert np.linalg.norm(seen[a] - seen[b]) > 20, (a, b)
