import numpy as np
import pytest

from erdlite.raster.ccem import Patches, fit_patches
from erdlite.view import View

NOISE = np.random.default_rng(3).uniform(100, 112, (7, 7, 1)).astype(np.float32)


def quadratic_means(view):
    """The exact mean of one quadratic over each pixel of a view."""
    (x, y), (kx, ky) = view.source_axes(), view.factors
    y = y[:, None]
    return (0.7 * (x**2 + 1 / (12 * kx**2)) - 0.9 * x * y + 0.5 * (y**2 + 1 / (12 * ky**2)) + 2 * x - y + 60)[..., None]


@pytest.mark.parametrize("size", [(11, 9), (22, 18), (30, 40), (44, 36)])
def test_a_quadratic_is_reproduced_up_to_the_frame(size):
    surface = Patches(quadratic_means(View.scaled((11, 9), 1)).astype(np.float32))
    view = View.resized((11, 9), *size)
    np.testing.assert_allclose(surface.paint(view), quadratic_means(view), atol=1e-3)


def test_output_pixels_are_means_and_not_samples():
    surface = Patches(NOISE)
    fine, coarse = (surface.paint(View.scaled((7, 7), factor)) for factor in (6, 2))
    np.testing.assert_allclose(fine.reshape(14, 3, 14, 3, 1).mean(axis=(1, 3)), coarse, atol=1e-3)


@pytest.mark.parametrize("art", [np.indices((8, 8)).sum(axis=0) % 2, np.eye(8)], ids=["checkerboard", "diagonal"])
def test_single_pixels_keep_their_contrast_up_to_the_frame(art):
    result = Patches((60 + 130 * art[..., None]).astype(np.float32)).paint(View.scaled((8, 8), 4))
    means = result.reshape(8, 4, 8, 4).mean(axis=(1, 3))
    assert means[art == 1].min() > means[art == 0].max()


@pytest.mark.parametrize("balance", [0, 5])
def test_a_patch_solves_the_papers_least_squares_problems(balance):
    def pixel(at):
        return float(NOISE[3 + at[1], 3 + at[0], 0])

    def bend(at, step):
        return (pixel(at + step) + pixel(at - step)) / 2 - pixel(at)

    def solve(equations):
        rows, values, weights = (np.array(each, float) for each in zip(*equations, strict=True))
        return np.linalg.lstsq(rows * np.sqrt(weights)[:, None], values * np.sqrt(weights))[0]

    here, steps = np.array([0, 0]), np.array([(0, 1), (1, 1), (1, 0), (1, -1)])
    slope = solve([(s, (pixel(s) - pixel(-s)) / 2, 1 / (1 + bend(here, s) ** 2)) for s in steps])
    neighbours = [(s, pixel(s) - pixel(here) - s @ slope, 1 / (1 + bend(s, s) ** 2)) for s in (*steps, *-steps)]
    own = [(s, bend(here, s), balance / (1 + bend(here, s) ** 2)) for s in steps]
    a, b, c = solve([((u * u, u * v, v * v), value, weight) for (u, v), value, weight in neighbours + own])
    expected = [a, b, c, *slope, pixel(here) - (a + c) / 12]
    np.testing.assert_allclose(fit_patches(NOISE, balance)[:, 3, 3, 0], expected, atol=1e-4)
