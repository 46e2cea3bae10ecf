"""What the lessons compute at build time is kept, until any Python that they could run has changed."""

import hashlib
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from builder.lessons.lesson import FIGURES, Lesson
from builder.paths import ROOT
from builder.steps import files_under

CACHE = ROOT / "build" / "first-frames"

Kept = TypeVar("Kept")


def remembered(lesson: Lesson, part: str, asked: object, make: Callable[[], Kept]) -> Kept:
    """What `make` returns, which must be JSON. `asked` is whatever it depends on, beside Python."""
    key = hashlib.sha256(repr((_package_digest(), lesson.sources, asked)).encode()).hexdigest()
    file = CACHE / f"{lesson.name}.{part}.json"
    try:
        kept = json.loads(file.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        kept = {}
    if kept.get("key") != key:
        kept = {"key": key, "value": make()}
        CACHE.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(kept), encoding="utf-8")
    value: Kept = kept["value"]
    return value


@cache
def _package_digest() -> str:
    digest = hashlib.sha256()
    for file in [*files_under(ROOT / "erdlite"), *files_under(FIGURES), *files_under(Path(__file__).parent)]:
        if file.suffix != ".html":
            digest.update(file.read_bytes())
    return digest.hexdigest()
