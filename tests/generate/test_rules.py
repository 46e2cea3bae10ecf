from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from scipy import ndimage
from skimage import data

from erdlite.curves.polylines import Polylines
from erdlite.errors import ErdliteError
from erdlite.generate import bands, pixels
from erdlite.generate.diffusion import diffuse, diffuse_points
from erdlite.generate.draft import Draft
from erdlite.generate.generator import generate
from erdlite.generate.greedy import GREEDY_RULES, insert_batch, start_draft
from erdlite.generate.outline import find_ridges
from erdlite.generate.recipe import Recipe
from erdlite.generate.start import most_useful, triangulate, triangulate_within
from erdlite.generate.wedge_rules import WEDGE_RULES, backfill, line_search, optimise
from erdlite.steps import drain

WALL = [(10, 0), (10, 10), (10, 20)]
Y, X = np.mgrid[:21, :21]


def picture_of(image):
    return np.atleast_3d(image).astype(np.float32)


def noise(*shape):
    return picture_of(np.random.default_rng(0).uniform(0, 255, shape))


def draft_of(image, lines=(), points=()):
    draft = Draft(picture_of(image), triangulate(image.shape[1::-1], Polylines.of(lines)))
    draft.insert(np.reshape(points, (-1, 2)))
    return draft


def value_at(draft, values, vertex, towards):
    """The value of the vertex's wedge that holds the point `towards`."""
    face = draft.triangulation.locate([np.add(vertex, 0.01 * np.subtract(towards, vertex))])[0]
    corner = draft.vertices[draft.faces[face]].tolist().index(list(vertex))
    return values[draft.wedges[face, corner], 0]


def blends(triangle, shape):
    """Every pixel in the triangle and its barycentric coordinates, by brute force."""
    y, x = np.indices(shape).reshape(2, -1)
    blend = np.linalg.solve(np.vstack([triangle.T, np.ones(3)]), np.stack([x, y, np.ones(len(x))]))
    inside = (blend > -1e-9).all(axis=0)
    return x[inside], y[inside], blend[:, inside]


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40)), max_size=12))
def test_the_pixels_of_faces_match_brute_force(points):
    draft = draft_of(np.zeros((21, 21)), points=np.divide(points, 2))
    triangles = draft.vertices[draft.faces]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pixels, "CHUNK_PIXELS", 100)
        chunks = list(pixels.list_pixels(triangles))
    ours = np.hstack([np.vstack([chunk.x, chunk.y, chunk.blend]) for chunk in chunks])
    np.testing.assert_allclose(ours, np.hstack([np.vstack(blends(each, (21, 21))) for each in triangles]), atol=1e-9)


def test_face_errors_match_brute_force_after_insertions():
    image = noise(21, 21, 3)
    draft = draft_of(image, [WALL])
    for count in (1, 3, 5):
        insert_batch(draft, optimise(draft), GREEDY_RULES["worst"], count)
    values, expected = backfill(draft), []
    for face, wedges in zip(draft.faces, draft.wedges, strict=True):
        x, y, blend = blends(draft.vertices[face], (21, 21))
        share = 1 - (blend < 1e-9).sum(axis=0) / 2
        expected.append(share @ ((blend.T @ values[wedges] - image[y, x]) ** 2).sum(axis=1))
    np.testing.assert_allclose(draft.sums.errors(draft.corners(values)), expected, rtol=1e-6, atol=1e-3)


@pytest.mark.parametrize("rule", WEDGE_RULES.values())
def test_wedges_take_the_value_of_their_own_side(rule):
    draft = draft_of(np.select([X < 10, X > 10], [40, 200], 120), [WALL], [(3, 8), (17, 12)])
    values = rule(draft)
    slack = 25 if rule is optimise else 0  # least squares also tries to fit the grey pixels under the tear
    for vertex in WALL:
        assert value_at(draft, values, vertex, (0, 9)) == pytest.approx(40, abs=slack)
        assert value_at(draft, values, vertex, (20, 9)) == pytest.approx(200, abs=slack)


