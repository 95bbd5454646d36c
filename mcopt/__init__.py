"""Unconstrained minimization, written to be read. Start with :func:`minimize`."""

from importlib import import_module
from typing import Any

from . import methods, problems, search
from .diagnostics import check_derivatives, classify, convergence_order
from .display import table
from .driver import minimize
from .fitting import least_squares
from .formulas import symbolic
from .interop import as_scipy
from .listings import listing
from .methods import METHODS
from .objective import Objective
from .problem import Problem
from .restarts import perturb_and_restart
from .result import Result
from .status import Halt, Status
from .trace import Step, Trace

__all__ = [
    "METHODS",
    "Halt",
    "Objective",
    "Problem",
    "Result",
    "Status",
    "Step",
    "Trace",
    "as_scipy",
    "check_derivatives",
    "classify",
    "convergence_order",
    "least_squares",
    "listing",
    "methods",
    "minimize",
    "perturb_and_restart",
    "problems",
    "search",
    "symbolic",
    "table",
]


def __getattr__(name: str) -> Any:
    """Load the parts that are slow to import only when they are asked for."""
    if name in ("check", "figures"):
        return import_module(f".{name}", __name__)
    if name == "__version__":
        return import_module("importlib.metadata").version("mcopt")
    raise AttributeError(f"module 'mcopt' has no attribute {name!r}")
