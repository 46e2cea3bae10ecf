from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import LinearNDInterpolator

from erdlite.mesh.subdivision import subdivide
from erdlite.render import shade
from erdlite.render.coverage import cut_at_pixels
from erdlite.render.shade import paint_surface
from erdlite.render.spans import faces_under
from erdlite.view import View
from tests.geometry import doubled_areas, frame, make_surface, polygon, tangle

SIZE = (12, 9)
seeds = st.integers(0, 999)
rims = st.sampled_from([0, 0.5])
SLANTED = [
    View(48, 48, np.array([[2.0, -2, 21], [2, 2, 4]])),
    View(48, 40, np.array([[-2.7, 0.9, 35.2], [0.4, 3.1, 3.3]])),
]
views = st.sampled_from([View.scaled(SIZE, factor) for factor in (0.4, 1, 2, 3.37)] + SLANTED)


def ramp(x, y, *_):
    return 9 * x - 5 * y + 60


def flat(x, *_):
    return np.full(len(x), 200)


@given(seeds, rims, st.sampled_from([1, 2, 2.6, 4]), st.sampled_from([None, 1]), st.integers(0, 2))
def test_a_ramp_is_exact_and_the_rim_repeats_the_frame(seed, rim, factor, supersample, levels):
    view = View.scaled(SIZE, factor)
    picture = paint_surface(tangle(seed, ramp, rim=rim), view, levels=levels, supersample=supersample)
    x, y = (np.clip(axis, -rim, side - 1 + rim) for axis, side in zip(view.source_axes(), SIZE, strict=True))
    assert picture.dtype == np.float32
    assert np.abs(picture[..., 0] - ramp(x, y[:, None])).max() < 1e-3


def test_centre_values_are_scipys_linear_interpolation():
    random = np.random.default_rng(0)
    points = np.concatenate([frame(*SIZE), random.uniform(0, 8, (60, 2))])
    surface = make_surface(SIZE, points, None, lambda x, *_: random.uniform(0, 255, (4, len(x))))
    view = View.scaled(SIZE, 5.5)
    expected = LinearNDInterpolator(surface.vertices, surface.values)(*np.meshgrid(*view.source_axes()))
    assert np.abs(paint_surface(surface, view) - expected).max() < 1e-3


def test_the_areas_of_a_square_are_exact():
    picture = paint_surface(polygon([[1, 1], [3.25, 1], [3.25, 2], [1, 2]], (5, 4), 8), View.scaled((5, 4), 1))
    assert np.allclose(picture[..., 0], 8 * np.outer([0, 0.5, 0.5, 0], [0, 0.5, 1, 0.75, 0]), atol=1e-4)


@given(seeds, views, st.sampled_from([0.5, 0.01]))
def test_exact_areas_agree_with_heavy_supersampling(seed, view, step):
    corners = np.rint(np.random.default_rng(seed).uniform(0, 8, (3, 2)) / step) * step
    area = doubled_areas(corners, np.array([[0, 1, 2]]))[0] / 2
    surface = polygon(corners if area > 0 else corners[::-1], SIZE, 1)
    exact = paint_surface(surface, view)
    assert exact.sum() == pytest.approx(abs(area * np.linalg.det(view.matrix[:, :2])), abs=0.02)
    assert np.abs(exact - paint_surface(surface, view, supersample=24)).max() < 1.5 / 24


def test_a_line_far_thinner_than_a_pixel_keeps_its_weight():
    surface = polygon([[1, 2.25], [9, 2.25], [9, 2.25 + 1 / 64], [1, 2.25 + 1 / 64]], SIZE, 64)
    assert np.allclose(paint_surface(surface, View.scaled(SIZE, 1))[2, 2:9], 1, atol=1e-4)


@pytest.mark.parametrize("view", SLANTED)
@pytest.mark.parametrize("rim", [0, 0.5])
def test_outside_the_picture_is_nothing_and_its_outline_is_smooth(view, rim):
    picture = paint_surface(tangle(1, flat, rim=rim), view, levels=1)[..., 0] / 200
    assert picture[0, 0] == 0 and picture.min() > -1e-4 and picture.max() < 1 + 1e-4
    assert picture.sum() == pytest.approx(12 * 9 * abs(np.linalg.det(view.matrix[:, :2])), abs=0.01)
    y, x = np.indices(picture.shape)
    assert np.allclose(
        [np.average(x, weights=picture), np.average(y, weights=picture)], view.matrix @ [5.5, 4, 1], 1e-3
    )


def test_mirroring_and_turning_only_rearrange_the_pixels():
    surface = tangle(2, step=0.013)
    plain = paint_surface(surface, View.scaled(SIZE, 3))
    assert np.allclose(
        paint_surface(surface, View(36, 27, np.array([[-3.0, 0, 34], [0, 3, 1]]))), plain[:, ::-1], atol=0.01
    )
    turned = paint_surface(surface, View(27, 36, np.array([[0, 3.0, 1], [-3, 0, 34]])))
    assert np.allclose(turned, np.rot90(plain), atol=0.01)


