import numpy as np
import pytest

from mcopt.figures.geometry import SIDE, Axis, number, pack, thin, to_units, unpack


def test_ticks_stand_where_their_labels_say():
    rng = np.random.default_rng(0)
    for _ in range(200):
        low = rng.normal() * 10 ** rng.uniform(-2, 3)
        high = low + 10 ** rng.uniform(-2, 3)
        ticks = Axis(low, high).ticks()
        assert 2 <= len(ticks) <= 8
        for place, label in ticks:
            value = float(label.replace("−", "-"))
            assert abs(place - SIDE * (value - low) / (high - low)) <= 0.5


def test_logarithmic_ticks():
    assert Axis(1e-8, 1, log=True).ticks() == list(
        zip(range(0, 2001, 500), ["10⁻⁸", "10⁻⁶", "10⁻⁴", "10⁻²", "10⁰"], strict=True)
    )
    assert [label for _, label in Axis(1, 32, log=True).ticks()] == ["1", "2", "5", "10", "20"]


@pytest.mark.parametrize("limits", [(1, 1), (2, 1), (0, np.inf), (0, 1, True)])
def test_impossible_axes_are_refused(limits):
    with pytest.raises(ValueError, match="limits"):
        Axis(*limits)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("values", [[], [3.0], [np.nan, np.inf], [1e-300, 1e300], [5e17, 5e17]])
def test_an_axis_fits_any_data(values, log):
    axis = Axis.around(np.array(values), log)
    assert all(axis.low < value < axis.high for value in values if np.isfinite(value))
    assert axis.ticks()


def test_a_distant_point_keeps_its_direction():
    far = to_units(np.array([[3e200, -1e200]]), Axis(-1, 1), Axis(-1, 1))[0] - SIDE / 2
    assert np.abs(far).max() < 1e7
    assert far[0] / far[1] == pytest.approx(-3)


def test_packing_does_not_accumulate_rounding():
    line = np.random.default_rng(0).uniform(-50, 2050, (500, 2))
    assert np.abs(unpack(pack(line)) - line).max() <= 0.5


def test_a_thinned_circle_is_within_half_a_pixel():
    angle = np.linspace(0, 2 * np.pi, 2000)
    kept = thin(800 * np.column_stack([np.cos(angle), np.sin(angle)]))
    assert len(kept) < 100
    assert np.linalg.norm((kept[1:] + kept[:-1]) / 2, axis=1).min() > 798


def test_numbers_read_well():
    values = [-0.0, 0.99999, 1e6, -np.inf, np.nan]
    assert list(map(number, values)) == ["0", "1", "1×10⁶", "−∞", "NaN"]
