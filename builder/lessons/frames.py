"""Each figure's first frame and the lesson's cover, computed natively so that they show before Python loads."""

import base64
import inspect
import io
import json
from collections.abc import Callable, Sequence
from typing import Any

from PIL import Image, ImageOps

from builder.lessons.lesson import Lesson, LessonError
from builder.lessons.markup import Exercise, FigureUse
from builder.lessons.memory import remembered
from figures.borrowing import Loan
from figures.encode import encode
from figures.serve import compute, demonstrate, lesson_module

COVER = (480, 300)

Frame = dict[str, Any]  #: a figure's name, its state, which keys Python takes, and its result


def first_frames(lesson: Lesson, uses: Sequence[FigureUse]) -> list[Frame]:
    return remembered(lesson, "figures", uses, lambda: [_frame(lesson, use) for use in uses])


def exercise_frame(lesson: Lesson, exercise: Exercise, borrowed: Sequence[Loan]) -> Frame | None:
    """The figure that the student's code drives, as the starter draws it. It is optional."""

    def make() -> Frame:
        state = {"code": exercise.starter} | _defaults(lesson_module(lesson.sources, "yours").draw, skip=1)
        result = demonstrate(lesson.sources, exercise.solution, json.dumps(state), borrowed)
        return {"name": "yours", "state": state, "parameters": list(state), "result": result}

    return remembered(lesson, "exercise", (exercise, borrowed), make) if "yours" in lesson.sources else None


def cover(lesson: Lesson) -> bytes:
    def make() -> str:
        file = io.BytesIO()
        image = _function(lesson, "cover")().convert("RGB")
        ImageOps.fit(image, COVER, Image.Resampling.LANCZOS).save(file, "WEBP", quality=85)
        return base64.b64encode(file.getvalue()).decode()

    return base64.b64decode(remembered(lesson, "cover", (), make))


def _function(lesson: Lesson, name: str) -> Any:
    function = getattr(lesson_module(lesson.sources, "compute"), name, None)
    if not callable(function):
        raise LessonError(f"compute.py has no function called {name}")
    return function


def _defaults(function: Callable[..., object], skip: int = 0) -> dict[str, Any]:
    defaults = {}
    for name, parameter in list(inspect.signature(function).parameters.items())[skip:]:
        if parameter.default is parameter.empty:
            raise LessonError(f"{name} of the figure {function.__name__} needs a default, which is where it starts")
        defaults[name] = parameter.default
    return defaults


def _frame(lesson: Lesson, use: FigureUse) -> Frame:
    defaults = _defaults(_function(lesson, use.name))
    state = json.loads(encode(defaults | use.settings))
    result = compute(lesson.sources, use.name, json.dumps({name: state[name] for name in defaults}))
    return {"name": use.name, "state": state, "parameters": list(defaults), "result": result}
