"""Test functions with exact derivatives, starts and known minimizers."""

from .classic import beale, quadratic, random_quadratic, rosenbrock, wood
from .control import rendezvous
from .papers import hebden_no_pivot, hebden_saddle, mccormick, rotated, scaled_rosenbrock
from .scalable import chained_rosenbrock, extended_rosenbrock
from .textbook import example_6_1, example_6_3, example_6_4, example_6_6

__all__ = [
    "beale",
    "chained_rosenbrock",
    "example_6_1",
    "example_6_3",
    "example_6_4",
    "example_6_6",
    "extended_rosenbrock",
    "hebden_no_pivot",
    "hebden_saddle",
    "mccormick",
    "quadratic",
    "random_quadratic",
    "rendezvous",
    "rosenbrock",
    "rotated",
    "scaled_rosenbrock",
    "wood",
]
