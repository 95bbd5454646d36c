"""Why a run ended."""

from enum import IntEnum


class Status(IntEnum):
    """The reason that a run ended. Only ``CONVERGED`` and ``ROUNDING`` are successes."""

    CONVERGED = 0
    MAX_ITERATIONS = 1
    MAX_EVALUATIONS = 2
    NO_PROGRESS = 3
    ROUNDING = 4
    SADDLE = 5
    MAXIMUM = 6
    UNBOUNDED = 7
    NOT_FINITE = 8
    BAD_GRADIENT = 9
    BREAKDOWN = 10
    CALLBACK = 11
    INFLECTION = 12

    def __str__(self) -> str:
        return self.name

    @property
    def advice(self) -> str:
        """What the status means, and what to try."""
        return _ADVICE[self]


_ADVICE = {
    Status.CONVERGED: "Converged: the stopping tests are met.",
    Status.MAX_ITERATIONS: "Stopped at the iteration limit. Raise maxiter or try another method.",
    Status.MAX_EVALUATIONS: "Stopped at the evaluation limit. Raise maxfev or try another method.",
    Status.NO_PROGRESS: (
        "The method makes no more progress, but the stopping tests are not met. "
        "Try another method or a looser tolerance, and check that f is smooth here."
    ),
    Status.ROUNDING: "Converged as far as the arithmetic allows: rounding limits the accuracy.",
    Status.SADDLE: (
        "Stopped at a saddle point: the Hessian has a negative eigenvalue. "
        'Perturb the point and restart, or use method="trust-region".'
    ),
    Status.MAXIMUM: (
        "Stopped at a maximum: the Hessian is negative definite. "
        'Perturb the point and restart, or use method="trust-region".'
    ),
    Status.UNBOUNDED: "The function appears to be unbounded below. Check its signs and domain.",
    Status.NOT_FINITE: "Stopped at a value that is not finite.",
    Status.BAD_GRADIENT: (
        "jac disagrees with finite differences of fun. Find the slip with mcopt.check_derivatives."
    ),
    Status.BREAKDOWN: "The method broke down. Try another one.",
    Status.CALLBACK: "Stopped by the callback.",
    Status.INFLECTION: (
        "Stopped at a flat point that is no minimizer: the Hessian is nearly singular, "
        "and f falls away along its flat direction. Perturb the point and restart."
    ),
}


class Halt(Exception):
    """Raised by a method or kernel that cannot go on. The driver turns it into a result.

    ``reason`` is a full sentence for the result's message. After a ``BREAKDOWN`` or
    ``NO_PROGRESS`` the driver still judges the last point, which may well be a minimizer.

    >>> import mcopt
    >>> def timid(f, x):
    ...     yield mcopt.Step(x / 2)
    ...     raise Halt("One step is enough.")
    >>> mcopt.minimize(lambda x: x @ x, [1], method=timid).message
    'The method broke down. Try another one. One step is enough.'
    """

    def __init__(self, reason: str = "", status: Status = Status.BREAKDOWN) -> None:
        super().__init__(reason)
        self.reason = reason
        self.status = status
