"""A student may open a picture with nothing in it. No figure that takes a picture may fail on that."""

import base64
import inspect
import io
import json

import pytest
from PIL import Image

from builder.lessons.lesson import lesson_folders, read_lesson
from figures.images import SIDE
from figures.serve import compute, lesson_module


@pytest.mark.parametrize("folder", lesson_folders(), ids=lambda folder: folder.name)
def test_a_blank_picture_gives_numbers(folder):
    file = io.BytesIO()
    Image.new("RGBA", (SIDE, SIDE), "white").save(file, "PNG")
    state = json.dumps({"image": f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"})
    lesson = read_lesson(folder)
    for name, function in inspect.getmembers(lesson_module(lesson.sources, "compute"), inspect.isfunction):
        if f"::: figure {name}" in lesson.text and "image" in inspect.signature(function).parameters:
            assert '"$number":"NaN"' not in compute(lesson.sources, name, state), name
