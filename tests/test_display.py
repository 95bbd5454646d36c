import numpy as np
import pytest

import mcopt


def halve(x):
    """Halve a number.

    This second paragraph is <b>detail</b>.
    """
    return x / 2


def test_a_listing_keeps_the_code_and_the_first_paragraph():
    assert str(mcopt.listing(halve)) == 'def halve(x):\n    """Halve a number."""\n    return x / 2'


def test_markup_in_a_listing_stays_text():
    page = mcopt.listing(halve, docstring=True)._repr_html_()
    assert "&lt;b&gt;detail" in page


def test_listing_an_unknown_method_names_the_choices():
    with pytest.raises(ValueError, match="steepest-descent"):
        mcopt.listing("steepest")


def test_a_table_formats_each_kind_of_value():
    rows = [["a|b", np.int64(-3), np.array([-0.5, 1e-9]), np.True_], [None, 10, 2.0, False]]
    assert str(mcopt.table("wxyz", rows, ".2g")).splitlines()[1:] == [
        "| :-- | --: | --: | --: |",
        r"| a\|b | −3 | (−0.5, 1e-09) | yes |",
        "|  | 10 | 2 | no |",
    ]


def test_a_ragged_table_is_refused():
    with pytest.raises(ValueError, match="2 columns"):
        mcopt.table(["a", "b"], [[1]])
