import numpy as np
import pytest

import erdlite
from tests.fit.shapes import badge, disc, draw, fitted, paint, tear_points


@pytest.mark.parametrize("radius", [2.6, 7.3, 12.0])
def test_a_disc_has_its_radius_all_round(radius):
    x, y = tear_points(fitted(draw(lambda x, y: disc(x, y, radius), 32)).surface)
    assert len(x) > 4 * radius
    assert np.abs(np.hypot(x - 15.2, y - 16.4) - radius).max() < 0.05


@pytest.mark.parametrize("degrees", [0, 7, 30, 45, 100])
def test_a_slanted_edge_is_in_its_place_from_frame_to_frame(degrees):
    def distance(x, y):
        return (x - 11.8) * np.cos(np.radians(degrees)) + (y - 12.1) * np.sin(np.radians(degrees))

    surface = fitted(draw(lambda x, y: paint(distance(x, y) > 0, 200, 60), 24)).surface
    assert np.abs(distance(*tear_points(surface))).max() < 0.05
    assert np.linalg.norm(np.diff(surface.vertices[surface.tears], axis=1), axis=2).sum() > 23.99


def test_a_t_junction_is_closed_and_no_colour_leaks():
    def scene(x, y):
        lower = paint(x - 12.3 > 0.3 * (y - 10.6), (30, 60, 200), np.array([240, 200, 40]))
        return paint(y - 10.6 < 0.2 * (x - 12.3), (200, 40, 40), lower)

    small = draw(scene, 24)
    surface = fitted(small).surface
    (junction,) = surface.vertices[np.bincount(surface.tears.ravel(), minlength=len(surface.vertices)) > 2]
    assert np.hypot(*(junction - (12.3, 10.6))) < 0.15
    truth = draw(scene, 24, factor=8)
    pure = (truth[:, :, None] == [(30, 60, 200), (240, 200, 40), (200, 40, 40)]).all(axis=3).any(axis=2)
    assert (np.abs(erdlite.scale(small, 8).astype(int) - truth).max(axis=2)[pure] > 8).mean() < 0.002


@pytest.mark.parametrize("slope", [1.0, 0.45])
def test_a_corner_stays_sharp(slope):
    def scene(x, y):
        return paint(np.abs(y - 11.7 - 0.15 * (x - 6.4)) < slope * (x - 6.4), 20, 230)

    x, y = tear_points(fitted(draw(scene, 24)).surface)
    assert np.hypot(x - 6.4, y - 11.7).min() < 0.2


@pytest.mark.parametrize(("width", "level"), [(1.0, 0), (1.0, 90), (0.6, 0), (1.5, 120)])
def test_a_thin_line_has_its_true_width_and_colour(width, level):
    def distance(x, y):
        return (y - 11.6 - 0.35 * (x - 16)) / np.hypot(1, 0.35)

    small = draw(lambda x, y: paint(np.abs(distance(x, y)) < width / 2, level, 230), 32, 24)
    x, y = tear_points(fitted(small).surface)
    assert 2 * np.abs(distance(x, y)).mean() == pytest.approx(width, abs=0.08)
    core = draw(lambda x, y: np.abs(distance(x, y)) < width / 4, 32, 24, factor=16) > 0
    assert erdlite.scale(small, 16)[core].mean() == pytest.approx(level, abs=12)


def test_a_line_that_fills_one_row_of_pixels_stays_straight_and_as_it_is():
    small = np.full((9, 20), 200, np.uint8)
    small[4] = 136
    large = erdlite.scale(small, 8).astype(int)
    assert np.ptp(large, axis=1).max() <= 6
    assert np.abs(large[33:39] - 136).max() <= 8


def test_an_outline_between_two_colours_is_found():
    def scene(x, y):
        radius = np.hypot(x - 15.2, y - 16.4)
        return paint(radius < 9, (255, 255, 0), paint(radius < 10, (0, 0, 0), np.array([0, 0, 255])))

    small, truth = draw(scene, 32), draw(scene, 32, factor=4)
    for effort in (1, 2):
        assert erdlite.metrics.psnr(truth, erdlite.scale(small, 4, effort=effort)) > 48


