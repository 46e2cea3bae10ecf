"""Builds dist/lessons/ from the folders of site/lessons/."""

import json
import sys
import traceback
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from builder.lessons import timing
from builder.lessons.citations import SOURCES
from builder.lessons.frames import cover, exercise_frame, first_frames
from builder.lessons.lesson import FIGURES, LESSONS, Lesson, LessonError, Term, glossary, lesson_folders, read_lesson
from builder.lessons.markup import Page, render_inline, render_lesson, render_text
from builder.lessons.numbers import with_numbers
from builder.lessons.plain_text import as_plain_text
from builder.lessons.syllabus import STAGES, check_links, read_plans
from figures.borrowing import Loan

INPUTS = ("site/lessons", "site/course/figures", "erdlite")

TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True, undefined=StrictUndefined
)
TEMPLATES.filters["inline"] = render_inline
TEMPLATES.globals["stages"] = STAGES


def build(out: Path) -> None:
    """Write every lesson, the index, the glossary and the teachers' page."""
    folders = lesson_folders()
    lessons = {each.name: each for each in sorted(map(read_lesson, folders), key=lambda lesson: lesson.number)}
    terms = glossary(lessons.values())
    pages = {}
    for name, lesson in lessons.items():
        try:
            check_links(lesson, lessons)
            pages[name] = render_lesson(with_numbers(lesson), terms)
            lessons[name] = replace(lesson, minutes=timing.minutes_for(lesson, pages[name]))
            _write_lesson(out / name, lessons[name], pages[name], lessons, terms)
        except Exception as error:
            if not lesson.draft:
                raise LessonError(f"lesson {name}: {error}") from error
            print(f"Left out the draft lesson {name}:", *traceback.format_exception_only(error), file=sys.stderr)

    listed = {name: lesson for name, lesson in lessons.items() if not lesson.draft}
    credits = render_text((FIGURES / "pictures" / "CREDITS.md").read_text(encoding="utf-8"))
    _write(out, "index.html", root="../", lessons=list(listed.values()), pages=pages, credits=credits)
    meanings = [(term, render_text(term.meaning)) for _, term in sorted(terms.items()) if not term.lesson.draft]
    _write(out / "glossary", "glossary.html", root="../../", terms=meanings)
    _write(
        out / "teachers",
        "teachers.html",
        root="../../",
        guide=render_text((LESSONS / "teachers.md").read_text(encoding="utf-8")),
        lessons=lessons,
        plans=read_plans(folders[0].with_name("plans.toml"), listed),
        timing=timing,
        sources=sorted(SOURCES.values()),
        data=_packed([_answer_key(lesson, pages[name]) for name, lesson in listed.items()]),
    )


def borrowed_solutions(lesson: Lesson, lessons: Mapping[str, Lesson], terms: Mapping[str, Term]) -> list[Loan]:
    """The course's own code for each function in `mine`. It stands in until the student has written theirs."""
    return [
        Loan(
            name=name,
            number=lessons[owner].number,
            returns=lesson.returns.get(name, "anything"),
            code=render_lesson(lessons[owner], terms).exercises[0].solution,
        )
        for name, owner in lesson.borrows.items()
    ]


def _write_lesson(
    out: Path, lesson: Lesson, page: Page, lessons: Mapping[str, Lesson], terms: Mapping[str, Term]
) -> None:
    data = {
        "name": lesson.name,
        "sources": lesson.sources,
        "figures": first_frames(lesson, page.figures),
        "moved": lesson.moved,
    }
    for exercise in page.exercises:
        borrowed = borrowed_solutions(lesson, lessons, terms)
        data["exercise"] = {
            "solution": exercise.solution,
            "frame": exercise_frame(lesson, exercise, borrowed),
            "borrows": [
                {**loan, "lesson": owner, "sources": lessons[owner].sources}
                for loan, owner in zip(borrowed, lesson.borrows.values(), strict=True)
            ],
        }
    following = next((other for other in lessons.values() if other.number > lesson.number and not other.draft), None)
    values = {"lesson": lesson, "page": page, "lessons": lessons, "following": following, "data": _packed(data)}
    _write(out, "lesson.html", root="../../", **values)
    (out / "cover.webp").write_bytes(cover(lesson))


def _answer_key(lesson: Lesson, page: Page) -> dict[str, object]:
    """What the class summary needs to read a lesson's progress. See `Key` in site/course/summary.js."""
    questions = [
        {
            "key": f"{step.anchor}/{index}",
            "text": as_plain_text(block["html"]),
            "answers": [as_plain_text(answer.text) for answer in block["answers"]],
            "right": [answer.right for answer in block["answers"]].index(True),
        }
        for step in page.steps
        for index, block in enumerate(block for block in step.blocks if block["kind"] == "predict")
    ]
    steps = [step.anchor for step in page.steps]
    return {"name": lesson.name, "number": lesson.number, "title": lesson.title, "steps": steps, "questions": questions}


def _packed(data: object) -> Markup:
    """No "<" may stand in a script element, and JSON has another way to write it."""
    return Markup(json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"))


def _write(folder: Path, template: str, **values: object) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "index.html").write_text(TEMPLATES.get_template(template).render(values), encoding="utf-8")
