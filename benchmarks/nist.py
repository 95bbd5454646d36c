"""NIST's nonlinear regression problems (Statistical Reference Datasets), as sums of squares."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import sympy
from scipy import optimize

import mcopt

#: A fit is right when every parameter has this many of the certified digits.
DIGITS = 4

SOLVERS = {
    "trust-region": lambda p: mcopt.minimize(p, method="trust-region"),
    "scipy trust-exact": lambda p: optimize.minimize(
        p.fun, p.x0, method="trust-exact", jac=p.jac, hess=p.hess
    ),
    "scipy trust-exact, gtol=1e-14": lambda p: optimize.minimize(
        p.fun, p.x0, (), "trust-exact", p.jac, p.hess, options={"gtol": 1e-14, "maxiter": 5000}
    ),
}


@dataclass(frozen=True)
class Fit:
    """One data set from one of its two starts."""

    problem: mcopt.Problem
    certified: np.ndarray

    def is_solved_by(self, solver) -> bool:
        try:
            x = solver(self.problem).x
        except (ValueError, np.linalg.LinAlgError):  # SciPy raises these after an overflow
            return False
        return bool(np.all(np.abs(x - self.certified) <= 10.0**-DIGITS * np.abs(self.certified)))


def read(path: Path) -> list[Fit]:
    """The two fits in one of NIST's .dat files, with exact derivatives of the model it states."""
    text = path.read_text()
    rows = re.findall(r"^\s*b\d+\s*=\s*(\S+)\s+(\S+)\s+(\S+)", text, re.MULTILINE)
    *starts, certified = np.array(rows, dtype=float).T
    names, *lines = text.rsplit("Data:", 1)[1].strip().splitlines()
    columns = np.loadtxt(lines).T
    model = re.search(r"^\s*(y|log\[y\])\s*=(.*?)\+\s*e\s*$", text, re.MULTILINE | re.DOTALL)
    formula = " ".join(f"{model[2]} - {model[1]}".split()).replace("arctan", "atan")
    residual = sympy.sympify(formula.replace("[", "(").replace("]", ")"))
    b = sympy.symbols(f"b1:{len(certified) + 1}")

    def on_data(expressions):
        function = sympy.lambdify([b, sympy.symbols(names.split())], expressions, cse=True)
        return lambda x: np.array(np.broadcast_arrays(*function(x, columns), columns[0])[:-1])

    r = on_data([residual])
    first = on_data([residual.diff(u) for u in b])
    second = on_data([residual.diff(u, v) for u in b for v in b])

    def fun(x):
        return np.sum(r(x) ** 2)

    def jac(x):
        return 2 * first(x) @ r(x)[0]

    def hess(x):
        J = first(x)
        return 2 * (J @ J.T + (second(x) @ r(x)[0]).reshape(len(b), len(b)))

    return [
        Fit(mcopt.Problem(fun, jac, hess, x0, f"{path.stem} {k}"), certified)
        for k, x0 in enumerate(starts, 1)
    ]


def measure(folder: Path) -> dict:
    """The number of fits, and the names of those that each solver misses."""
    fits = [fit for path in sorted(folder.glob("*.dat")) for fit in read(path)]
    missed = {
        name: [fit.problem.name for fit in fits if not fit.is_solved_by(solver)]
        for name, solver in SOLVERS.items()
    }
    return {"fits": len(fits), "missed": missed}
