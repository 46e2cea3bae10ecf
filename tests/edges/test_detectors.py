import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from skimage import data, feature, filters, morphology

from erdlite.edges.canny import canny, hysteresis, rank_threshold, suppress_non_maxima
from erdlite.edges.gradients import gradient
from erdlite.edges.neighbours import grow, label_pieces
from erdlite.edges.otsu import otsu
from erdlite.edges.sampling import half_pixel_grid
from erdlite.edges.susan import susan, susan_response
from erdlite.edges.thinning import thin, thin_weakest_first

EIGHT = np.ones((3, 3))
masks = st.builds(
    lambda seed, height, width, share: np.random.default_rng(seed).random((height, width)) < share,
    st.integers(0, 999),
    st.integers(1, 30),
    st.integers(1, 30),
    st.sampled_from([0, 0.2, 0.4, 0.6, 0.9]),
)
detectors = pytest.mark.parametrize("detect", [canny, susan])


@pytest.fixture(scope="module")
def camera():
    return data.camera()[60:260, 150:350].astype(np.float32)


def test_canny_matches_scikit_image(camera):
    # Its Sobel filter is 8 times ours, it does not thin, and it leaves the border out.
    theirs = feature.canny(camera, 1.5, 8 * 4, 8 * 8, mode="nearest")[3:-3, 3:-3]
    ours = hysteresis(suppress_non_maxima(gradient(camera, 1.5)), 4, 8)[3:-3, 3:-3]
    assert (ours & theirs).sum() > 0.98 * (ours | theirs).sum() > 1000
    thinned = canny(camera, sigma=1.5, high=8)[3:-3, 3:-3]
    assert theirs[thinned].mean() > 0.98
    assert grow(thinned)[theirs].mean() > 0.98


def test_otsu_matches_scikit_image(camera):
    for values in (camera, suppress_non_maxima(gradient(camera)), np.full(5, 7.0)):
        assert otsu(values) == pytest.approx(filters.threshold_otsu(values.astype(float)))


def test_rank_threshold_passes_so_many_pixels(camera):
    ridges = suppress_non_maxima(gradient(camera))
    assert (ridges > rank_threshold(ridges, 300)).sum() == pytest.approx(300, abs=3)


@given(masks)
def test_thinning_matches_scikit_image(mask):
    np.testing.assert_array_equal(thin(mask), morphology.thin(mask))


@given(masks)
def test_thinning_by_strength_keeps_every_piece_and_hole(mask):
    def topology(pixels):
        return ndimage.label(pixels, EIGHT)[1], ndimage.label(~np.pad(pixels, 1))[1]

    thinned = thin_weakest_first(mask * np.random.default_rng(0).integers(1, 9, mask.shape))
    assert topology(thinned) == topology(mask)
    np.testing.assert_array_equal(thinned, morphology.thin(thinned) & mask)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_staircase_loses_its_weaker_side(side):
    thinned = thin_weakest_first(9 * np.eye(12) + 5 * np.eye(12, k=side))
    np.testing.assert_array_equal(thinned[2:-2], np.eye(12, dtype=bool)[2:-2])


@given(masks)
def test_pieces_and_growth_match_scipy(mask):
    theirs, count = ndimage.label(mask, EIGHT)
    ours = label_pieces(mask)
    assert len(set(ours)) == len(set(zip(ours, theirs[mask], strict=True))) == count
    np.testing.assert_array_equal(grow(mask), ndimage.binary_dilation(mask, EIGHT))


def test_hysteresis_keeps_weak_pixels_only_in_touch_with_strong_ones():
    ridges = np.array([[9, 0, 0, 0, 4], [0, 4, 4, 1, 4]], np.float32)
    assert hysteresis(ridges, 3, 6).astype(int).tolist() == [[1, 0, 0, 0, 0], [0, 1, 1, 0, 0]]


@detectors
def test_a_disc_gives_one_ring_at_its_radius(detect):
    y, x = np.mgrid[-32:33, -32:33]
    radius = np.hypot(x, y)
    edges = detect(200 * np.clip(20.5 - radius, 0, 1))
    assert np.abs(radius[edges] - 20).max() < 1
    assert edges.sum() == pytest.approx(4 * np.sqrt(2) * 20, rel=0.1)
    assert ndimage.label(~edges)[1] == 2


@detectors
def test_a_hard_square_is_not_shifted(detect):
    image = np.pad(np.full((20, 20), 255.0), 10)
    np.testing.assert_allclose(np.argwhere(detect(image)).mean(axis=0), 19.5, atol=0.05)


@detectors
def test_an_edge_between_equally_bright_colours_runs_from_frame_to_frame(detect):
    image = np.zeros((12, 16, 3))
    image[:, :8, 0] = image[:, 8:, 1] = 200
    assert np.nonzero(detect(image))[1].tolist() == [7] * 12


@detectors
@pytest.mark.parametrize("image", [np.full((9, 9), 77.7), np.zeros((1, 1)), np.tile(np.arange(99) // 3, (20, 1))])
def test_flat_and_gently_sloping_images_have_no_edges(detect, image):
    assert not detect(image).any()


def test_the_half_pixel_grid_finds_a_step_between_two_pixels():
    image = np.tile(np.float32([0] * 6 + [200] * 6), (5, 1))
    assert set(np.nonzero(canny(half_pixel_grid(image)))[1] / 2) == {5.5}


def test_susan_response_beside_a_step():
    # The pixel's own column and the three behind it hold 7 + 7 + 5 + 3 of the disc's 37 pixels.
    response = susan_response(np.tile([0] * 6 + [200] * 6, (9, 1))).magnitude[4]
    np.testing.assert_allclose(response, [0] * 5 + [27.75 - 22] * 2 + [0] * 5, atol=1e-4)
