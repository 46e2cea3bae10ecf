"""Builds dist/lessons/ from the folders of site/lessons/."""

import json
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from builder.lessons.frames import first_frames
from builder.lessons.lesson import FIGURES, LESSONS, Lesson, LessonError, Term, glossary, lesson_folders, read_lesson
from builder.lessons.markup import render_lesson, render_text

INPUTS = ("site/lessons", "site/course/figures", "erdlite")

TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True, undefined=StrictUndefined
)


def build(out: Path) -> None:
    """Write the index, the glossary, the teachers' page, and every lesson."""
    lessons = sorted(map(read_lesson, lesson_folders()), key=lambda lesson: lesson.number)
    terms = glossary(lessons)
    listed = [lesson for lesson in lessons if not lesson.draft]
    for lesson in lessons:
        try:
            _write_lesson(out / lesson.name, lesson, listed, terms)
        except Exception as error:
            if not lesson.draft:
                raise LessonError(f"lesson {lesson.name}: {error}") from error
            print(f"Left out the draft lesson {lesson.name}:", *traceback.format_exception_only(error), file=sys.stderr)
    credits = render_text((FIGURES / "pictures" / "CREDITS.md").read_text(encoding="utf-8"))
    _write(out, "index.html", root="../", lessons=listed, credits=credits)
    meanings = [(term, render_text(term.meaning)) for _, term in sorted(terms.items()) if not term.lesson.draft]
    _write(out / "glossary", "glossary.html", root="../../", terms=meanings)
    guide = render_text((LESSONS / "teachers.md").read_text(encoding="utf-8"))
    _write(out / "teachers", "teachers.html", root="../../", guide=guide)


def _write_lesson(out: Path, lesson: Lesson, listed: Sequence[Lesson], terms: dict[str, Term]) -> None:
    page = render_lesson(lesson, terms)
    frames = first_frames(lesson, page.figures)
    data = {"name": lesson.name, "sources": lesson.sources, "figures": frames.figures}
    following = next((other for other in listed if other.number > lesson.number), None)
    # No "<" may stand in a script element, and JSON has another way to write it.
    packed = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    _write(out, "lesson.html", root="../../", lesson=lesson, page=page, following=following, data=packed)
    (out / "cover.webp").write_bytes(frames.cover)


def _write(folder: Path, template: str, **values: object) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "index.html").write_text(TEMPLATES.get_template(template).render(values), encoding="utf-8")
