import numpy as np
import pytest
from scipy import ndimage

import erdlite
from erdlite.metrics import psnr
from erdlite.raster import canny_sobel, dcci, nedi
from erdlite.steps import drain
from erdlite.view import View

NOISE = np.random.default_rng(4).uniform(90, 160, (1, 24, 24)).astype(np.float32)


def soft_edge(u, v, factor=1, size=32):
    """An edge across the direction (u, v), sampled on the lattice of a doubling."""
    y, x = np.indices((size * factor, size * factor)) / factor - size // 2
    return (128 + 100 * np.tanh((u * x + v * y) / np.hypot(u, v) * 1.5))[None].astype(np.float32)


def bilinear(planes):
    return canny_sobel.double(planes, np.zeros((4, *planes.shape[1:]), bool))


@pytest.mark.parametrize("double", [nedi.double, dcci.double, bilinear])
def test_known_pixels_stay_and_a_ramp_stays_a_ramp(double):
    np.testing.assert_array_equal(double(NOISE)[:, ::2, ::2], NOISE)
    y, x = np.indices((1, 48, 48), np.float32)[1:]
    ramp = 3 * x + 2 * y
    np.testing.assert_allclose(double(ramp[:, ::2, ::2])[:, 20:28, 20:28], ramp[:, 20:28, 20:28], atol=1e-3)


@pytest.mark.parametrize("double", [nedi.double, dcci.double])
@pytest.mark.parametrize("normal", [(1, 1), (1, -1), (2, 1), (-1, 2)])
def test_a_slanted_edge_is_far_truer_than_bilinear(double, normal):
    truth, small = soft_edge(*normal, factor=2), soft_edge(*normal)
    ours, plain = (np.square(each(small) - truth)[:, 12:-12, 12:-12].mean() for each in (double, bilinear))
    assert ours < plain / 2


def test_nedi_solves_the_least_squares_problem_of_its_window():
    image, y, x = NOISE[0].astype(float), 11, 12
    known = [(j, i) for j in range(y - 3, y + 5) for i in range(x - 3, x + 5)]
    neighbours = np.array([image[j - 1 : j + 2 : 2, i - 1 : i + 2 : 2].ravel() for j, i in known])
    misses = np.array([image[each] for each in known]) - neighbours[:, 3]
    weights = np.linalg.lstsq(neighbours[:, :3] - neighbours[:, 3:], misses)[0]
    expected = image[y : y + 2, x : x + 2].ravel() @ [*weights, 1 - weights.sum()]
    assert nedi.double(NOISE)[0, 2 * y + 1, 2 * x + 1] == pytest.approx(expected, abs=0.05)


def test_dcci_follows_its_rule_at_every_cell_centre():
    doubled, taps, choices = dcci.double(NOISE * 1.5)[0], np.array([-1, 9, 9, -1]) / 16, set()
    for y, x in np.ndindex(21, 21):
        block = NOISE[0, y : y + 4, x : x + 4].astype(float) * 1.5
        d1, d2 = (np.abs(each[1:, 1:] - each[:-1, :-1]).sum() / 255 for each in (block, block[::-1]))
        share = (
            0 if (1 + d1) / (1 + d2) > 1.15 else 1 if (1 + d2) / (1 + d1) > 1.15 else (1 + d2**5) / (2 + d1**5 + d2**5)
        )
        expected = taps @ (share * block.diagonal() + (1 - share) * block[::-1].diagonal())
        assert doubled[2 * y + 3, 2 * x + 3] == pytest.approx(expected, abs=1e-3)
        choices.add(share if share in (0, 1) else "blend")
    assert choices == {0, 1, "blend"}


def test_the_four_sobel_masks_are_the_papers():
    masks = [
        [[1, 2, 1], [0, 0, 0], [-1, -2, -1]],
        [[1, 0, -1], [2, 0, -2], [1, 0, -1]],
        [[2, 1, 0], [1, 0, -1], [0, -1, -2]],
        [[0, -1, -2], [1, 0, -1], [2, 1, 0]],
    ]
    expected = [np.abs(ndimage.correlate(NOISE[0], mask, mode="nearest")).ravel() for mask in masks]
    np.testing.assert_allclose(canny_sobel.sobel_strengths(NOISE, np.ones((24, 24), bool)), expected, atol=1e-3)


@pytest.mark.parametrize("direction", range(4))
@pytest.mark.parametrize("factor", [1, 2, 4])
def test_canny_sobel_names_an_edges_direction_at_every_doubling(direction, factor):
    found = drain(canny_sobel.find_edges(soft_edge(*canny_sobel.ACROSS[direction]).transpose(1, 2, 0)))
    window = View(12 * factor, 12 * factor, np.eye(2, 3) * factor, 10 * factor, 10 * factor)
    counts = found.directions(canny_sobel.enlarge(found).samples(window), window).sum(axis=(1, 2))
    assert counts[direction] >= 10 * factor
    assert counts[direction ^ 1] == 0


@pytest.mark.parametrize(("direction", "mean"), [(2, 30), (3, 50), (0, 40)])
def test_a_cells_centre_follows_a_diagonal_edge(direction, mean):
    directions = np.zeros((4, 2, 2), bool)
    directions[direction, 0, 0] = True
    assert canny_sobel.double(np.array([[[0, 20], [40, 100]]], np.float32), directions)[0, 1, 1] == mean


def test_zigzag_weights_favour_the_brighter_pixel_and_sum_to_one():
    directions = np.zeros((4, 1, 5), bool)
    directions[1, 0, 2] = True
    result = canny_sobel.suppress_zigzag(np.array([[[24, 75, 90, 200, 200]]], np.float32), directions)
    np.testing.assert_allclose(result[0, 0], [24, 0.75 * 75 + 0.25 * 24, 90, 200, 200])


def test_zigzag_suppression_brings_an_edge_nearer_the_truth():
    y, x = np.indices((96, 96))
    truth = np.where(np.hypot(x - 47, y - 45) < 30, 0.8, 0.3)
    small = truth.reshape(24, 4, 24, 4).mean(axis=(1, 3))
    on, off = (psnr(truth, erdlite.scale(small, 4, method="canny-sobel", zigzag=each)) for each in (True, False))
    assert on > off + 0.1
