"""A lesson's folder, read from disk."""

import re
import sys
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from builder.commands import BuildError
from builder.paths import SITE

LESSONS = SITE / "lessons"
FIGURES = SITE / "course" / "figures"

# In the page it is installed. Here too, a lesson's Python finds it by `import figures`.
sys.path.insert(0, str(FIGURES.parent))


class LessonError(BuildError):
    """A lesson's files break a rule of docs/lessons.md."""


@dataclass(frozen=True)
class Lesson:
    name: str  #: its folder, and its address
    text: str  #: the Markdown below the header
    sources: dict[str, str]  #: its Python, by module name
    number: int
    title: str
    summary: str
    credits: list[str]
    minutes: int = 0  #: the time that it takes, if someone has measured that; otherwise it is estimated
    extra_minutes: int = 0  #: added to the estimate, for work that the text does not show
    stages: list[str] = field(default_factory=list)  #: where it is on the map of the pipeline
    needs: list[str] = field(default_factory=list)  #: the lessons that it builds on
    knows: str = ""  #: what else a student must know already
    objectives: list[str] = field(default_factory=list)
    homework: list[str] = field(default_factory=list)
    moved: dict[str, str] = field(default_factory=dict)  #: steps that were here once, each with the lesson that has it
    borrows: dict[str, str] = field(default_factory=dict)  #: functions in `mine`, each with the lesson that sets it
    returns: dict[str, str] = field(default_factory=dict)  #: for those functions, the form that each result is given
    terms: dict[str, str] = field(default_factory=dict)
    draft: bool = False  #: built at its address but not listed, and left out if it is broken


@dataclass(frozen=True)
class Term:
    word: str
    meaning: str
    lesson: Lesson

    @property
    def anchor(self) -> str:
        return slug(self.word)


def slug(title: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", re.sub("['\u2019]", "", title.lower())))


def lesson_folders() -> list[Path]:
    return sorted(file.parent for file in LESSONS.glob("*/lesson.md"))


def read_lesson(folder: Path) -> Lesson:
    file = folder / "lesson.md"
    parts = re.fullmatch(r"\+\+\+\s*\n(.*?)\n\+\+\+\s*\n(.*)", file.read_text(encoding="utf-8-sig"), re.DOTALL)
    if not parts:
        raise LessonError(f"{file} must begin with a header between two lines of +++")
    sources = {path.stem: path.read_text(encoding="utf-8-sig") for path in sorted(folder.glob("*.py"))}
    try:
        return Lesson(folder.name, parts[2], sources, **tomllib.loads(parts[1]))
    except (tomllib.TOMLDecodeError, TypeError) as error:
        raise LessonError(f"the header of {file} is wrong: {error}") from error


def glossary(lessons: Iterable[Lesson]) -> dict[str, Term]:
    """Every lesson's terms, by anchor. Where two define a term, the earlier lesson's meaning stands."""
    terms: dict[str, Term] = {}
    for lesson in lessons:
        for word, meaning in lesson.terms.items():
            terms.setdefault(slug(word), Term(word, meaning, lesson))
    return terms
