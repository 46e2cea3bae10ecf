"""Every lesson's exercise, marked and drawn natively by the code that does so in the page."""

import json

import pytest

from builder.lessons import borrowed_solutions
from builder.lessons.lesson import glossary, lesson_folders, read_lesson
from builder.lessons.markup import render_lesson
from figures.feedback import GENERAL_ADVICE
from figures.marking import mark
from figures.serve import check, demonstrate, lesson_module

LESSONS = {folder.name: read_lesson(folder) for folder in lesson_folders()}
TERMS = glossary(LESSONS.values())


@pytest.fixture(scope="module", params=LESSONS)
def lesson(request):
    return LESSONS[request.param]


@pytest.fixture(scope="module")
def exercise(lesson):
    (only,) = render_lesson(lesson, TERMS).exercises
    return only


@pytest.fixture(scope="module")
def borrowed(lesson):
    return borrowed_solutions(lesson, LESSONS, TERMS)


def test_the_solution_passes(lesson, exercise, borrowed):
    verdict = json.loads(check(lesson.sources, exercise.solution, borrowed))
    assert verdict["passed"], verdict["message"]


def test_the_starter_runs_and_fails(lesson, exercise, borrowed):
    verdict = json.loads(check(lesson.sources, exercise.starter, borrowed))
    assert not verdict["passed"]
    assert "Error" not in verdict["message"]
    assert GENERAL_ADVICE not in verdict["message"]  # it gets advice of its own


def test_several_wrong_answers_fail_with_their_own_advice(lesson, exercise, borrowed):
    assert len(exercise.wrong) >= 3
    for code, advice in exercise.wrong:
        verdict = json.loads(check(lesson.sources, code, borrowed))
        assert not verdict["passed"], advice
        assert advice
        assert advice in verdict["message"]


def test_the_figure_tells_the_starter_from_the_solution(lesson, exercise, borrowed):
    draw = lesson_module(lesson.sources, "yours").draw
    verdicts = [
        mark(code, lambda student: draw(student).says, borrowed) for code in (exercise.starter, exercise.solution)
    ]
    assert all(verdict.passed for verdict in verdicts), verdicts
    assert verdicts[0].message != verdicts[1].message


@pytest.mark.parametrize(
    ("code", "says"),
    [
        ("def find_edge(row): return 1 / 0", "nothing could be drawn. ZeroDivisionError on line 1"),
        ("def find_edge(row): return 'here'", "nothing could be drawn"),
        ("def find_edge(row): return row[0] / 0 * 0", "nan pixels"),
    ],
)
def test_a_figure_survives_broken_code(code, says):
    pixels = LESSONS["pixels"]
    solution = render_lesson(pixels, TERMS).exercises[0].solution
    drawn = json.loads(demonstrate(pixels.sources, solution, json.dumps({"code": code})))
    assert says in drawn["yours"]["says"]
    assert "0.00 pixels" in drawn["others"]["A right answer"]["says"]


def test_code_that_assumes_the_texts_two_greys_is_seen_to_be_wrong():
    state = json.dumps({"code": "find_edge = lambda row: ((row - 40) / 160).sum() - 0.5"})
    drawn = json.loads(demonstrate(LESSONS["pixels"].sources, "", state, beside=False))
    assert float(drawn["yours"]["says"].split()[4]) > 0.3
    assert drawn["others"] is None
