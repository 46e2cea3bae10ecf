"""The student's own picture may be blank, small or wide. No figure may fail on it, crop it, or invent an original."""

import base64
import inspect
import io
import json

import numpy as np
import pytest
from PIL import Image

from builder.lessons.lesson import lesson_folders, read_lesson
from figures.images import SIDE, load_original, load_picture
from figures.serve import compute, lesson_module

#: The figures that score an enlargement against a larger original, each with the key of its scores.
SCORED = {
    "pixels": {"four_ways": "errors", "way_ahead": "errors"},
    "mis": {"switchboard": "error"},
    "fitting": {"three_answers": "errors", "trust": "error"},
    "priors": {"lettering": "errors"},
    "jpeg": {"worn": "errors"},
    "meshless": {"three_ways": "errors", "two_knobs": "error"},
    "learning": {"learnt": "scores", "training": "gains", "wrong_factor": "scores", "against_the_mesh": "scores"},
    "judging": {"scoreboard": "scores", "parting": "scores"},
    "project": {"stages": "scores", "steepness": "scores", "promise": "score"},
}


def address(image):
    file = io.BytesIO()
    image.save(file, "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"


@pytest.mark.parametrize("folder", lesson_folders(), ids=lambda folder: folder.name)
def test_a_blank_picture_gives_numbers(folder):
    state = json.dumps({"image": address(Image.new("RGBA", (SIDE, SIDE), "white"))})
    lesson = read_lesson(folder)
    for name, function in inspect.getmembers(lesson_module(lesson.sources, "compute"), inspect.isfunction):
        if f"::: figure {name}" in lesson.text and "image" in inspect.signature(function).parameters:
            assert '"$number":"NaN"' not in compute(lesson.sources, name, state), name


@pytest.mark.parametrize("name", SCORED)
def test_a_small_picture_gets_no_score(name, module_of):
    small = address(Image.new("RGB", (48, 48), "white"))
    for figure, key in SCORED[name].items():
        scores = getattr(module_of(name, "compute"), figure)(image=small)[key]
        values = scores.values() if isinstance(scores, dict) else scores if isinstance(scores, list) else [scores]
        assert all(value is None for value in values), figure


def test_a_picture_is_never_enlarged_or_cropped():
    pixels = np.random.default_rng(0).integers(0, 256, (40, 300, 3), np.uint8)
    wide, small = address(Image.fromarray(pixels)), address(Image.fromarray(pixels[:, :40]))
    np.testing.assert_array_equal(load_original(wide)[172:212, 42:342], pixels)
    np.testing.assert_array_equal(load_picture(small, 64)[12:52, 12:52], pixels[:, :40])
    assert load_original(small) is None