@pytest.mark.parametrize("rule", WEDGE_RULES.values())
def test_the_loose_end_of_a_tear_takes_the_value_of_the_picture(rule):
    image = noise(21, 21)
    draft = draft_of(image, [[(5, 4), (10, 10), (12, 17)]])
    assert value_at(draft, rule(draft), (5, 4), (0, 0)) == image[4, 5, 0]


def test_backfill_tries_free_neighbours_then_free_edges_then_tears():
    image = noise(21, 21)[..., 0]
    draft = draft_of(image, [WALL], [(6, 7), (6, 13)])
    assert value_at(draft, backfill(draft), (10, 10), (0, 10)) == pytest.approx(image[[7, 13], 6].mean())
    draft = draft_of(image, [[(4, 10), (10, 7), (16, 10), (10, 13), (4, 10)]])
    values = backfill(draft)
    assert value_at(draft, values, (10, 7), (10, 10)) == pytest.approx(image[10, 10])
    midpoints = ndimage.map_coordinates(image, [[8.5, 11.5], [7, 7]], order=1)
    assert value_at(draft, values, (4, 10), (10, 10)) == pytest.approx(midpoints.mean())


def test_optimised_values_are_the_weighted_mean_of_least_squares_corners():
    image = noise(21, 21)[..., 0] / 4 + 6 * X
    draft = draft_of(image, [WALL])
    totals, weights = np.zeros((2, len(draft.hubs)))
    for face, wedges in zip(draft.faces, draft.wedges, strict=True):
        x, y, blend = blends(draft.vertices[face], (21, 21))
        share, free = 1 - (blend < 1e-9).sum(axis=0) / 2, draft.torn[wedges]
        rest = image[y, x] - draft.samples[face[~free], 0] @ blend[~free]
        totals[wedges[free]] += share.sum() * np.linalg.lstsq((blend[free] * share**0.5).T, rest * share**0.5)[0]
        weights[wedges[free]] += share.sum()
    np.testing.assert_allclose(optimise(draft)[draft.torn, 0], totals[draft.torn] / weights[draft.torn], atol=0.5)


def test_line_search_follows_the_bisector_of_narrow_and_reflex_wedges():
    draft = draft_of(100 + 5 * (X - 10) + (Y - 10), [[(16, 4), (10, 10), (16, 16)]])
    values = line_search(draft)
    assert 105 <= value_at(draft, values, (10, 10), (20, 10)) <= 107.5
    assert 92.5 <= value_at(draft, values, (10, 10), (0, 10)) <= 95


def test_one_step_takes_the_worst_pixel_or_the_centroid_of_the_worst_face():
    image = np.zeros((21, 21))
    image[2, 17], image[18, 5] = 200, 150
    for name, point in [("worst", [17, 2]), ("centroid", [14, 2])]:
        draft = draft_of(image, points=[(20, 7), (2, 0)])
        assert insert_batch(draft, backfill(draft), GREEDY_RULES[name]).tolist() == [point]
        assert draft.vertices[-1].tolist() == point


def test_clear_centroid_takes_only_clear_pixels_inside_a_face():
    rule, clear = GREEDY_RULES["clear-centroid"], np.abs(X - 10) > 2
    draft = start_draft(noise(21, 21), triangulate((21, 21), Polylines.of([WALL])), rule, clear)
    while True:
        starts = draft.vertices[draft.faces]
        sides = np.roll(starts, -1, axis=1) - starts
        if not len(points := insert_batch(draft, backfill(draft), rule)):
            break
        to_point = points[0] - starts
        turns = sides[..., 0] * to_point[..., 1] - sides[..., 1] * to_point[..., 0]
        assert (turns > 0).all(axis=1).any()
        assert abs(points[0, 0] - 10) > 2
    assert len(draft.vertices) > 50


