"""One student's copy of an exercise: the numbers, and the verdict on an answer."""

import copy
import functools
import inspect
import traceback
import warnings
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

import mcopt

from .. import check
from . import limits
from .exercise import Exercise


@dataclass(frozen=True)
class Verdict:
    """What a check found, its advice, and anything that the student's code printed meanwhile."""

    status: Literal["correct", "not right yet", "not answered yet"]
    advice: str = ""
    printed: str = ""

    @property
    def correct(self) -> bool:
        """Whether the answer earns its points."""
        return self.status == "correct"

    def __str__(self) -> str:
        return f"{self.status}. {self.advice}".strip()


class Attempt:
    """An exercise with one student's numbers.

    The check has its own copy of them, so nothing that the student does to the given variables
    changes the question.
    """

    def __init__(self, exercise: Exercise, student_id: object = "", assignment: str = "") -> None:
        self.exercise = exercise
        draw = check.Draw(student_id, exercise.name, assignment)
        self._scope: dict[str, Any] = {"np": np, "mcopt": mcopt, "check": check, "draw": draw}
        with redirect_stdout(limits.Excerpt()):
            exec(_compiled(f"{exercise.data}\n{exercise.setup}"), self._scope)
        self._drawn = dict(self._scope)
        if missing := [name for name in exercise.given if name not in self._scope]:
            raise ValueError(f"The data cell of {exercise.name} does not set {missing[0]}")

    @property
    def given(self) -> dict[str, Any]:
        """A copy of what the student is given."""
        return {name: _copy(self._drawn[name]) for name in self.exercise.given}

    def work(self, code: str, *, insider: str = "") -> dict[str, Any]:
        """The variables left by running ``code`` as the answer cell of a fresh notebook.

        The ``insider`` code runs next, and may use the hidden variables of the data cell too.
        """
        scope = {"np": np, "mcopt": mcopt, **self.given}
        with redirect_stdout(limits.Excerpt()):
            exec(_compiled(self.exercise.setup), scope)
            exec(_compiled(code, "<answer>"), scope)
            if insider:
                scope.update({k: _copy(v) for k, v in self._drawn.items() if k not in scope})
                exec(_compiled(insider, "<answer>"), scope)
        return scope

    def judge(self, variables: Mapping[str, Any]) -> Verdict:
        """Run the check on the answers among a notebook's variables."""
        answers = {name: variables.get(name) for name in self.exercise.answers}
        if blank := [name for name, value in answers.items() if _is_blank(value)]:
            return Verdict("not answered yet", f"Fill in {', '.join(blank)} and run that cell.")
        # Functions from the data cell see this very dictionary, so it is refilled, not replaced.
        self._scope.clear()
        self._scope.update({name: _copy(value) for name, value in self._drawn.items()})
        self._scope.update({name: _shielded(value) for name, value in answers.items()})
        printed = limits.Excerpt()
        try:
            with redirect_stdout(printed), warnings.catch_warnings(action="ignore"):
                limits.run_briefly(lambda: exec(_compiled(self.exercise.check), self._scope))
        except NotImplementedError:
            return Verdict("not answered yet", "Replace `raise NotImplementedError` by your code.")
        except limits.TooSlow:
            advice = (
                f"Your code was stopped after {limits.SECONDS:g} seconds. Look for a loop that "
                "never ends, or one that never reaches its yield."
            )
        except check.Wrong as wrong:
            advice = str(wrong).strip()
        except (Exception, SystemExit) as error:
            advice = _explain(error, answers)
        else:
            return Verdict("correct", printed=printed.getvalue())
        return Verdict("not right yet", advice, printed.getvalue())


@functools.cache
def _compiled(code: str, filename: str = "<exercise>") -> Any:
    return compile(code, filename, "exec")


def _copy(value: Any) -> Any:
    return copy.deepcopy(value) if isinstance(value, np.ndarray | list | tuple) else value


def _is_blank(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(item is ... for item in value)
    return value is None or value is ...


def _shielded(answer: Any) -> Any:
    """A function that gets copies of the check's arrays, and so is free to change them."""
    if not inspect.isfunction(answer):
        return answer
    function: Callable[..., Any] = answer

    @functools.wraps(function)
    def call(*args: Any, **keywords: Any) -> Any:
        return function(*(a.copy() if isinstance(a, np.ndarray) else a for a in args), **keywords)

    return call


def _explain(error: BaseException, answers: Mapping[str, Any]) -> str:
    """One sentence on an exception, pointing at the student's own line if there is one."""
    files = {a.__code__.co_filename for a in answers.values() if inspect.isfunction(a)}
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in files]
    what = f"{type(error).__name__}: {str(error).strip():.300}".rstrip(".: ")
    if not frames:
        return f"The check could not use your answer ({what})."
    line = f" (`{frames[-1].line}`)" if frames[-1].line else ""
    return f"At line {frames[-1].lineno} of {frames[-1].name}{line}, your code raised {what}."
