"""Runs in the grading kernel, where it undoes what a student's cells did to the checks.

It puts back the id and mcopt's own functions before every trusted cell. That defeats an edited
check or a borrowed id. It is no defence against code written to attack the grader.
"""

import io
import sys
from contextlib import redirect_stdout
from typing import Any

import numpy as np

import mcopt
import mcopt.check
import mcopt.course


class Guard:
    """What the kernel was like before any of the student's code ran."""

    def __init__(self, shell: Any, student_id: str, assignment: str) -> None:
        shell.ask_exit = lambda: None  # exit() would close the kernel during some later cell
        self._variables, self._id, self._assignment = shell.user_ns, student_id, assignment
        modules = [m for name, m in sys.modules.items() if name.partition(".")[0] == "mcopt"]
        classes = {
            value
            for module in modules
            for value in vars(module).values()
            if type(value) is type and value.__module__.startswith("mcopt.")
        }
        self._saved = [(owner, dict(vars(owner))) for owner in (*modules, *classes)]
        self._saved += [(np, {name: getattr(np, name) for name in ("allclose", "isclose")})]
        self._saved += [(sys, {"stdout": sys.stdout})]
        self._errors = np.geterr()
        self._held: dict[str, dict[str, Any]] = {}

    def restore(self, name: str, answers: list[str]) -> None:
        """Put back the id, the modules and their contents."""
        for owner, attributes in self._saved:
            now = vars(owner)
            for key, value in attributes.items():
                if now.get(key) is not value and not key.startswith("__"):
                    setattr(owner, key, value)
        np.seterr(**self._errors)
        self._variables.update(student_id=self._id, mcopt=mcopt)

    def hold(self, name: str, answers: list[str]) -> None:
        """Remember the answers as they stand, if they are right."""
        self.prepare(name, answers)
        values = {key: self._variables[key] for key in answers if key in self._variables}
        self._quietly("mcopt.course.check(*arguments)", name, **values)
        if mcopt.course.solved(name):
            copies = {k: v.copy() for k, v in values.items() if isinstance(v, np.ndarray | list)}
            self._held[name] = values | copies

    def prepare(self, name: str, answers: list[str]) -> None:
        """Make ready to check an exercise against this student's numbers."""
        self.restore(name, answers)
        self._quietly("mcopt.course.begin(*arguments)", name, self._id, self._assignment)
        self._variables.update(self._held.get(name, {}))

    def _quietly(self, call: str, /, *arguments: str, **variables: Any) -> None:
        """Make a call as if from a notebook that has only these variables."""
        with redirect_stdout(io.StringIO()):
            exec(call, {**variables, "mcopt": mcopt, "arguments": arguments})
