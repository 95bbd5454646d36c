"""The algorithms: one file for each chapter, one generator for each method."""

from collections.abc import Callable, Iterator

from ..trace import Step
from .conjugate import fletcher_reeves, polak_ribiere
from .curvilinear import auslender, more_sorensen
from .difference_newton import goldstein_price
from .direct import grid_search, powell, random_search, univariate
from .hebden_algorithm import hebden
from .modified import (
    fiacco_mccormick,
    gershgorin,
    gill_murray,
    greenstadt,
    marquardt,
    matthews_davies,
)
from .negative_curvature import mccormick_b, mccormick_c, mccormick_d, mccormick_e
from .newtonian import damped_newton, newton
from .quasi_newton import bfgs, lbfgs
from .secant import dfp, one_step_bfgs
from .simplices import nelder_mead, simplex
from .steepest import steepest_descent
from .trust_regions import dogleg, gqt
from .tuned_trust_region import trust_region

Method = Callable[..., Iterator[Step]]

#: Every method's generator, by name.
METHODS: dict[str, Method] = {
    "random-search": random_search,
    "grid-search": grid_search,
    "univariate": univariate,
    "simplex": simplex,
    "nelder-mead": nelder_mead,
    "powell": powell,
    "steepest-descent": steepest_descent,
    "fletcher-reeves": fletcher_reeves,
    "polak-ribiere": polak_ribiere,
    "newton": newton,
    "damped-newton": damped_newton,
    "marquardt": marquardt,
    "gershgorin": gershgorin,
    "greenstadt": greenstadt,
    "matthews-davies": matthews_davies,
    "gill-murray": gill_murray,
    "fiacco-mccormick": fiacco_mccormick,
    "bfgs": bfgs,
    "dfp": dfp,
    "one-step-bfgs": one_step_bfgs,
    "lbfgs": lbfgs,
    "goldstein-price": goldstein_price,
    "dogleg": dogleg,
    "gqt": gqt,
    "hebden": hebden,
    "trust-region": trust_region,
    "mccormick-b": mccormick_b,
    "mccormick-c": mccormick_c,
    "mccormick-d": mccormick_d,
    "mccormick-e": mccormick_e,
    "auslender": auslender,
    "more-sorensen": more_sorensen,
}

#: The methods that use no derivatives.
VALUES_ONLY = {"random-search", "grid-search", "univariate", "simplex", "nelder-mead", "powell"}

#: The methods that store no n-by-n matrix.
MATRIX_FREE = {
    "random-search",
    "univariate",
    "steepest-descent",
    "fletcher-reeves",
    "polak-ribiere",
    "one-step-bfgs",
    "lbfgs",
}
