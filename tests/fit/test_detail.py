import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from skimage import data

import erdlite
from erdlite.view import View
from tests.fit.shapes import badge, draw, fitted, gain
from tests.geometry import check_surface


def reduced(image, factor):
    height, width = (length // factor for length in image.shape[:2])
    return image.reshape(height, factor, width, factor, *image.shape[2:]).mean(axis=(1, 3))


@pytest.mark.parametrize("name", ["astronaut", "camera", "grass", "gravel"])
def test_no_photo_comes_out_worse_than_bicubic(name):
    truth = getattr(data, name)()[32:288, 128:384]
    assert gain(np.rint(reduced(truth, 4)).astype(np.uint8), truth) > 0


def test_trust_is_high_on_a_drawing_and_low_on_the_texture_beside_it():
    image = np.hstack([draw(badge, 48)[..., 0], data.grass()[:48, :48]])
    trust = fitted(image).detail.trust
    assert trust[:, :40].mean() > 0.9
    assert trust[:, 60:].mean() < 0.4


def test_the_result_averages_to_the_input_unless_detail_is_left_out():
    small = data.camera()[100:164, 200:264]
    errors = [np.abs(reduced(erdlite.scale(small, 4, detail=amount), 4) - small).mean() for amount in (1, 0.5, 0)]
    assert errors[0] < 0.6
    assert errors[0] < errors[1] < errors[2]


def test_a_part_is_the_same_as_in_the_whole():
    scene = fitted(data.astronaut()[80:128, 200:248])
    view = View.scaled(scene.size, 3.7)
    assert np.allclose(scene.paint(view.crop(61, 90, 50, 33)), scene.paint(view)[90:123, 61:111], atol=0.01)


@settings(max_examples=15)
@given(st.integers(1, 14), st.integers(1, 14), st.integers(1, 4), st.sampled_from([2, 3, 256]), st.integers(0, 999))
def test_any_noise_gives_a_sound_mesh(width, height, channels, levels, seed):
    image = np.random.default_rng(seed).integers(0, levels, (height, width, channels)) * (255 // (levels - 1))
    scene = fitted(image.astype(np.uint8))
    check_surface(scene.surface)
    assert np.isfinite(scene.paint(View.scaled(scene.size, 2))).all()
