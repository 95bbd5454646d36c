"""Reads the arguments of ``minimize``, and explains what is wrong with them."""

import inspect
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial, wraps
from numbers import Real
from typing import Any, Literal, get_args, get_origin

from .arrays import require_dense
from .methods import MATRIX_FREE, METHODS, VALUES_ONLY, Method
from .parameters import Allowed
from .search import SEARCHES, Search
from .stopping import Tolerances

#: Above this many variables the default gradient method is ``lbfgs``.
LARGE = 1000

_TOLERANCES = ("ftol", "xtol", "gtol")
_LIMITS = ("maxiter", "maxfev")

#: Advice on those of SciPy's names for which the nearest spelling would mislead.
_FROM_SCIPY = {
    ("method", "cg"): "Did you mean 'polak-ribiere'?",
    ("method", "newton-cg"): "Did you mean 'trust-region'?",
    ("option", "disp"): "Print the result instead.",
    ("option", "return-all"): "The iterates are in the result's trace.",
}


@dataclass(frozen=True)
class Plan:
    """A method with its keyword arguments, and the limits of its run."""

    method: Method
    keywords: dict[str, Any]
    values_only: bool
    named: dict[str, float]
    maxiter: float
    maxfev: float

    def tolerances(self, by_size: bool) -> Tolerances | None:
        """The caller's tolerances that apply to this kind of method, if there are any."""
        named = {k: v for k, v in self.named.items() if not (by_size and k == "gtol")}
        if not named:
            return None
        if "tol" in named:
            tol = named.pop("tol")
            named = dict.fromkeys(("xtol", "ftol") if by_size else ("gtol",), tol) | named
        return Tolerances(*(named.get(name) for name in _TOLERANCES))


def known(name: Any, choices: Collection[str], what: str) -> str:
    """``name`` as spelt in ``choices``, or an error that suggests the nearest choice."""
    spellings = {choice.lower().replace("_", "-"): choice for choice in choices}
    spelling = str(name).lower().replace("_", "-")
    if spelling in spellings:
        return spellings[spelling]
    nearest = get_close_matches(spelling, spellings, n=1, cutoff=0.5)
    hint = f"Did you mean {spellings[nearest[0]]!r}?" if nearest else ""
    opening = f"Unknown {what} {name!r}. {_FROM_SCIPY.get((what, spelling), hint)}".strip()
    raise ValueError(f"{opening} The choices are: {', '.join(choices)}.")


def make_plan(method: Any, options: Any, tol: Any, n: int, has_hess: bool) -> Plan:
    """Check the method and its options."""
    if not isinstance(options, Mapping | None):
        raise TypeError(f"options must be a dictionary, but it is {options!r:.80}")
    if isinstance(method, partial) and method.func in METHODS.values() and not method.args:
        method, options = method.func, {**method.keywords, **(options or {})}
    if method is None:
        method = "trust-region" if has_hess else "lbfgs" if n > LARGE else "bfgs"
    if not callable(method):
        method = METHODS[known(method, METHODS, "method")]
    name = next((name for name, generator in METHODS.items() if generator is method), None)
    if name and name not in MATRIX_FREE and not (name == "trust-region" and has_hess):
        require_dense(n)

    accepted, accepts_any = _keywords(method)
    choices = [*_LIMITS, *_TOLERANCES, *accepted]
    keywords = {
        key if accepts_any else known(key, choices, "option"): value
        for key, value in (options or {}).items()
    }
    numbers = {key: keywords.pop(key, None) for key in _LIMITS + _TOLERANCES} | {"tol": tol}
    named = {key: _number(key, value) for key, value in numbers.items() if value is not None}
    keywords = {key: _checked(key, value, accepted.get(key)) for key, value in keywords.items()}
    maxiter, maxfev = named.pop("maxiter", max(5000, 200 * n)), named.pop("maxfev", math.inf)
    if maxfev < 1:
        raise ValueError(f"maxfev must be at least 1, but it is {maxfev:g}")
    return Plan(method, keywords, name in VALUES_ONLY, named, maxiter, maxfev)


def adapt_callback(callback: Any) -> Callable[[Any], object]:
    """A function of a step, from either of SciPy's styles of callback."""
    if callback is None:
        return lambda step: None
    if not callable(callback):
        raise TypeError(f"callback must be a function, but it is {callback!r:.80}")
    try:
        wants_step = list(inspect.signature(callback).parameters) == ["intermediate_result"]
    except ValueError:  # some built-ins have no signature
        wants_step = False
    if wants_step:
        return lambda step: callback(intermediate_result=step)
    return lambda step: callback(step.x)


def _keywords(method: Method) -> tuple[dict[str, Any], bool]:
    """The annotated options that a generator takes after f and x, and whether it takes any name."""
    parameters = list(inspect.signature(method).parameters.values())[2:]
    accepts_any = any(p.kind is p.VAR_KEYWORD for p in parameters)
    return {p.name: p.annotation for p in parameters}, accepts_any


def _checked(name: str, value: Any, annotation: Any) -> Any:
    """The value of a method's option, if its annotation allows it."""
    if name == "line_search":
        return _line_search(value)
    if type(None) in get_args(annotation):
        return None if value is None else _checked(name, value, get_args(annotation)[0])
    if get_origin(annotation) is Literal:
        choices = {str(choice): choice for choice in get_args(annotation)}
        return choices[known(value, choices, name)]
    for allowed in getattr(annotation, "__metadata__", ()):
        if isinstance(allowed, Allowed):
            allowed.require(value, f"The option {name}")
    return value


def _line_search(rule: Any) -> Search:
    """The rule with this name, or the caller's own with its results checked."""
    if not callable(rule):
        return SEARCHES[known(rule, SEARCHES, "line search")]
    if rule in SEARCHES.values():
        return rule

    @wraps(rule)
    def checked(*args: Any, **kwargs: Any) -> Any:
        if (t := rule(*args, **kwargs)) is None or isinstance(t, tuple):
            raise TypeError(f"line_search must return the step size t, but returned {t!r:.80}")
        return t

    return checked


def _number(name: str, value: Any) -> float:
    if not isinstance(value, Real) or not float(value) >= 0:
        raise ValueError(f"{name} must be a number that is not negative, but it is {value!r}")
    return float(value)
