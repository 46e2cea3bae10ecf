"""Rules that the text of the whole course keeps."""

import json
import re
import subprocess
from collections import Counter
from pathlib import Path

import pytest

from builder.lessons.lesson import LESSONS as FOLDER
from builder.lessons.lesson import glossary, lesson_folders, read_lesson, slug
from builder.lessons.markup import render_inline, render_lesson
from builder.lessons.plain_text import as_plain_text
from builder.lessons.syllabus import read_plans
from builder.paths import SITE

LESSONS = {folder.name: read_lesson(folder) for folder in lesson_folders()}
TERMS = glossary(LESSONS.values())
PAGES = {name: render_lesson(lesson, TERMS) for name, lesson in LESSONS.items()}
VERSION_1 = json.loads((Path(__file__).with_name("fixtures") / "course-1.json").read_text(encoding="utf-8"))
VERSION_2 = json.loads((Path(__file__).with_name("fixtures") / "course-2.json").read_text(encoding="utf-8"))
REWORDED = {"For some edges yes, and for others no": "For some sides yes, and for others no"}
NO_ACRONYMS = {"PNG", "PDF"}  #: names of files that need no explaining


def blocks(name, kind):
    return [(step.anchor, block) for step in PAGES[name].steps for block in step.blocks if block["kind"] == kind]


def prose(lesson):
    return re.sub(r"```.*?```|`.*?`|\$\$.*?\$\$|\$.*?\$|\{= .*?\}", "", lesson.text, flags=re.DOTALL)


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_what_a_teacher_needs(name):
    lesson = LESSONS[name]
    assert lesson.stages
    assert len(lesson.objectives) >= 3
    assert len(lesson.homework) >= 2
    assert all(credit.startswith("@") for credit in lesson.credits)
    assert all(LESSONS[other].number < lesson.number for other in lesson.needs)
    assert any(lesson in plan.lessons for plan in read_plans(FOLDER / "plans.toml", LESSONS))


@pytest.mark.parametrize("name", LESSONS)
def test_words_are_introduced_before_they_are_used(name):
    lesson, linked = LESSONS[name], {term.anchor: term for term, _ in PAGES[name].terms}
    assert [word for word, term in linked.items() if term.lesson.number > lesson.number] == []
    # A lesson may be the first that a student reads, so each links the names that it uses to their meanings.
    names = set(re.findall(r"\b[A-Z]{2,}\b|the thesis", prose(lesson).replace("The thesis", "the thesis")))
    assert {word for word in names - NO_ACRONYMS if slug(word) not in linked} == set()


@pytest.mark.parametrize("name", LESSONS)
def test_links_lead_to_the_lessons_and_steps_that_they_name(name):
    for words, other, anchor in re.findall(r"\[([^][]*)\]\(\.\./(\w+)/#?([\w-]*)\)", LESSONS[name].text):
        assert re.findall(r"\d+", words) in ([], [str(LESSONS[other].number)]), words
        assert anchor in ["", *(step.anchor for step in PAGES[other].steps)]


def test_plain_code_comes_before_all_the_packages_code():
    assert [(name, anchor) for name in LESSONS for anchor, block in blocks(name, "code") if not block["plain"]] == []


def test_the_right_answer_cannot_be_guessed_from_its_place():
    questions = [block["answers"] for name in LESSONS for _, block in blocks(name, "predict")]
    places = Counter([answer.right for answer in answers].index(True) for answers in questions)
    assert all(0.25 < places[place] / len(questions) < 0.4 for place in range(3)), places


@pytest.mark.parametrize("name", VERSION_2)
def test_every_step_and_answer_of_version_2_is_where_it_was(name):
    for anchor, questions in VERSION_2[name].items():
        assert anchor in [step.anchor for step in PAGES[name].steps]
        today = [[answer.text for answer in block["answers"]] for at, block in blocks(name, "predict") if at == anchor]
        assert today[: len(questions)] == [[render_inline(answer) for answer in answers] for answers in questions]


def test_formulas_keep_their_meaning_as_plain_text():
    text = render_inline(r"Is $A^T A$ <i>x</i> & $\frac{a + b}{2} < \sqrt{n} \, x_1^{k}$?")
    assert as_plain_text(text).replace("\u2009", "").replace(" ", "") == "IsAᵀAx&(a+b)/2<√nx₁^k?"


def migrated(lessons):
    script = f"import {{ fromVersion1 }} from {json.dumps((SITE / 'course' / 'migrate.js').as_uri())};"
    script += f"console.log(JSON.stringify({json.dumps(lessons)}.map(fromVersion1)));"
    done = subprocess.run(["node", "--input-type=module"], input=script, capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


def test_every_step_and_answer_of_version_1_is_found_again():
    def always(place):
        """The progress of someone who read everything, and chose this answer wherever there was one."""
        return {
            name: {
                "seen": list(steps),
                "answers": {
                    f"{anchor}/{index}": place
                    for anchor, questions in steps.items()
                    for index, answers in enumerate(questions)
                    if place < len(answers)
                },
            }
            for name, steps in VERSION_1.items()
        }

    for place, progress in enumerate(migrated([always(place) for place in range(4)])):
        assert sum(len(each.get("answers", {})) for each in progress.values()) == sum(
            len(each["answers"]) for each in always(place).values()
        )
        for name, steps in VERSION_1.items():
            for anchor, questions in steps.items():
                home = LESSONS[name].moved.get(anchor, name)
                assert anchor in [step.anchor for step in PAGES[home].steps]
                assert anchor in progress[home]["seen"]
                today = [block["answers"] for at, block in blocks(home, "predict") if at == anchor]
                for index, answers in enumerate(questions):
                    if place < len(answers):
                        chosen = today[index][progress[home]["answers"][f"{anchor}/{index}"]]
                        assert chosen.text == render_inline(REWORDED.get(answers[place], answers[place]))
