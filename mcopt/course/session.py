"""The calls in a student's notebook, and what they remember between cells."""

import os
import sys
from dataclasses import dataclass, field
from typing import Any

from ..check import Wrong
from ..check.draws import normal_id
from ..display import Markdown
from . import catalogue
from .attempt import Attempt, Verdict
from .exercise import Exercise
from .sealing import unseal
from .showing import show


@dataclass
class _Progress:
    """An exercise that has been begun, with its latest verdict and the answers that earned it."""

    attempt: Attempt
    key: tuple[str, str]
    verdict: Verdict = Verdict("not answered yet")
    answers: dict[str, Any] = field(default_factory=dict)


@dataclass
class _Session:
    loaded: dict[str, Exercise] = field(default_factory=dict)
    progress: dict[str, _Progress] = field(default_factory=dict)
    #: The exercise last begun or checked, and the notebook's variables at that moment.
    current: str = ""
    variables: dict[str, Any] = field(default_factory=dict)

    def find(self, name: str) -> Exercise:
        return self.loaded.get(name) or catalogue.find(name)


_session = _Session()


def begin(name: str, student_id: object = "", assignment: str = "") -> Any:
    """Print and return this student's numbers for an exercise: one value, a tuple, or None.

    Variables with the names of this exercise's answers, if another exercise left any, are removed.

    >>> kappa, x0 = begin("zigzag-rate", "ada")  # doctest: +ELLIPSIS
    kappa = ...
    """
    exercise, variables = _session.find(name), sys._getframe(1).f_globals
    key = normal_id(student_id), assignment
    if name not in _session.progress or _session.progress[name].key != key:
        _session.progress[name] = _Progress(Attempt(exercise, *key), key)
    if _session.current != name:
        for answer in exercise.answers:
            variables.pop(answer, None)
    _session.current, _session.variables = name, dict(variables)
    given = _session.progress[name].attempt.given
    if exercise.varied and not key[0]:
        print("These are sample numbers. Set student_id in the first code cell to get your own.")
    if given:
        print(show(given))
    values = tuple(given.values())
    return values[0] if len(values) == 1 else values or None


def check(name: str) -> None:
    """Judge the notebook's answer to an exercise, and print the verdict with advice.

    If the environment variable ``MCOPT_STRICT`` is 1, anything but a right answer also raises
    :class:`mcopt.check.Wrong`.
    """
    _session.find(name)
    verdict = _judge(name, sys._getframe(1).f_globals)
    if verdict.printed:
        print(verdict.printed.rstrip())
    print(f"{name}: {verdict}")
    if not verdict.correct and os.environ.get("MCOPT_STRICT") == "1":
        raise Wrong(f"{name}: {verdict}")


def hint(name: str = "") -> Markdown:
    """The hint for an exercise: by default, the one that was last begun or checked."""
    if not (name := name or _session.current):
        return Markdown("Run an exercise's cells first, or give its name.")
    text = _session.find(name).hint
    return Markdown(f"**Hint for `{name}`.** {text}" if text else f"`{name}` has no hint.")


def solved(name: str) -> bool:
    """Whether the latest check of an exercise found it right."""
    return name in _session.progress and _session.progress[name].verdict.correct


def summary(*names: str) -> None:
    """Print the latest verdict on each exercise, and the points so far."""
    exercises = [_session.find(name) for name in names]
    width = max(map(len, names), default=0)
    for e in exercises:
        progress = _session.progress.get(e.name)
        status = progress.verdict.status if progress else "not answered yet"
        score = f"{e.points * solved(e.name) if e.automatic else '?':>2} / {e.points}"
        print(f"{e.name:{width}}  {score:8} {status if e.automatic else 'marked by hand'}")
    checked = [e for e in exercises if e.automatic]
    done = [e for e in checked if solved(e.name)]
    print(
        f"\nSolved {len(done)} of the {len(checked)} exercises that check themselves, "
        f"for {sum(e.points for e in done)} of their {sum(e.points for e in checked)} points."
    )


def load(sealed: str) -> None:
    """Make an instructor's own exercises available, from the seal that the notebook carries."""
    _session.loaded.update({exercise.name: exercise for exercise in unseal(sealed)})


def _judge(name: str, variables: dict[str, Any]) -> Verdict:
    rerun = "Run this exercise's cells in order, from the one with `begin`."
    if name not in _session.progress:
        return Verdict("not answered yet", rerun)
    progress = _session.progress[name]
    attempt = progress.attempt
    answers = {key: variables.get(key) for key in attempt.exercise.answers}
    if _session.current != name:
        for key, value in answers.items():
            if value is _session.variables.get(key) and value is not progress.answers.get(key):
                return Verdict("not answered yet", f"{key} is left from another exercise. {rerun}")
    verdict = attempt.judge(answers)
    if verdict.status == "not right yet":
        given = attempt.given
        changed = [k for k in given if show({k: variables.get(k)}) != show({k: given[k]})]
        if changed:
            note = f" Note that {changed[0]} has changed since it was given. {rerun}"
            verdict = Verdict(verdict.status, verdict.advice + note, verdict.printed)
    progress.verdict, progress.answers = verdict, answers
    _session.current, _session.variables = name, dict(variables)
    return verdict
