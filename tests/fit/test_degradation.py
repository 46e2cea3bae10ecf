"""The same drawing, made small by Pillow in the ways that people do."""

import io

import numpy as np
import pytest
from PIL import Image, ImageFilter

from erdlite.fit.capture.degradation import Degradation
from erdlite.fit.capture.recognition import recognise
from tests.fit.shapes import badge, draw, gain

TRUTH = draw(badge, 96, 48, factor=4)


def reduced(kernel):
    return np.asarray(Image.fromarray(TRUTH).resize((96, 48), kernel))


def jpeg(**settings):
    saved = io.BytesIO()
    Image.fromarray(TRUTH).reduce(4).save(saved, "JPEG", **settings)
    return np.asarray(Image.open(saved))


def test_plain_means_are_known_for_what_they_are():
    assert recognise(reduced(Image.Resampling.BOX).astype(np.float32)) == Degradation()


@pytest.mark.parametrize("kernel", ["Lanczos", "bicubic", "bilinear"])
def test_a_kernel_is_found_and_undone(kernel):
    small = reduced(Image.Resampling[kernel.upper()])
    assert recognise(small.astype(np.float32)).kernel == kernel
    assert gain(small, TRUTH) > 12


def test_blur_is_found_and_undone():
    small = np.asarray(Image.fromarray(TRUTH).filter(ImageFilter.GaussianBlur(2.6)).reduce(4))
    assert recognise(small.astype(np.float32)).kernel.startswith("Gaussian")
    assert gain(small, TRUTH) > 10


@pytest.mark.parametrize("halved", [True, False])
def test_jpeg_noise_and_halved_colour_are_found(halved):
    small = jpeg(quality=80, subsampling=2 * halved)
    degradation = recognise(small.astype(np.float32))
    assert degradation.noise > 0.2
    assert degradation.blurs_colour == halved
    assert gain(small, TRUTH) > 5


def test_staircases_are_smoothed():
    small = np.rint(badge(*np.meshgrid(np.arange(96.0), np.arange(48.0)))).astype(np.uint8)
    assert recognise(small.astype(np.float32)).jagged
    assert gain(small, TRUTH) > 2


def test_blocks_on_the_pixel_grid_are_not_taken_for_staircases():
    blocks = np.random.default_rng(0).integers(0, 2, (12, 12, 1)).repeat(3, axis=0).repeat(3, axis=1) * 255
    assert not recognise(blocks.astype(np.float32)).jagged
