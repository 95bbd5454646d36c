"""Exact derivatives of a formula, through SymPy."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .arrays import Vector, as_vector
from .problem import Problem


def symbolic(formula: Any, x0: Any = None, variables: Sequence[Any] | None = None) -> Problem:
    """A problem with exact derivatives, from a string or a SymPy expression.

    Variables named ``x1, x2, ...`` are the coordinates with those numbers. Other names are taken
    in alphabetical order, unless ``variables`` lists them, as ``["y", "x"]`` or ``"y, x"``. ``^``
    means a power. SymPy evaluates the string as Python code, so pass only formulas that you trust.

    >>> f = symbolic("x1**2 + x1*x2**3")
    >>> f([1, 2]), f.jac([1, 2])
    (9.0, array([10., 12.]))
    """
    import sympy

    expression = _parse(formula)
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    given = {symbol.name: symbol for symbol in expression.free_symbols}
    names = _order(list(given), x0) if variables is None else [str(v) for v in variables]
    if unknown := sorted(set(given) - set(names)):
        raise ValueError(f"The formula uses {', '.join(unknown)}, which variables does not list")
    symbols = [sympy.Symbol(name, real=True) for name in names]
    expression = expression.subs({given[s.name]: s for s in symbols if s.name in given})

    def compiled(part: Any) -> Callable[[Vector], Any]:
        smooth = part.replace(sympy.DiracDelta, lambda *_: sympy.S.Zero)  # kinks have no value
        function = sympy.lambdify(symbols, smooth, ["scipy", "numpy"], cse=True)

        def call(x: Vector) -> Any:
            if len(x) != len(names):
                raise ValueError(
                    f"The formula has {len(names)} variables ({', '.join(names)}), "
                    f"but x0 or x has length {len(x)}"
                )
            return function(*x)

        return call

    gradient = sympy.Matrix([expression.diff(symbol) for symbol in symbols])
    fun, jac, hess = map(compiled, (expression, gradient, gradient.jacobian(symbols)))
    return Problem(
        fun,
        lambda x: np.ravel(jac(x)).astype(float),
        lambda x: np.asarray(hess(x), dtype=float),
        x0,
        name=str(formula),
    )


def _parse(formula: Any) -> Any:
    import sympy
    from sympy.core.function import AppliedUndef

    # A bare name is a variable, even one such as "gamma" or "S" that SymPy has a use for.
    bare = re.findall(r"\b[^\W\d]\w*\b(?!\s*\()", formula) if isinstance(formula, str) else []
    names = {name: sympy.Symbol(name) for name in bare if name != "pi"}
    try:
        expression = sympy.sympify(formula, locals=names)
    except (sympy.SympifyError, TypeError, AttributeError) as error:
        hint = "Write products with * and variables as x1, x2, ..."
        raise ValueError(f"Cannot read the formula {formula!r}. {hint}") from error
    if not isinstance(expression, sympy.Expr) or not expression.free_symbols:
        raise ValueError(f"The formula {formula!r} is not an expression with variables in it")
    if unknown := expression.atoms(AppliedUndef):
        raise ValueError(f"The formula calls an unknown function: {unknown.pop()}")
    return expression


def _order(names: list[str], x0: Any) -> list[str]:
    if all(re.fullmatch(r"x[1-9]\d*", name) for name in names):
        n = max(int(name[1:]) for name in names)
        n = n if x0 is None else max(n, as_vector(x0, "x0").size)
        return [f"x{i}" for i in range(1, n + 1)]
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda m: m[0].zfill(9), name))
