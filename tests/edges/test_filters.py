import numpy as np
import pytest
from scipy import ndimage
from skimage import feature, filters, transform

from erdlite.edges.filters import gaussian
from erdlite.edges.gradients import curvature, gradient
from erdlite.edges.sampling import bilinear, half_pixel_grid


def noise(*shape):
    return np.random.default_rng(0).uniform(0, 255, shape).astype(np.float32)


@pytest.mark.parametrize("shape", [(20, 31), (20, 31, 3), (1, 1), (1, 9, 4)])
@pytest.mark.parametrize("sigma", [0, 0.5, 2.5])
def test_gaussian_matches_scipy(shape, sigma):
    image = noise(*shape)
    blurred = gaussian(image, sigma)
    assert blurred.dtype == np.float32
    np.testing.assert_allclose(blurred, ndimage.gaussian_filter(image, sigma, mode="nearest", axes=(0, 1)), atol=1e-3)


def test_gradient_matches_scikit_image():
    image = noise(20, 31)
    smooth, slope = filters.gaussian(image, 1.5), gradient(image, 1.5)
    np.testing.assert_allclose(slope.dx, filters.sobel(smooth, axis=1, mode="nearest") / 2, atol=1e-3)
    np.testing.assert_allclose(slope.dy, filters.sobel(smooth, axis=0, mode="nearest") / 2, atol=1e-3)


def test_the_steepest_channel_gives_the_gradient():
    y, x = np.mgrid[:9, :9]
    slope = gradient(np.dstack([2 * x, 100 - 3 * x - 4 * y, y]), 0)
    assert (slope.dx[4, 4], slope.dy[4, 4], slope.magnitude[4, 4]) == (-3, -4, 5)


def test_curvature_is_the_largest_eigenvalue_of_the_hessian():
    y, x = np.mgrid[:12, :12]
    expected = np.abs(feature.hessian_matrix_eigvals([np.array([[v]]) for v in (2.0, 3.0, -8.0)])).max()
    np.testing.assert_allclose(curvature(x * x + 3 * x * y - 4 * y * y)[3:-3, 3:-3], expected, rtol=1e-5)


def test_bilinear_matches_scipy_inside_and_outside():
    image = noise(7, 9, 2)
    x, y = np.random.default_rng(1).uniform(-2, 11, (2, 200))
    expected = [ndimage.map_coordinates(image[..., c], [y, x], order=1, mode="nearest") for c in range(2)]
    np.testing.assert_allclose(bilinear(image, x, y).T, expected, atol=1e-3)


def test_the_half_pixel_grid_is_bilinear():
    image = noise(5, 6)
    expected = transform.warp(image, np.mgrid[:9, :11] / 2, order=1)
    np.testing.assert_allclose(half_pixel_grid(image), expected, atol=1e-3)
