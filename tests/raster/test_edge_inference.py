import numpy as np
import pytest
from scipy import ndimage
from skimage import data

import erdlite
from erdlite.metrics import pee, psnr
from erdlite.raster.edge_inference import denoise, infer_edges, sharpen, tune
from erdlite.raster.networks import INPUTS, error_gradient, fit_block, sigmoid
from erdlite.render.resample import resize
from erdlite.steps import drain
from erdlite.view import View

PHOTO = data.astronaut()[340:388, 130:170].astype(np.float32)


def draw(model, factor=1):
    return model.paint(View.scaled(model.size, factor))


def wedge(size=128):
    y, x = np.indices((size, size))
    return np.where(x + 0.4 * y > 0.7 * size, 210, 40).astype(np.float32)[..., None]


@pytest.fixture(scope="module")
def edges():
    return drain(infer_edges(PHOTO))


def test_the_sigmoid_is_tanh():
    z = np.linspace(-30, 30, 6001)
    np.testing.assert_allclose(sigmoid(z), np.tanh(z), atol=0.0014)


def test_the_gradient_matches_finite_differences():
    random = np.random.default_rng(0)
    weights, targets = random.uniform(-0.5, 0.5, (5, 1)), random.uniform(-1, 1, (2, 9, 1))
    targets -= targets.mean(axis=1, keepdims=True)

    def error(w):
        misses = w[3:, None] * np.tanh(INPUTS @ w[:3]) - targets
        return np.square(misses - misses.mean(axis=1, keepdims=True)).sum() / 2

    slopes = [(error(weights + step) - error(weights - step)) / 2e-6 for step in 1e-6 * np.eye(5)[..., None]]
    np.testing.assert_allclose(error_gradient(weights, targets, np.full((9, 1), 1 / 9))[:, 0], slopes, atol=1e-4)


@pytest.mark.parametrize("degrees", [20, 45, 110, 165, 250])  # an upright edge has too few values to fix its place
@pytest.mark.parametrize("height", [0.3, 0.95])
def test_a_network_finds_the_angle_and_place_of_an_edge(degrees, height):
    normal = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    network = fit_block(height * np.tanh(1.5 * (INPUTS[:, :2] @ normal + 0.2)))
    line = network.lines[:, 0] * np.sign(network.heights[0])
    np.testing.assert_allclose(line / np.hypot(*line[:2]), [*normal, 0.2], atol=0.05)


def test_sharpness_zero_is_the_cubic_b_spline_up_to_the_frame(edges):
    x, y = View.scaled(edges.size, 2.5).source_axes()

    def spline(plane):
        return ndimage.map_coordinates(plane, np.meshgrid(y, x, indexing="ij"), prefilter=False, mode="grid-constant")

    reference = np.dstack([spline(plane) / spline(np.ones_like(plane)) for plane in PHOTO.transpose(2, 0, 1)])
    np.testing.assert_allclose(draw(tune(edges, sharpness=0), 2.5), reference, atol=2e-3)


def test_an_edge_comes_out_truer_than_bicubic_and_steeper_with_sharpness():
    truth = wedge().astype(np.uint8)
    small = np.rint(resize(truth, 32, 32, "area")).astype(np.uint8)
    results = [erdlite.scale(small, 4, method="edge-inference", sharpness=each) for each in (0, 1, 2)]
    assert psnr(truth, results[1]) > psnr(truth, erdlite.scale(small, 4, method="bicubic")) + 1
    slopes = [np.diff(result.astype(int), axis=1).max(axis=1).mean() for result in results]
    assert slopes[0] * 1.5 < slopes[1] < slopes[2]


def test_noise_brings_back_texture(edges):
    with_noise, without = (psnr(PHOTO / 255, draw(tune(edges, noise=each)) / 255) for each in (1, 0))
    assert with_noise > without + 1


def test_noise_factor_one_returns_the_input(edges):
    np.testing.assert_array_equal(draw(denoise(edges, noise=1)), PHOTO)


def test_denoising_beats_a_blur_of_the_same_reach():
    clean = resize(wedge(), 32, 32, "area")
    noisy = clean + np.random.default_rng(1).normal(0, 8, clean.shape).astype(np.float32)
    results = draw(denoise(drain(infer_edges(noisy)))), ndimage.uniform_filter(noisy, 3), noisy
    ours, *others = (psnr(clean / 255, result / 255) for result in results)
    assert ours > max(others) + 3


def test_sharpening_steepens_an_edge_and_leaves_noise_as_it_was():
    clean = resize(wedge(), 32, 32, "area")
    soft = ndimage.gaussian_filter(clean, 0.8) + np.random.default_rng(1).normal(0, 2, clean.shape).astype(np.float32)
    result = draw(sharpen(drain(infer_edges(soft))))
    assert pee(soft / 255, result / 255) < -3
    assert result[:10, :10].std() == pytest.approx(soft[:10, :10].std(), rel=0.02)


def test_sharpness_one_leaves_the_picture_alone(edges):
    np.testing.assert_allclose(draw(sharpen(edges, sharpness=1)), PHOTO, atol=1e-3)
