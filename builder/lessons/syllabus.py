"""How the lessons fit together: the map of the pipeline, what each builds on, and the teachers' plans."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from builder.lessons.lesson import Lesson, LessonError
from figures.borrowing import FORMS

#: The stages of the pipeline, in order, each with what it does.
STAGES = {
    "Pixels": "What the input's numbers measure, and what a file has done to them.",
    "Edges": "Find the pixels where the picture jumps.",
    "Curves": "Join those pixels into outlines.",
    "Mesh": "Fill the space between with shaded triangles, which tear along the outlines.",
    "Fit": "Adjust the mesh until it explains the input.",
    "Draw": "Turn it into pixels of any size, or into a vector drawing.",
    "Judge": "Find out whether the result is any good.",
}


@dataclass(frozen=True)
class Plan:
    title: str
    suits: str
    lessons: list[Lesson]


def check_links(lesson: Lesson, lessons: Mapping[str, Lesson]) -> None:
    """Refuse a header that names a stage, a lesson or a form that does not exist."""
    for stage in lesson.stages:
        if stage not in STAGES:
            raise LessonError(f"{stage!r} is no stage; they are {', '.join(STAGES)}")
    for name in (*lesson.needs, *lesson.moved.values(), *lesson.borrows.values()):
        if name not in lessons:
            raise LessonError(f"its header names the lesson {name!r}, and there is none")
    for name, form in lesson.returns.items():
        if name not in lesson.borrows or form not in FORMS:
            raise LessonError(
                f"[returns] must give a borrowed function one of {', '.join(FORMS)}, not {name} = {form!r}"
            )


def read_plans(file: Path, lessons: Mapping[str, Lesson]) -> list[Plan]:
    """The plans in a file, if there is one. Each must stand alone: a lesson comes after all that it needs."""
    plans = []
    for plan in tomllib.loads(file.read_text(encoding="utf-8"))["plans"] if file.exists() else ():
        for index, name in enumerate(plan["lessons"]):
            if name not in lessons:
                raise LessonError(f"the plan {plan['title']!r} names the lesson {name!r}, and there is none")
            if missing := set(lessons[name].needs) - set(plan["lessons"][:index]):
                raise LessonError(f"the plan {plan['title']!r} lacks {', '.join(sorted(missing))}, which {name} needs")
        plans.append(Plan(plan["title"], plan["suits"], [lessons[name] for name in plan["lessons"]]))
    return plans