def test_a_ramp_stays_a_ramp():
    def scene(x, y):
        return 20 + 4 * x + 2 * y

    small = draw(scene, 32)
    assert len(fitted(small).surface.tears) == 0
    assert np.abs(erdlite.scale(small, 4).astype(int) - draw(scene, 32, factor=4)).max() <= 1


@pytest.mark.parametrize("shape", [(1, 1), (1, 9, 3), (7, 1, 2), (20, 30, 4), (430, 12)])
def test_a_flat_field_stays_flat(shape):
    assert (erdlite.scale(np.full(shape, 77, np.uint8), 3) == 77).all()


def test_a_soft_edge_among_sharp_ones_stays_soft():
    def scene(x, y):
        return np.where(np.hypot(x - 16, y - 16) < 9, 10, 160 + 60 * np.tanh((x - 38 + 0.2 * y) / 2.5))

    error = erdlite.scale(draw(scene, 48, 32), 4).astype(int) - draw(scene, 48, 32, factor=4)
    assert np.abs(error[:, 110:]).max() <= 4


def test_a_circle_is_still_round_at_32_times():
    def scene(x, y):
        return disc(x, y, 5.0)

    mesh = erdlite.generate_mesh(draw(scene, 32))
    wrong = np.abs(mesh.render(32).astype(int) - draw(scene, 32, factor=32)) > 130
    assert wrong.sum() < 0.1 * (2 * np.pi * 5 * 32)


def test_a_shape_that_is_only_in_alpha_is_as_sharp_as_any():
    def scene(x, y):
        return paint(disc(x, y) == 40, (200, 30, 30, 255), np.array([200, 30, 30, 0]))

    large = erdlite.scale(draw(scene, 32), 4)
    assert erdlite.metrics.psnr(draw(scene, 32, factor=4)[..., 3], large[..., 3]) > 45
    assert np.abs(large[large[..., 3] > 16][:, :3].astype(int) - (200, 30, 30)).max() <= 4


def test_every_depth_gives_the_same_picture_and_every_run_the_same_bits():
    small = draw(badge, 48)
    large = erdlite.scale(small, 3)
    assert np.array_equal(large, erdlite.scale(small, 3))
    assert (
        erdlite.metrics.psnr(large, np.rint(erdlite.scale(small.astype(np.uint16) * 257, 3) / 257).astype(np.uint8))
        > 50
    )
    assert erdlite.metrics.psnr(large, np.rint(erdlite.scale(small / 255, 3) * 255).astype(np.uint8)) > 50


@pytest.mark.parametrize(("effort", "least"), [(1, 12), (2, 16), (3, 16)])
def test_a_drawing_comes_out_far_better_than_bicubic(effort, least):
    small, truth = draw(badge, 48), draw(badge, 48, factor=4)
    cubic = erdlite.metrics.psnr(truth, erdlite.scale(small, 4, method="bicubic"))
    assert erdlite.metrics.psnr(truth, erdlite.scale(small, 4, effort=effort)) > cubic + least


def test_grey_saved_as_opaque_colour_is_the_same_as_grey():
    grey = draw(disc, 32)
    large = erdlite.scale(np.dstack([grey, grey, grey, np.full_like(grey, 255)]), 3)
    assert (large[..., 3] == 255).all()
    assert np.abs(large[..., :3].astype(int) - erdlite.scale(grey, 3)[..., None]).max() <= 1


def test_a_hairline_does_not_wobble():
    def distance(x, y):
        return (y - 8.2 - 0.17 * (x - 24)) / np.hypot(1, 0.17)

    x, y = tear_points(fitted(draw(lambda x, y: paint(np.abs(distance(x, y)) < 0.19, 0, 255), 48, 16)).surface)
    assert np.abs(distance(x, y)).std() < 0.04


def test_a_gradient_shows_no_band_where_trust_changes():
    def scene(x, y):
        return np.where(np.hypot(x - 20, y - 20) < 8, 0, 170 + 50 * np.sin(x / 6 + y / 9))

    x, y = np.meshgrid(*[np.arange(160) / 4 - 0.375] * 2)
    error = erdlite.scale(draw(scene, 40), 4).astype(int) - draw(scene, 40, factor=4)
    assert np.abs(error[np.abs(np.hypot(x - 20, y - 20) - 14) < 4]).max() <= 2
