"""Clean pictures are left alone, and the user has the last word."""

import pickle

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont
from skimage import data

import erdlite
from erdlite.analysis.recognition import CHOICES
from erdlite.pipeline import model_steps
from tests.restore.worn import SMALL, analysis, names, saved


def text(mode, factor):
    page = Image.new(mode, (150 * factor, 20 * factor), "white")
    ImageDraw.Draw(page).text((3, 2), "File Edit View Help 1,380", "black", ImageFont.load_default(12 * factor))
    return page.convert("L").reduce(factor)


def code(module):
    modules = np.random.default_rng(0).integers(0, 2, (25, 25), np.uint8) * 255
    return Image.fromarray(np.pad(modules, 2, constant_values=255).repeat(module, 0).repeat(module, 1))


CLEAN = {
    "drawing": SMALL,
    "grey drawing": SMALL.convert("L"),
    "text": text("L", 4),
    "astronaut": Image.fromarray(data.astronaut()).reduce(4),
    "camera": Image.fromarray(data.camera()).reduce(2),
    "gravel": Image.fromarray(data.gravel()[:96, :96]),
    "gradient": Image.linear_gradient("L"),
    "flat": Image.new("RGB", (40, 40), "teal"),
    "noise": Image.fromarray(np.random.default_rng(0).integers(0, 256, (48, 48, 3), np.uint8)),
    "large code": code(3),
}


@pytest.mark.parametrize("name", CLEAN)
def test_a_clean_picture_shows_no_wear(name):
    assert names(CLEAN[name]) == []


@pytest.mark.parametrize(
    "image", [text("1", 1), code(1), Image.fromarray(np.uint8(60 + 120 * (np.indices((24, 24)).sum(axis=0) % 2)))]
)
def test_pixels_that_were_set_one_by_one_are_not_smoothed_away(image):
    assert set(names(image)) <= {"jagged"}


def test_what_was_found_is_said_in_the_steps():
    steps = model_steps(np.asarray(saved(SMALL, "JPEG", quality=50)), "fit", {"effort": 1})
    assert next(step.note for step in steps if step.note).startswith("JPEG noise was removed (quality about 50)")


def test_restoring_can_be_turned_off_or_insisted_on():
    assert names(saved(SMALL, "JPEG"), restore="off") == []
    assert names(SMALL, restore="linear-light") == ["linear-light"]
    assert names(text("1", 1), restore="dither") == ["dither"]


def test_a_history_is_small():
    assert len(pickle.dumps(analysis(saved(SMALL, "JPEG")))) < 2000


@pytest.mark.parametrize("restore", CHOICES)
@pytest.mark.parametrize("shape", [(1, 9, 3), (5, 4, 2), (17, 26, 4), (18, 16)])
def test_every_choice_copes_with_any_picture(restore, shape):
    pixels = np.random.default_rng(0).integers(0, 2, shape, np.uint8) * 200
    steps = list(model_steps(pixels, "fit", {"effort": 1, "restore": restore}))
    assert all(step.draw() for step in steps if step.draw)
    assert [step.progress for step in steps] == sorted(step.progress for step in steps)
    assert np.isfinite(erdlite.scale(pixels / 255, 2, effort=1, restore=restore)).all()