def test_the_conference_rule_uses_up_exactly_the_clear_pixels():
    rule, clear = GREEDY_RULES["clear-worst"], (np.abs(X - 10) > 7) & (np.abs(Y - 10) < 3)
    draft = start_draft(noise(21, 21), triangulate((21, 21), Polylines.of([WALL])), rule, clear)
    while len(insert_batch(draft, backfill(draft), rule, 5)):
        pass
    assert sorted(draft.vertices[7:].tolist()) == np.argwhere(clear.T).tolist()


def test_only_the_conference_rule_leaves_edge_pixels_out_of_the_error():
    image, clear = picture_of(255 * (X == 10)), np.abs(X - 10) > 1
    drafts = [
        start_draft(image, triangulate((21, 21), Polylines.of([])), GREEDY_RULES[name], clear)
        for name in ("clear-centroid", "clear-worst")
    ]
    assert [draft.sums.errors(draft.corners(backfill(draft))).any() for draft in drafts] == [True, False]


def test_diffusion_is_serpentine_floyd_steinberg():
    density = noise(12, 15)[..., 0].astype(float)
    work, expected = np.pad(density, 1), np.zeros((12, 15), bool)
    for y, step in product(range(12), range(15)):
        x, way = (14 - step, -1) if y % 2 else (step, 1)
        expected[y, x] = work[y + 1, x + 1] >= 300
        error = work[y + 1, x + 1] - 600 * expected[y, x]
        for dy, dx, share in [(0, 1, 7), (1, -1, 3), (1, 0, 5), (1, 1, 1)]:
            work[y + 1 + dy, x + 1 + dx * way] += error * share / 16
    np.testing.assert_array_equal(drain(diffuse(density, 300)), expected)


def test_diffused_points_follow_the_density_up_to_the_top_row():
    density = np.tile([1.0] * 60 + [3.0] * 60, (120, 1))
    x, y = drain(diffuse_points(density, np.ones(density.shape, bool), 400)).T
    assert len(set(zip(x, y, strict=True))) == 400
    assert (x >= 60).mean() == pytest.approx(0.75, abs=0.04)
    assert (y < 20).mean() == pytest.approx(1 / 6, abs=0.03)


def test_the_least_useful_polylines_are_dropped_and_shared_ends_are_paid_for_once():
    lines = Polylines.of([[(1, 1), (5, 1)], [(1, 3), (3, 4), (5, 3)], [(5, 3), (9, 9)]])
    worth = np.array([1, 90, 50])
    assert most_useful(lines, worth, 4).tolist() == [False, True, True]
    assert most_useful(lines, worth, 2).tolist() == [False, False, True]


@pytest.mark.parametrize("points", [4, 9, 24, 30, 49])
def test_crossing_polylines_stay_within_the_budget(points):
    grid = [line for at in range(3, 18, 3) for line in ([(at, 1), (at, 19)], [(1, at), (19, at)])]
    count = len(triangulate_within((21, 21), Polylines.of(grid), np.ones(10), points).vertices)
    assert count == 49 if points == 49 else count <= points


@pytest.mark.parametrize("recipe", [Recipe(), Recipe(sigma=2), Recipe(edges="susan", sigma=0)])
def test_bands_leave_no_seam(recipe, monkeypatch):
    picture = picture_of(Image.fromarray(data.camera()).resize((60, 130)))
    whole = drain(find_ridges(picture, recipe, 1))
    monkeypatch.setattr(bands, "BAND_PIXELS", 1)
    np.testing.assert_array_equal(drain(find_ridges(picture, recipe, 1)), whole)


@pytest.mark.parametrize("points", [3, 26])
def test_a_size_that_cannot_be_met_is_refused(points):
    with pytest.raises(ErdliteError, match="from 4 points to one for each of the 25 pixels"):
        drain(generate(noise(5, 5), Recipe(), points))