@given(seeds, rims, views, st.integers(0, 2), st.sampled_from([None, 2]))
def test_a_crop_is_that_part_of_the_whole(seed, rim, view, levels, supersample):
    surface = tangle(seed, rim=rim)
    left, top = np.random.default_rng(seed).integers(0, [view.width - 2, view.height - 2]).tolist()
    width, height = min(7, view.width - left), min(5, view.height - top)
    whole = paint_surface(surface, view, levels=levels, supersample=supersample)
    crop = paint_surface(surface, view.crop(left, top, width, height), levels=levels, supersample=supersample)
    # Only in a fold are several values added, in an order that may differ.
    assert np.abs(crop - whole[top : top + height, left : left + width]).max() <= (1e-3 if levels else 0)


@pytest.mark.parametrize("rim", [0, 0.5])
def test_subdividing_in_parts_is_subdividing_first(rim, monkeypatch):
    random = np.random.default_rng(4)
    points = np.concatenate([frame(40, 30, rim), random.uniform(0, [39, 29], (300, 2))])
    surface = make_surface((40, 30), points, [[0, 9], [9, 20], [30, 2]], lambda x, *_: random.uniform(0, 255, len(x)))
    view = View.scaled(surface.size, 4)
    expected = paint_surface(subdivide(surface, 2), view)
    shaded = []
    shade_centres = shade.shade_centres
    monkeypatch.setattr(shade, "PART_FACES", 2000)
    monkeypatch.setattr(shade, "shade_centres", lambda *given: shaded.append(len(given[2])) or shade_centres(*given))
    assert np.abs(paint_surface(surface, view, levels=2) - expected).max() < 1e-3
    assert len(shaded) > 4 and max(shaded) < 2500


def test_a_fold_does_not_show():
    square = polygon([[3, 2], [8, 2], [8, 7], [3, 7]], SIZE, 200, 40)
    surface = make_surface(
        SIZE,
        [*square.vertices, [7, 4]],
        square.tears,
        lambda *at: 40 + 160 * ((abs(at[2] - 5.5) < 2.5) & (abs(at[3] - 4.5) < 2.5)),
    )
    vertices = surface.vertices.copy()
    vertices[-1] = 9.7, 4.2
    assert (doubled_areas(vertices, surface.faces) < 0).any()
    view = View.scaled(SIZE, 3.5)
    assert np.allclose(paint_surface(replace(surface, vertices=vertices), view), paint_surface(square, view), atol=1e-3)


@pytest.mark.parametrize("size", [(1, 1), (7, 1), (1, 7)])
@pytest.mark.parametrize("factor", [0.01, 1, 4.5])
def test_tiny_sources_fill_their_pictures(size, factor):
    picture = paint_surface(make_surface(size, frame(*size), None, flat), View.scaled(size, factor), levels=2)
    assert np.allclose(picture, 200)


def test_shrinking_averages_the_source():
    surface = tangle(6)
    blocks = paint_surface(surface, View.scaled(SIZE, 1)).reshape(3, 3, 4, 3, 3).mean(axis=(1, 3))
    assert np.allclose(paint_surface(surface, View.scaled(SIZE, 1 / 3)), blocks, atol=1e-3)


def test_a_window_far_into_a_huge_output_is_still_exact():
    view = View.scaled(SIZE, 100_000).crop(712_345, 456_789, 40, 30)
    x, y = view.source_axes()
    assert np.abs(paint_surface(tangle(7, ramp), view, levels=3)[..., 0] - ramp(x, y[:, None])).max() < 1e-3


def test_a_view_beside_the_picture_is_empty():
    assert not paint_surface(tangle(0), View.scaled(SIZE, 2).crop(500, 0, 4, 4), levels=2).any()


@given(seeds, views)
def test_the_face_under_a_pixel_holds_its_centre(seed, view):
    surface = tangle(seed)
    under = faces_under(surface.vertices, surface.faces, view)
    assert ((under >= 0) == (paint_surface(tangle(seed, flat), view, supersample=1)[..., 0] > 0)).all()
    y, x = np.nonzero(under >= 0)
    corners = surface.vertices[surface.faces[under[y, x]]] @ view.matrix[:, :2].T + view.matrix[:, 2]
    system = np.concatenate([corners.transpose(0, 2, 1), np.ones((len(x), 1, 3))], axis=1)
    assert np.linalg.solve(system, np.column_stack([x, y, np.ones(len(x))])[..., None]).min() > -1e-3


@given(seeds)
def test_pieces_add_up_to_their_segments_and_lie_in_their_pixels(seed):
    starts, ends = np.random.default_rng(seed).integers(0, 17, (2, 30, 2)) / 2
    pieces = cut_at_pixels(starts, ends, View.scaled(SIZE, 1))
    assert np.allclose(np.bincount(pieces.segment, pieces.leave - pieces.enter), 1)
    centres = np.column_stack([pieces.pixel % 12, pieces.pixel // 12])
    for share in (pieces.enter, pieces.leave):
        places = starts[pieces.segment] + share[:, None] * (ends - starts)[pieces.segment]
        assert np.abs(places - centres).max() < 0.5 + 1e-6
