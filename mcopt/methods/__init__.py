"""The algorithms: one file for each chapter, one generator for each method."""

from collections.abc import Callable, Iterator
from importlib import import_module

from ..trace import Step

Method = Callable[..., Iterator[Step]]

_FILES = {
    "direct": "random-search grid-search univariate powell",
    "simplices": "simplex nelder-mead",
    "steepest": "steepest-descent",
    "conjugate": "fletcher-reeves polak-ribiere",
    "newtonian": "newton damped-newton",
    "modified": "marquardt gershgorin greenstadt matthews-davies gill-murray fiacco-mccormick",
    "secant": "dfp one-step-bfgs",
    "quasi_newton": "bfgs lbfgs",
    "difference_newton": "goldstein-price",
    "trust_regions": "dogleg gqt",
    "hebden_algorithm": "hebden",
    "tuned_trust_region": "trust-region",
    "negative_curvature": "mccormick-b mccormick-c mccormick-d mccormick-e",
    "curvilinear": "auslender more-sorensen",
}

#: Every method's generator, by name.
METHODS: dict[str, Method] = {}
for _file, _names in _FILES.items():
    for _name in _names.split():
        try:
            _method = getattr(import_module(f".{_file}", __name__), _name.replace("-", "_"))
        except Exception:  # noqa: S112
            continue
        METHODS[_name] = globals()[_name.replace("-", "_")] = _method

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
