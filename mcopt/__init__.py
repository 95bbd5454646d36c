"""Unconstrained minimization, written to be read. Start with :func:`minimize`."""

from importlib import import_module
from typing import Any

from . import methods, problems, search
from .driver import minimize
from .formulas import symbolic
from .methods import METHODS
from .objective import Objective
from .problem import Problem
from .result import Result
from .status import Halt, Status
from .tables import Table
from .trace import Step, Trace

__all__ = [
    "METHODS",
    "Halt",
    "Objective",
    "Problem",
    "Result",
    "Status",
    "Step",
    "Table",
    "Trace",
    "methods",
    "minimize",
    "problems",
    "search",
    "symbolic",
]


def __getattr__(name: str) -> Any:
    """Load the parts that need matplotlib or Jupyter only when they are asked for."""
    if name in ("check", "figures"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module 'mcopt' has no attribute {name!r}")
