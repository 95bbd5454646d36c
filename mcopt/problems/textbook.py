"""The examples in chapter 6 of Edgar, Himmelblau and Lasdon (6.2 and 6.5 are Rosenbrock's)."""

from dataclasses import replace

import numpy as np

from ..problem import Problem
from .classic import quadratic

#: 2 x1² + x2² − 3.
example_6_1 = replace(
    quadratic([[4, 0], [0, 2]], constant=-3), name="Example 6.1", window=((-1.5, 1.5), (-1, 1.4))
)

#: 4 x1² + x2² − 2 x1 x2.
example_6_3 = replace(
    quadratic([[8, -2], [-2, 2]]), name="Example 6.3", window=((-1.5, 1.5), (-1.4, 1.4))
)

#: (x1 − 2)⁴ + (x1 − 2)² x2² + (x2 + 1)².
example_6_4 = Problem(
    lambda x: (x[0] - 2) ** 4 + (x[0] - 2) ** 2 * x[1] ** 2 + (x[1] + 1) ** 2,
    lambda x: np.array(
        [
            4 * (x[0] - 2) ** 3 + 2 * (x[0] - 2) * x[1] ** 2,
            2 * (x[0] - 2) ** 2 * x[1] + 2 * (x[1] + 1),
        ]
    ),
    lambda x: np.array(
        [
            [12 * (x[0] - 2) ** 2 + 2 * x[1] ** 2, 4 * (x[0] - 2) * x[1]],
            [4 * (x[0] - 2) * x[1], 2 * (x[0] - 2) ** 2 + 2],
        ]
    ),
    x0=(1, 1),
    name="Example 6.4",
    minimizers=[(2, -1)],
    window=((-0.2, 3.6), (-1.8, 1.4)),
)

#: x1⁴ − 2 x1² x2 + x2² + x1² − 2 x1 + 5.
example_6_6 = Problem(
    lambda x: (x[0] ** 2 - x[1]) ** 2 + (x[0] - 1) ** 2 + 4,
    lambda x: np.array([4 * x[0] * (x[0] ** 2 - x[1]) + 2 * (x[0] - 1), 2 * (x[1] - x[0] ** 2)]),
    lambda x: np.array([[12 * x[0] ** 2 - 4 * x[1] + 2, -4 * x[0]], [-4 * x[0], 2]]),
    x0=(1, 2),
    name="Example 6.6",
    minimizers=[(1, 1)],
    window=((0.1, 2.1), (0.5, 2.3)),
)
