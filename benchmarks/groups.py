"""A quicker evaluator for S2MPJ's problems, whose own builds sparse matrices for every term."""

import sys
from importlib import import_module
from pathlib import Path

import numpy as np
from optiprofiler.problem_libs import s2mpj

sys.path.append(str(Path(s2mpj.__file__).parent / "src"))


class GroupSum:
    """½ xᵀQx + Σ group(aᵀx − b + Σ weight · element(x)) / scale, with dense derivatives.

    The data, the element and group functions and their derivatives are all S2MPJ's.
    """

    def __init__(self, name: str):
        self.source = p = getattr(import_module(f"python_problems.{name}"), name)()
        p.getglobs()
        self.x0 = p.x0.ravel()
        self.n = n = self.x0.size
        self.Q = p.H.toarray() if hasattr(p, "H") else np.zeros((n, n))
        self.A = p.A.toarray() if hasattr(p, "A") else np.zeros((0, n))
        self.groups = [self._group(int(i)) for i in p.objgrps]

    def _group(self, i):
        p = self.source

        def entry(name, default):
            values = getattr(p, name, [])
            return default if i >= len(values) or values[i] is None else values[i]

        a = np.zeros(self.n)
        if i < len(self.A):
            a[: self.A.shape[1]] = self.A[i]
        numbers = entry("grelt", [])
        elements = [
            (getattr(p, p.elftype[e]), e, np.array(list(p.elvar[e]), dtype=int), weight)
            for e, weight in zip(numbers, entry("grelw", np.ones(len(numbers))), strict=False)
        ]
        b, scale = np.ravel(entry("gconst", 0.0))[0], np.ravel(entry("gscale", 1.0))[0]
        outer = getattr(p, entry("grftype", "TRIVIAL"), None)
        return i, a, b, elements, outer, scale if abs(scale) > 1e-15 else 1.0

    def _derivative(self, x, order):
        p, column = self.source, x.reshape(-1, 1)
        total = [x @ self.Q @ x / 2, self.Q @ x, self.Q.copy()][order]
        for i, a, b, elements, outer, scale in self.groups:
            u, du, ddu = a @ x - b, a.copy(), np.zeros((self.n, self.n)) if order == 2 else None
            for element, e, variables, weight in elements:
                parts = element(p, order + 1, column[variables], e)
                u += weight * np.ravel(parts[0] if order else parts)[0]
                if order >= 1:
                    np.add.at(du, variables, weight * np.ravel(parts[1]))
                if order == 2:
                    np.add.at(ddu, (variables[:, None], variables), weight * parts[2])
            if order == 0:
                total += (outer(p, 1, u, i) if outer else u) / scale
                continue
            _, slope, *bend = outer(p, order + 1, u, i) if outer else (u, 1.0, 0.0)
            total += (
                slope * du if order == 1 else bend[0] * np.outer(du, du) + slope * ddu
            ) / scale
        return total

    def fun(self, x):
        return np.ravel(self._derivative(x, 0))[0]

    def grad(self, x):
        return self._derivative(x, 1)

    def hess(self, x):
        return self._derivative(x, 2)
