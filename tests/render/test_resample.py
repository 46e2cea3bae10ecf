import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from erdlite.render.resample import resample, resize, source_points
from erdlite.view import View

KERNELS = ["nearest", "bilinear", "bicubic", "lanczos"]
PICTURE = np.random.default_rng(0).uniform(-255, 255, (37, 53, 2)).astype(np.float32)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("size", [(212, 148), (80, 55), (53, 37), (20, 9), (1, 1), (100, 7)])
def test_kernels_match_pillow(kernel, size):
    reference = Image.fromarray(PICTURE[..., 1]).resize(size, Image.Resampling[kernel.upper()])
    np.testing.assert_allclose(resize(PICTURE, *size, kernel)[..., 1], reference, atol=1e-3)


@pytest.mark.parametrize("size", [(20, 9), (53, 1), (70, 50)])
def test_pixel_mixing_is_the_mean_over_each_pixels_area(size):
    width, height = size
    fine = PICTURE[..., 0].repeat(height, axis=0).repeat(width, axis=1)
    means = fine.reshape(height, 37, width, 53).mean(axis=(1, 3), dtype=np.float64)
    np.testing.assert_allclose(resize(PICTURE, width, height, "area")[..., 0], means, atol=1e-3)


@pytest.mark.parametrize("kernel", [*KERNELS, "area"])
@pytest.mark.parametrize("factor", [0.4, 2.7])
def test_a_crop_equals_the_whole_and_outside_is_zero(kernel, factor):
    view = View.scaled((53, 37), factor)
    whole = np.pad(resample(PICTURE, view, kernel), ((20, 20), (20, 20), (0, 0)))
    for left, top in [(5, 3), (-4, -6), (view.width - 3, view.height - 2), (-20, -20)]:
        crop = resample(PICTURE, view.crop(left, top, 11, 9), kernel)
        np.testing.assert_array_equal(crop, whole[top + 20 : top + 29, left + 20 : left + 31])


@pytest.mark.parametrize("kernel", ["bilinear", "bicubic", "lanczos", "area"])
@pytest.mark.parametrize("size", [(106, 111), (20, 9)])
def test_a_transposing_view_gives_the_transposed_picture(kernel, size):
    turned = View(size[1], size[0], View.resized((53, 37), *size).matrix[::-1])
    upright = resize(PICTURE, *size, kernel)
    np.testing.assert_allclose(resample(PICTURE, turned, kernel), upright.transpose(1, 0, 2), atol=1e-3)


def test_a_turned_view_matches_scipy_and_is_zero_outside():
    view = View(90, 80, np.array([[1.6, -1.2, 30], [1.2, 1.6, -9]]))
    x, y = source_points(view)
    np.testing.assert_allclose(view.matrix @ [x[7, 5], y[7, 5], 1], [5, 7])
    inside = (abs(x - 26) <= 26.5 + 1e-9) & (abs(y - 18) <= 18.5 + 1e-9)
    reference = ndimage.map_coordinates(PICTURE[..., 0], [y, x], order=1, mode="nearest") * inside
    assert 0.3 < inside.mean() < 0.9
    np.testing.assert_allclose(resample(PICTURE, view, "bilinear")[..., 0], reference, atol=1e-3)
