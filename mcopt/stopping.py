"""When to stop."""

from dataclasses import dataclass

import numpy as np

from .arrays import EPS, Vector
from .blas import norm, peak
from .objective import Objective
from .trace import Step


@dataclass(frozen=True)
class Tolerances:
    """Simultaneous tests on f, x and g (Edgar, Himmelblau and Lasdon, equations 6.20 to 6.22).

    A tolerance of ``None`` switches its test off.
    """

    ftol: float | None = 1e-12
    xtol: float | None = 1e-8
    gtol: float | None = 1e-6

    def are_met(self, old: Step, new: Step, g: Vector) -> bool:
        """Whether the step from ``old`` to ``new``, where the gradient is ``g``, ends the run."""
        return (
            (self.gtol is None or peak(g) <= self.gtol)
            and (self.ftol is None or abs(new.fun - old.fun) <= self.ftol * (1 + abs(old.fun)))
            and (self.xtol is None or bool(norm(new.x - old.x) <= self.xtol * (1 + norm(old.x))))
        )

    def are_met_by_size(self, old: Step, new: Step) -> bool:
        """The tests for a method without derivatives: its size, and the spread of its values."""
        spread = new.details.get("spread", abs(new.fun - old.fun))
        is_flat = self.ftol is None or spread <= self.ftol * (1 + abs(new.fun))
        if self.xtol is None:  # a step that stays put says nothing about how flat f is
            return is_flat and ("spread" in new.details or new.fun != old.fun)
        return is_flat and bool(new.size <= self.xtol * (1 + norm(new.x)))


class Patience:
    """Notices a run that has stalled: its steps are lost in rounding and set no new record."""

    def __init__(self, limit: int = 10) -> None:
        self.limit = limit
        self._idle = 0
        self._least_value = self._least_gradient = np.inf

    def is_exhausted(self, f: Objective, old: Step, new: Step, g: Vector) -> bool:
        """Take note of a step, and say whether too many in a row have been idle."""

        def moved(fraction: float) -> bool:
            return bool((np.abs(new.x - old.x) > fraction * np.abs(old.x)).any())

        fall = self._least_value - new.fun
        if fall > f.noise(new.fun):  # a gradient is a record only on its own level
            self._least_value, self._least_gradient = new.fun, np.inf
            is_idle = fall < 1e-4 * abs(new.fun) and not moved(10 * EPS)
        else:
            is_tiny = abs(new.fun - old.fun) <= f.blur(new.fun) or not moved(1e-13)
            is_idle = is_tiny and (peak(g) >= self._least_gradient or not moved(f.eps))
            self._least_gradient = min(self._least_gradient, peak(g))
        self._idle = self._idle + 1 if is_idle else 0
        return self._idle >= self.limit
