import pytest

from builder.lessons.lesson import LESSONS, read_lesson
from figures.serve import lesson_module


@pytest.fixture(scope="session")
def module_of():
    """Imports one of a lesson's Python files, as the page does."""
    return lambda name, module: lesson_module(read_lesson(LESSONS / name).sources, module)
