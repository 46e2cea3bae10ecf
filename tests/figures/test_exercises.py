"""Every lesson's exercise, marked natively by the code that marks it in the page."""

import json

import pytest

from builder.lessons.lesson import glossary, lesson_folders, read_lesson
from builder.lessons.markup import render_lesson
from figures.serve import check

LESSONS = [read_lesson(folder) for folder in lesson_folders()]


@pytest.fixture(scope="module", params=LESSONS, ids=lambda lesson: lesson.name)
def lesson(request):
    return request.param


@pytest.fixture(scope="module")
def exercise(lesson):
    (only,) = render_lesson(lesson, glossary(LESSONS)).exercises
    return only


def test_the_solution_passes(lesson, exercise):
    verdict = json.loads(check(lesson.sources, exercise.solution))
    assert verdict["passed"], verdict["message"]


def test_the_starter_runs_and_fails(lesson, exercise):
    verdict = json.loads(check(lesson.sources, exercise.starter))
    assert not verdict["passed"]
    assert "Error" not in verdict["message"]


def test_wrong_answers_fail_with_their_own_advice(lesson, exercise):
    for code, advice in exercise.wrong:
        verdict = json.loads(check(lesson.sources, code))
        assert not verdict["passed"]
        assert advice
        assert advice in verdict["message"]
