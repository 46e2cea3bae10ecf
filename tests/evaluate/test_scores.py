import math

import numpy as np
import pytest
from PIL import Image
from skimage import data
from skimage.metrics import peak_signal_noise_ratio

import erdlite
from erdlite.evaluate.pairs import make_pair
from erdlite.evaluate.scores import Trial, busiest_part, mean_scores, score_image
from erdlite.steps import drain

PHOTO = data.camera()[100:167, 200:271]
KERNELS = [Trial(name, name) for name in ("nearest", "bicubic")]


def test_the_input_is_pillows_reduction_of_the_truth():
    truth, small = make_pair(PHOTO, 4)
    np.testing.assert_array_equal(truth, PHOTO[:64, :68])
    np.testing.assert_allclose(small, Image.fromarray(truth).reduce(4), atol=1)


@pytest.mark.parametrize("factor", [1, 1.5, 2.5, 3.3, 67])
def test_enlarging_the_input_gives_the_truths_size(factor):
    truth, small = make_pair(PHOTO, factor)
    assert erdlite.scale(small, factor, method="nearest").shape == truth.shape
    assert small.mean() == pytest.approx(truth.mean(), abs=0.5)


@pytest.mark.parametrize(("factor", "cause"), [(0.5, "at least 1"), (math.nan, "at least 1"), (68, "too small")])
def test_an_impossible_test_is_refused(factor, cause):
    with pytest.raises(erdlite.ErdliteError, match=cause):
        make_pair(PHOTO, factor)


def test_a_score_is_what_the_protocol_gives_by_hand():
    truth = Image.fromarray(PHOTO[:66, :70])
    result = truth.reduce(2).resize(truth.size, Image.Resampling.BICUBIC)
    score = drain(score_image("camera", PHOTO, 2, KERNELS)).scores[1]
    assert score.values["psnr"] == pytest.approx(peak_signal_noise_ratio(*map(np.asarray, (truth, result))), abs=0.05)


def test_a_blank_image_does_not_hide_the_others_in_the_mean():
    photo, blank = (drain(score_image("", image, 2, KERNELS)) for image in (PHOTO, np.zeros((8, 8), np.uint8)))
    mean = mean_scores([photo, blank])[0].values
    assert mean["psnr"] == photo.scores[0].values["psnr"]
    assert mean["ssim"] == pytest.approx((photo.scores[0].values["ssim"] + 1) / 2)
    assert mean_scores([blank])[0].values["psnr"] == math.inf


def test_a_denser_mesh_scores_higher():
    sparse, dense = drain(score_image("", PHOTO, 1, [Trial("", "mgh", density=each) for each in (0.02, 0.08)])).scores
    assert (sparse.vertices, dense.vertices) == pytest.approx((0.02 * PHOTO.size, 0.08 * PHOTO.size), rel=0.02)
    assert sparse.values["psnr"] + 1 < dense.values["psnr"]


def test_a_mesh_of_a_given_density_gets_no_help_from_a_detail_layer():
    trials = [Trial("", "fit", density=0.05), Trial("", "fit", {"density": 0.05, "detail": 0})]
    alone, without_detail = drain(score_image("", PHOTO[:24, :24], 1, trials)).scores
    assert alone.values == pytest.approx(without_detail.values)


def test_the_crop_finds_the_detail():
    image = np.zeros((300, 500), np.uint8)
    image[233:, 429:] = PHOTO
    part = busiest_part(image)
    assert (part.left, part.top, part.width, part.height) == (404, 204, 96, 96)
