"""Numbers in a lesson's text, taken from its figures: `{= stairs(kernel="nearest")["worst"] :.2f}`."""

import re
from dataclasses import replace

from builder.lessons.lesson import Lesson, LessonError
from builder.lessons.memory import remembered
from figures.serve import lesson_module

NUMBER = re.compile(r"\{= (?P<expression>[^{}]+?) :(?P<format>[^{} ]*)\}")


def with_numbers(lesson: Lesson) -> Lesson:
    """The lesson with each expression worked out, among the names of its compute.py, and formatted."""
    asked = NUMBER.findall(lesson.text)
    if not asked:
        return lesson
    values = iter(remembered(lesson, "numbers", asked, lambda: [_work_out(lesson, *each) for each in asked]))
    return replace(lesson, text=NUMBER.sub(lambda _: next(values), lesson.text))


def _work_out(lesson: Lesson, expression: str, style: str) -> str:
    try:
        value = eval(f"({expression})", dict(vars(lesson_module(lesson.sources, "compute"))))
        return re.sub("^-", "−", format(value, style))
    except Exception as error:
        raise LessonError(f"the number {expression} could not be worked out: {error!r}") from error
