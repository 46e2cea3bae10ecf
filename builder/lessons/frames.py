"""Each figure's first frame and the lesson's cover, computed natively so that they show before Python loads."""

import base64
import hashlib
import inspect
import io
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from PIL import Image, ImageOps

from builder.lessons.lesson import FIGURES, Lesson, LessonError
from builder.lessons.markup import FigureUse
from builder.paths import ROOT
from builder.steps import files_under
from figures.encode import encode
from figures.serve import compute, lesson_module

CACHE = ROOT / "build" / "first-frames"
COVER = (480, 300)


@dataclass(frozen=True)
class Frames:
    figures: list[dict[str, Any]]  #: for each figure: its name, its state, which keys Python takes, and its result
    cover: bytes


def first_frames(lesson: Lesson, uses: Sequence[FigureUse]) -> Frames:
    """They are computed again only when the figures' settings or any Python that they could run has changed."""
    key = hashlib.sha256(repr((_package_digest(), lesson.sources, uses)).encode()).hexdigest()
    file = CACHE / f"{lesson.name}.json"
    try:
        kept = json.loads(file.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        kept = {}
    if kept.get("key") != key:
        kept = {"key": key, "figures": [_frame(lesson, use) for use in uses], "cover": _cover(lesson)}
        CACHE.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(kept), encoding="utf-8")
    return Frames(kept["figures"], base64.b64decode(kept["cover"]))


def _function(lesson: Lesson, name: str) -> Any:
    function = getattr(lesson_module(lesson.sources, "compute"), name, None)
    if not callable(function):
        raise LessonError(f"compute.py has no function called {name}")
    return function


def _frame(lesson: Lesson, use: FigureUse) -> dict[str, Any]:
    defaults = {}
    for name, parameter in inspect.signature(_function(lesson, use.name)).parameters.items():
        if parameter.default is parameter.empty:
            raise LessonError(f"{name} of the figure {use.name} needs a default, which is where the figure starts")
        defaults[name] = parameter.default
    state = json.loads(encode(defaults | use.settings))
    result = compute(lesson.sources, use.name, json.dumps({name: state[name] for name in defaults}))
    return {"name": use.name, "state": state, "parameters": list(defaults), "result": result}


def _cover(lesson: Lesson) -> str:
    file = io.BytesIO()
    ImageOps.fit(_function(lesson, "cover")().convert("RGB"), COVER, Image.Resampling.LANCZOS).save(
        file, "WEBP", quality=85
    )
    return base64.b64encode(file.getvalue()).decode()


@cache
def _package_digest() -> str:
    digest = hashlib.sha256()
    for file in [*sorted(ROOT.glob("erdlite/**/*.py")), *files_under(FIGURES), Path(__file__)]:
        digest.update(file.read_bytes())
    return digest.hexdigest()
