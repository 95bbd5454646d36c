"""One run of a method: take its steps, record them, and decide when and why it has ended."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from . import verdict
from .arrays import EPS, Vector
from .blas import dot, is_finite, peak
from .linalg.counting import Tally
from .linalg.definiteness import Kind
from .objective import Objective
from .options import Plan
from .result import Result
from .status import Halt, Status
from .stopping import Patience, Tolerances
from .trace import Step, Trace

#: The steps that a method gets in which to start leaving a saddle point.
CHANCES = 3

_DEFAULTS = Tolerances()
_NOT_A_MINIMUM = {"saddle": Status.SADDLE, "maximum": Status.MAXIMUM}
_CURVATURE_NOTES = {
    "minimum": "The Hessian is positive definite.",
    "degenerate": "The Hessian is nearly singular, so curvature cannot confirm a minimum.",
    None: "Curvature was not checked, as there is no Hessian.",
}


class Run:
    """The state of one call of ``minimize``. Every way of ending it raises a :class:`Halt`."""

    def __init__(self, f: Objective, plan: Plan, callback: Callable[[Step], object]) -> None:
        self.f, self.plan, self.callback = f, plan, callback
        self.trace, self.tally, self.patience = Trace(), Tally(), Patience()
        self.current, self.before = Step(f.x0), f.x0
        self.g: Vector | None = None
        self.by_size = plan.values_only
        self.named = plan.tolerances(self.by_size)
        self.chances = CHANCES
        self.saddle_gradient = math.inf
        self.trusted_gradient = 0.0
        #: The rounding error of f at the start; a smaller change in f proves nothing.
        self.noise = 0.0
        #: Whether the last step that changed f appreciably did so as its gradients promised.
        self.gradient_is_vouched_for = True

    def finish(self) -> Result:
        """Run the method to its end."""
        try:
            self._start()
            self._iterate()
        except Halt as halt:
            status, reason = halt.status, halt.reason
        if not self.trace:
            self.trace.append(self.current.x, self.current.fun, {})
        f, (x, fun) = self.f, (self.current.x.copy(), self.current.fun)
        message = f"{status.advice} {reason}".strip()
        counts = len(self.trace) - 1, f.nfev, f.njev, f.nhev, self.tally.count
        return Result(x, fun, self.g, *counts, status, message, self.trace)

    def _start(self) -> None:
        f, x = self.f, self.f.x0
        if not is_finite(x):
            raise Halt("x0 contains NaN or inf.", Status.NOT_FINITE)
        self.current = Step(x, fun=f(x))
        self.trace.append(x, self.current.fun, {})
        if not self.by_size:
            self.g = f.gradient(x)
            self.trusted_gradient = 1e-6 * peak(self.g)
            self.noise = 4 * EPS * abs(self.current.fun)
            only_gradient = self.named and self.named.xtol is None and self.named.ftol is None
            if (only_gradient and self._is_flat(self.g)) or not self.g.any():
                self._see_if_hessian_is_wanted()
                self._test(self.current, self.g)

    def _see_if_hessian_is_wanted(self) -> None:
        """Start the method with no values to spend: if it asks for a Hessian, so may the tests."""
        f = self.f
        if not f.hessian_at_hand:
            maxfev, f.maxfev = f.maxfev, f.nfev
            with suppress(Halt, np.linalg.LinAlgError):
                next(self._steps(), None)
            f.maxfev = maxfev

    def _steps(self) -> Iterator[Any]:
        steps = self.plan.method(self.f, self.f.x0.copy(), **self.plan.keywords)
        if not isinstance(steps, Iterator):
            raise TypeError("method must be a generator function: it should yield, not return")
        return steps

    def _iterate(self) -> None:
        steps = self._steps()
        try:
            while len(self.trace) <= self.plan.maxiter:
                with self.tally:
                    step = next(steps, _ENDED)
                if step is _ENDED:
                    raise Halt("The method has no more steps to offer.", Status.NO_PROGRESS)
                self._take(step if isinstance(step, Step) else Step(step))
        except np.linalg.LinAlgError as error:
            self._judge_stall(Halt(f"A factorization failed: {error}."))
        except Halt as halt:
            if halt.status in (Status.NOT_FINITE, Status.UNBOUNDED) and self.g is not None:
                self._refuse_wrong_gradient(at=[self.f.x0])
            if halt.status not in (Status.NO_PROGRESS, Status.BREAKDOWN):
                raise
            self._judge_stall(halt)
        if self.g is not None and self._is_flat(self.g):
            self._refuse_saddle()
        if len(self.trace) > 100 and self.g is not None:
            self._refuse_wrong_gradient()
        raise Halt(status=Status.MAX_ITERATIONS)

    def _take(self, step: Step) -> None:
        f, old, old_g = self.f, self.current, self.g
        x = f.vector(step.x, "The point that the method yields")
        if not is_finite(x):
            raise Halt("The method's step contains NaN or inf.")
        if (value := f(x)) == math.inf:
            raise Halt("The step left the domain: fun is NaN or inf there.", Status.NOT_FINITE)
        new, p = Step(x, fun=value), x - old.x
        new.details = step.details
        if "size" in step.details and not self.by_size:
            self.by_size, self.named = True, self.plan.tolerances(by_size=True)
        if self.by_size or self._is_a_move(x, peak(p)):
            self.current, self.before, self.g = new, old.x, None
            self.trace.append(x, value, step.details)
            self.g = None if self.by_size else f.gradient(x)
            try:
                self.callback(Step(x.copy(), fun=value, nit=len(self.trace) - 1))
            except StopIteration:
                raise Halt(status=Status.CALLBACK) from None
        if self.g is None or self.by_size:
            self._test_by_size(old)
        else:
            self._compare_slopes(value - old.fun, dot(old_g, p), dot(self.g, p))
            self._test(old, self.g)
            if self.patience.is_exhausted(f, old, new, self.g):
                raise Halt("Its steps are lost in rounding.", Status.NO_PROGRESS)

    def _is_a_move(self, x: Vector, length: float) -> bool:
        """Whether a step is worth recording. One that only polishes a saddle point is not."""
        if self.chances < CHANCES and 0 < length <= EPS * peak(self.f.scale(x)):
            return peak(self.f.gradient(x)) > self.saddle_gradient
        return length > 0

    def _compare_slopes(self, change: float, before: float, after: float) -> None:
        """On a short step, the change in f lies between what the slopes at its ends predict."""
        if abs(change) > 1e3 * max(self.noise, self.f.noise(self.current.fun)):
            low, high = sorted((before, after))
            slack = 0.01 * abs(change)
            self.gradient_is_vouched_for = low - slack <= change <= high + slack

    def _test(self, old: Step, g: Vector) -> None:
        """End the run if the stopping tests are met, unless the method is leaving a saddle."""
        f, x = self.f, self.current.x
        if not (self.named or _DEFAULTS).are_met(old, self.current, g) and peak(g):
            self.chances = CHANCES
            return
        if (kind := verdict.curvature(f, x)) in _NOT_A_MINIMUM:
            fall, is_steeper = old.fun - self.current.fun, peak(g) > self.saddle_gradient
            is_leaving = fall > (0 if is_steeper else max(self.noise, f.noise(old.fun)))
            self.chances = CHANCES if is_leaving else self.chances - 1
            self.saddle_gradient = peak(g)
            if self.chances < 0:
                raise Halt(status=Status.NO_PROGRESS)
        elif (
            self.named
            or peak(g) <= self.trusted_gradient
            # The gradient was never much larger than this: perhaps f is merely tiny everywhere.
            or verdict.is_within_rounding(f, x, closeness=30)
        ):
            if not self.gradient_is_vouched_for or not (g.any() or len(self.trace) > 1):
                self._refuse_wrong_gradient()
            self._succeed(Status.CONVERGED, kind)

    def _test_by_size(self, old: Step) -> None:
        if "size" not in self.current.details:
            raise TypeError("A method without derivatives must report size= in every Step")
        if (self.named or _DEFAULTS).are_met_by_size(old, self.current):
            if not self.named and verdict.has_lower_neighbour(self.f, self.current.x):
                raise Halt("It has shrunk to a point where f still slopes.", Status.NO_PROGRESS)
            self._refuse_saddle()
            self._succeed(Status.CONVERGED)

    def _judge_stall(self, halt: Halt) -> None:
        """The method cannot go on. Say whether it has arrived, or what stopped it."""
        f, x, g = self.f, self.current.x, self.g
        if g is None:
            if halt.status is Status.BREAKDOWN or verdict.has_lower_neighbour(f, x):
                raise halt
            self._refuse_saddle()
            self._succeed(Status.ROUNDING)
            return
        is_flat = self._is_flat(g)
        is_asked_for = self.named is not None and self.named.gtol is not None
        if is_flat and (is_asked_for or peak(g) <= self.trusted_gradient):
            has_arrived = True
        else:
            has_arrived = verdict.is_within_rounding(f, x, closeness=30 if is_flat else 1)
        if not (is_flat and is_asked_for and self.gradient_is_vouched_for):
            self._refuse_wrong_gradient()
        if not has_arrived:
            raise halt
        self._refuse_saddle(halt.reason if halt.status is Status.BREAKDOWN else "")
        if is_asked_for and not is_flat:
            reason = f"Here rounding keeps the gradient at {peak(g):.1e}, above gtol."
            raise Halt(reason, Status.NO_PROGRESS)
        self._succeed(Status.CONVERGED if is_flat else Status.ROUNDING)

    def _is_flat(self, g: Vector) -> bool:
        gtol = self.named.gtol if self.named else None
        return peak(g) <= (Tolerances.gtol or 0 if gtol is None else gtol)

    def _refuse_saddle(self, reason: str = "") -> None:
        if (kind := verdict.curvature(self.f, self.current.x)) in _NOT_A_MINIMUM:
            raise Halt(reason, _NOT_A_MINIMUM[str(kind)])

    def _refuse_wrong_gradient(self, at: list[Vector] | None = None) -> None:
        if any(verdict.gradient_is_wrong(self.f, x) for x in at or (self.current.x, self.f.x0)):
            raise Halt(status=Status.BAD_GRADIENT)

    def _succeed(self, status: Status, kind: Kind | None = None) -> None:
        f, x = self.f, self.current.x
        kind = kind or verdict.curvature(f, x)
        may_look_around = not (self.named or self.by_size)
        if kind and may_look_around and verdict.is_inflection(f, x, self.before, kind):
            raise Halt(status=Status.INFLECTION)
        note = _CURVATURE_NOTES[kind]
        if not f.has_jac and not self.by_size and status is Status.CONVERGED:
            note += " The gradient is from finite differences, so rounding limits the accuracy."
        raise Halt(note, status)


_ENDED: Any = object()
