import math

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from skimage import data
from skimage.metrics import peak_signal_noise_ratio, structural_similarity

from erdlite.errors import ErdliteError
from erdlite.metrics import edge_error, pee, psnr, ssim

MEASURES = [psnr, ssim, pee, edge_error]
GREY = data.camera()[60:360, 100:400]
COLOUR = data.astronaut()[80:170, 170:290]


def blurred(image, sigma=1.2):
    return ndimage.gaussian_filter(image, sigma, axes=(0, 1))


def step_edge(column):
    image = np.full((40, 60), 40, np.uint8)
    image[:, column:] = 200
    return image


@pytest.mark.parametrize("truth", [GREY, COLOUR], ids=["grey", "colour"])
def test_psnr_and_ssim_match_scikit_image(truth):
    result = blurred(truth)
    reference = structural_similarity(
        truth, result, gaussian_weights=True, use_sample_covariance=False, channel_axis=2 if truth.ndim == 3 else None
    )
    assert ssim(truth, result) == pytest.approx(reference, abs=1e-9)
    assert psnr(truth, result) == pytest.approx(peak_signal_noise_ratio(truth, result), abs=1e-6)


def test_pee_follows_the_thesis_with_scipys_sobel():
    def strength(image):
        gradient = np.hypot(*(ndimage.sobel(image.astype(float), axis, mode="nearest") for axis in (0, 1)))
        return gradient[gradient >= gradient.mean() + gradient.std()].sum()

    soft = blurred(GREY)
    assert pee(GREY, soft) == pytest.approx(100 * (1 - strength(soft) / strength(GREY)), abs=0.01)
    assert pee(soft, GREY) < 0 < pee(GREY, soft)


def test_edge_error_sees_a_shifted_edge_that_pee_misses():
    truth = step_edge(30)
    assert [pee(truth, step_edge(30 + shift)) for shift in (0, 1, 5)] == [0, 0, 0]
    assert [edge_error(truth, step_edge(30 + shift)) for shift in (0, 1, 5)] == [0, 100, 200]


def test_edge_error_grows_with_blur_up_to_a_blank_result():
    truth = step_edge(30)
    errors = [edge_error(truth, blurred(truth, sigma)) for sigma in (0.4, 0.6, 0.9)]
    assert 0 < errors[0] < errors[1] < errors[2] < 100
    assert edge_error(truth, np.full_like(truth, 120)) == 100


def test_edge_error_sees_swapped_sides():
    assert edge_error(step_edge(30), step_edge(30)[:, ::-1]) == 200


@pytest.mark.parametrize("shape", [(1, 1), (1, 9), (4, 2, 3), (30, 30, 4)])
def test_equal_images_score_perfectly_at_any_size(shape):
    image = np.random.default_rng(1).random(shape)
    assert [measure(image, image) for measure in MEASURES] == [math.inf, pytest.approx(1), 0, 0]


def test_an_edge_where_the_truth_has_none_is_infinitely_wrong():
    flat = np.full((40, 60), 90, np.uint8)
    assert (pee(flat, step_edge(9)), edge_error(flat, step_edge(9))) == (-math.inf, math.inf)


@pytest.mark.parametrize("measure", MEASURES)
def test_the_type_of_an_image_does_not_change_its_score(measure):
    result = blurred(COLOUR)
    score = pytest.approx(measure(COLOUR, result), rel=1e-4)
    assert measure(COLOUR.astype(np.uint16) * 257, result / 255) == score
    assert measure(Image.fromarray(COLOUR), Image.fromarray(result)) == score


def test_hidden_colour_does_not_count():
    clear_red, clear_blue = np.zeros((2, 12, 12, 4), np.uint8)
    clear_red[..., 0] = clear_blue[..., 2] = 255
    assert psnr(clear_red, clear_blue) == math.inf


@pytest.mark.parametrize("measure", MEASURES)
def test_mismatched_images_are_refused_with_both_shapes(measure):
    with pytest.raises(ErdliteError, match="120×90 RGB and the result 120×90 grey"):
        measure(COLOUR, COLOUR[..., 0])
    with pytest.raises(ErdliteError, match="not str"):
        measure("truth.png", COLOUR)
