"""How long a lesson takes. This is an estimate from what it holds; the teachers' page states the rates."""

import math
import re

from builder.lessons.lesson import Lesson
from builder.lessons.markup import Page

WORDS_A_MINUTE = 130
#: Minutes for each block. "code" is a listing of plain code, since the package's own is optional reading.
MINUTES = {"figure": 1.5, "predict": 1, "code": 2, "exercise": 15}


def minutes_for(lesson: Lesson, page: Page) -> int:
    """The lesson's own figure if it gives one, or else the estimate, rounded up to five minutes."""
    words = len(re.sub(r"```.*?```", "", lesson.text, flags=re.DOTALL).split())
    blocks = [block for step in page.steps for block in step.blocks if block["kind"] != "code" or block["plain"]]
    total = words / WORDS_A_MINUTE + sum(MINUTES.get(block["kind"], 0) for block in blocks) + lesson.extra_minutes
    return lesson.minutes or 5 * math.ceil(total / 5)
