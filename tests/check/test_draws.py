import hashlib
from collections import Counter

import numpy as np
import pytest

from mcopt.check import Draw


def test_the_stream_is_the_documented_hash():
    draw = Draw("ada", "zigzag-rate", "hw1")
    for count in (1, 2, 3):
        text = f'["ada", "zigzag-rate", "hw1", {count}]'
        expected = int(hashlib.sha256(text.encode()).hexdigest(), 16) % 1000
        assert draw.integer(0, 999) == expected


def test_every_method_returns_what_it_always_has():
    """Students' worked notebooks rely on these numbers. Never change them to make this pass."""
    draw = Draw("0042", "pinned")
    drawn = [
        draw.integer(-9, 9, nonzero=True),
        draw.decimal(0, 5, 2),
        draw.sign(),
        draw.choice("abcdef"),
        draw.sample(range(9), 3),
        draw.vector(3).tolist(),
        draw.symmetric(2).tolist(),
        draw.positive_definite(2).tolist(),
        draw.rotation().tolist(),
    ]
    assert drawn == [
        5,
        1.41,
        1,
        "d",
        [3, 4, 6],
        [-3.0, -3.0, 5.0],
        [[3.0, 2.0], [2.0, -2.0]],
        [[3.0, -1.0], [-1.0, 5.0]],
        [[0.6, 0.8], [-0.8, 0.6]],
    ]


def test_id_exercise_and_assignment_all_matter_but_typing_does_not():
    keys = [("1", "a", ""), ("01", "a", ""), ("1", "b", ""), ("1", "a", "hw"), ("1a", "", "")]
    assert len({Draw(*key).integer(0, 10**9) for key in keys}) == len(keys)
    for typed, clean in [(" ADA\n", "ada"), (123, "123"), ("e\u0301", "É")]:
        assert Draw(typed).integer(0, 10**9) == Draw(clean).integer(0, 10**9)


def test_draws_cover_their_range_evenly():
    counts = Counter(Draw(id).integer(-2, 2, nonzero=True) for id in range(2000))
    assert sorted(counts) == [-2, -1, 1, 2] and min(counts.values()) > 430


def test_matrices_are_what_they_claim():
    for id in range(100):
        A, Q = Draw(id).positive_definite(4), Draw(id).rotation()
        assert (A == A.T).all() and np.linalg.eigvalsh(A)[0] > 0.999
        assert np.allclose(Q @ Q.T, np.eye(2)) and np.linalg.det(Q) > 0


def test_an_empty_range_is_an_error():
    with pytest.raises(ValueError, match="empty"):
        Draw().integer(3, 2)
