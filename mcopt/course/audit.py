"""Tests an exercise: its check must pass right answers, and fail wrong ones."""

import hashlib
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .attempt import Attempt, Verdict
from .exercise import Exercise
from .showing import show

#: The ids on which a varied exercise is tried. The empty one gives the book's sample numbers.
IDS = ["", *(f"s{number:04}" for number in range(1, 50))]


def faults(exercise: Exercise) -> list[str]:
    """What is wrong with an exercise, a sentence for each fault. A sound one has none."""
    found = []
    try:
        attempts = [Attempt(exercise, id) for id in IDS[: None if exercise.varied else 1]]
        if exercise.automatic:
            for test in (_model_answers, _declared_answers, _empty_answers):
                found += list(test(attempts))
    except Exception as error:
        found.append(f"Its code raised {type(error).__name__}: {error}")
    return found


def fingerprint(exercise: Exercise) -> str:
    """A digest of the numbers that a few students get, to show that they have not changed."""
    texts = [show(Attempt(exercise, id, "hw").given, digits=6) for id in IDS[:5]]
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:16]


def _model_answers(attempts: list[Attempt]) -> Iterator[str]:
    exercise = attempts[0].exercise
    answers = [attempt.work(exercise.model) for attempt in attempts]
    for id, attempt, answer in zip(IDS, attempts, answers, strict=False):
        if not (verdict := attempt.judge(answer)).correct:
            yield f"For the id {id!r} the model answer is {verdict}\n{show(attempt.given)}"
            return
        if exercise.tool == "pencil":
            rounded = {name: _four_figures(answer[name]) for name in exercise.answers}
            if not (verdict := attempt.judge(rounded)).correct:
                yield f"For the id {id!r} the answer to four figures is {verdict}\n{show(rounded)}"
                return
    if exercise.varied:
        pairs = [(a, answers[i - shift]) for i, a in enumerate(attempts) for shift in (1, 2)]
        passed = sum(attempt.judge(answer).correct for attempt, answer in pairs)
        if passed > len(pairs) / 10:
            yield f"Another student's answer passes {passed} times in {len(pairs)}. Vary it more."


def _declared_answers(attempts: list[Attempt]) -> Iterator[str]:
    exercise = attempts[0].exercise
    if not exercise.wrong:
        yield "It declares no {wrong} answer."

    def verdicts(code: str) -> list[Verdict]:
        return [a.judge(a.work(exercise.model, insider=code)) for a in attempts[:5]]

    for variant in exercise.right:
        for verdict in [v for v in verdicts(variant.code) if not v.correct][:1]:
            yield f"This right answer is {verdict}\n{variant.code}"
    for variant in exercise.wrong:
        # With some numbers a slip happens to be harmless, or to look like another slip.
        results = verdicts(variant.code)
        missed = [v for v in results if v.status != "not right yet" or variant.says not in v.advice]
        if len(missed) > len(results) // 4:
            yield f"This wrong answer gets the verdict: {missed[0]}\n{variant.code}"


def _empty_answers(attempts: list[Attempt]) -> Iterator[str]:
    attempt, exercise = attempts[0], attempts[0].exercise
    if (verdict := attempt.judge(attempt.work(exercise.stub))).status != "not answered yet":
        yield f"The untouched answer cell is {verdict}"
    model = attempt.work(exercise.model)
    for name in exercise.answers:
        if attempt.judge({**model, name: _not_a_number(model[name])}).correct:
            yield f"NaN passes as {name}."


def _four_figures(answer: Any) -> Any:
    """An answer as it would be copied from a calculator."""
    answer = answer.tolist() if isinstance(answer, np.ndarray) else answer
    if isinstance(answer, list | tuple):
        return [_four_figures(item) for item in answer]
    is_decimal = isinstance(answer, float) and abs(answer - round(answer)) > 1e-9
    return float(f"{answer:.4g}") if is_decimal else answer


def _not_a_number(answer: Any) -> Any:
    if callable(answer):
        return lambda *args, **keywords: math.nan
    try:
        return np.full(np.shape(answer), math.nan)[()]
    except ValueError:  # a list of things with different shapes
        return math.nan
