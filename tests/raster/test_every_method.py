"""What holds for every method that uses no mesh."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage
from skimage import data

import erdlite
from erdlite.methods.rasters import METHODS
from erdlite.metrics import psnr
from erdlite.pipeline import model_steps
from erdlite.raster import windows
from erdlite.render.resample import resize
from erdlite.steps import drain
from erdlite.view import View

PAPERS = ["edge-inference", "ccem", "canny-sobel", "nedi", "dcci", "srcnn"]
every_method = pytest.mark.parametrize("method", [method.name for method in METHODS])
PHOTO = data.astronaut()[340:436:2, 130:210:2]


@pytest.fixture(scope="module", params=PAPERS)
def model(request):
    return drain(model_steps(PHOTO, request.param, {}))[0]


def disc(centre, size=24, radius=6.3):
    y, x = (np.indices((size * 8, size * 8)) + 0.5) / 8 - 0.5
    return (np.hypot(x - centre[0], y - centre[1]) < radius).reshape(size, 8, size, 8).mean(axis=(1, 3))


@every_method
@settings(max_examples=12)
@given(
    size=st.tuples(st.integers(1, 6), st.integers(1, 6)),
    colour=st.lists(st.integers(20_000, 65_535), min_size=1, max_size=4),
    factor=st.floats(0.1, 6),
)
def test_flat_stays_flat_at_any_size_and_factor(method, size, colour, factor):
    result = erdlite.scale(np.full((*size, len(colour)), colour, np.uint16), factor, method=method)
    assert result.shape == (*(max(1, round(side * factor)) for side in size), len(colour))
    assert (result == colour).all()


@every_method
@pytest.mark.parametrize("shape", [(1, 7), (7, 1), (2, 2, 2), (3, 2, 4), (9, 8, 3)])
def test_tiny_noise_keeps_its_mean(method, shape):
    image = np.random.default_rng(2).uniform(0.3, 0.7, shape)
    assert erdlite.scale(image, 3, method=method).mean() == pytest.approx(image.mean(), abs=0.03)


@pytest.mark.parametrize("method", [*PAPERS, "bilinear", "bicubic", "lanczos"])
@pytest.mark.parametrize("factor", [0.5, 2, 3, 4])
def test_no_method_shifts_the_picture(method, factor):
    centre = np.array([11.3, 12.1])
    result = erdlite.scale(0.2 + 0.6 * disc(centre), factor, method=method) - 0.2
    found = (np.array(ndimage.center_of_mass(result))[::-1] + 0.5) / factor - 0.5
    np.testing.assert_allclose(found, centre, atol=0.04)


@every_method
def test_an_opaque_alpha_channel_changes_nothing(method):
    result = erdlite.scale(np.dstack([PHOTO / 255, np.ones(PHOTO.shape[:2])]), 2, method=method)
    np.testing.assert_allclose(result[..., 3], 1, atol=1e-6)
    assert psnr(erdlite.scale(PHOTO / 255, 2, method=method), result[..., :3]) > 60


@pytest.mark.parametrize("method", PAPERS)
def test_hidden_colour_never_shows_at_a_soft_edge(method):
    alpha = np.rint(255 * disc((11.3, 12.1))).astype(np.uint8)
    colour = np.where(alpha[..., None] > 0, [200, 100, 30], [0, 255, 255]).astype(np.uint8)
    result = erdlite.scale(np.dstack([colour, alpha]), 4, method=method)
    soft = result[(result[..., 3] > 30) & (result[..., 3] < 220)]
    assert len(soft) > 100
    assert np.abs(soft[:, :3] - [200, 100, 30]).max() <= 8


@pytest.mark.parametrize("factor", [0.4, 1, 2, 3.3, 8])
def test_a_crop_equals_the_whole_and_outside_is_zero(model, factor):
    view = View.scaled(model.size, factor)
    whole = np.pad(model.paint(view), ((40, 40), (40, 40), (0, 0)))
    for left, top in [(view.width // 2, view.height // 3), (-5, -4), (view.width - 6, view.height - 7), (-40, -40)]:
        crop = model.paint(view.crop(left, top, 17, 13))
        np.testing.assert_allclose(crop, whole[top + 40 : top + 53, left + 40 : left + 57], atol=2e-3)


def test_tiles_leave_no_seams(model, monkeypatch):
    view = View.scaled(model.size, 4)
    whole = model.paint(view)
    monkeypatch.setattr(windows, "TILE", 700)
    np.testing.assert_allclose(model.paint(view), whole, atol=2e-3)


@pytest.mark.parametrize("factor", [64, 1e6])
def test_a_deep_zoom_shows_the_pixel_that_it_looks_at(model, factor):
    view = View.scaled(model.size, factor).crop(int(2.5 * factor) - 8, int(44.5 * factor) - 8, 16, 16)
    np.testing.assert_allclose(model.paint(view).mean(axis=(0, 1)), PHOTO[44, 2], atol=8)


def test_a_transposing_view_gives_the_transposed_picture(model):
    view = View.scaled(model.size, 3)
    turned = model.paint(View(view.height, view.width, view.matrix[::-1]))
    np.testing.assert_allclose(turned, model.paint(view).transpose(1, 0, 2), atol=2e-3)


def test_shrinking_does_not_alias(model):
    small = model.paint(View.scaled(model.size, 0.25))
    assert psnr(resize(PHOTO, 10, 12, "area") / 255, small / 255) > 28


@pytest.mark.parametrize("method", PAPERS)
@pytest.mark.parametrize("image", [PHOTO, np.zeros((1, 1), np.uint8)], ids=["photo", "dot"])
def test_each_paper_shows_captioned_steps_in_order(method, image):
    steps = []
    drain(model_steps(image, method, {}), steps.append)
    progress = [step.progress for step in steps]
    assert progress == sorted(progress)
    assert progress[-1] == 1
    shown = [step for step in steps if step.draw]
    assert len(shown) >= 3
    for step in shown:
        layers = step.draw()
        raster = next(each for each in (layers.image, layers.error, layers.edges) if each is not None)
        assert step.caption.endswith(".")
        assert np.isfinite(raster).all()
        assert raster.shape[0] * image.shape[1] == raster.shape[1] * image.shape[0]
