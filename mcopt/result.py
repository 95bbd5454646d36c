"""What a run returns."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .arrays import Vector
from .status import Status
from .tables import Table, Tabular
from .trace import Trace


@dataclass(frozen=True, eq=False, repr=False)
class Result(Tabular):
    """The outcome of :func:`mcopt.minimize`, with SciPy's names.

    ``x`` is the last point, with value ``fun`` and gradient ``jac`` (``None`` for a method that
    uses no derivatives). ``nit`` counts accepted steps. ``nfev``, ``njev`` and ``nhev`` count
    values, gradients and Hessians, and what finite differences spend is included. ``nfact``
    counts the method's own matrix factorizations. ``result["x"]`` works too.

    >>> import mcopt
    >>> result = mcopt.minimize(mcopt.problems.example_6_3, method="newton", tol=1e-8)
    >>> print(result.status, result.nit, result["nfact"])
    CONVERGED 1 1
    """

    x: Vector
    fun: float
    jac: Vector | None
    nit: int
    nfev: int
    njev: int
    nhev: int
    nfact: int
    status: Status
    message: str
    trace: Trace

    @property
    def success(self) -> bool:
        """Whether ``x`` passed for a local minimizer; ``message`` says what was checked."""
        return self.status in (Status.CONVERGED, Status.ROUNDING)

    def keys(self) -> list[str]:
        """The names of the fields."""
        return ["success", *self.__dataclass_fields__]

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __getitem__(self, name: str) -> Any:
        if name not in self.keys():
            raise KeyError(name)
        return getattr(self, name)

    def table(self) -> Table:
        """The summary that a notebook shows."""
        counts = ", ".join(f"{n} = {self[n]}" for n in ("nfev", "njev", "nhev", "nfact"))
        rows = [(name, self[name]) for name in ("message", "x", "fun", "nit")]
        header = ["success" if self.success else "failure", self.status.name]
        return Table(header, [*rows, ("cost", counts)], digits=8)
