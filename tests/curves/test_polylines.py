from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import interpolate, ndimage
from skimage import draw, measure

from erdlite.curves.adaptive import allowed_shift, angles, shifts, simplify_adaptively, subdivide_curve
from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import distance_to_segment, douglas_peucker
from erdlite.curves.tracing import drop_short, trace

seeds = st.integers(0, 9999)


def walk(*corners):
    """Every pixel on the way through the corners."""
    legs = [np.transpose(draw.line(*a, *b))[:-1] for a, b in pairwise(corners)]
    return np.concatenate([*legs, [corners[-1]]])


def test_a_cross_is_split_at_its_junction():
    edges = np.zeros((7, 7), bool)
    edges[3] = edges[:, 3] = True
    lines = list(trace(edges))
    assert [len(line) for line in lines] == [4] * 4
    assert all([3, 3] in (line[0].tolist(), line[-1].tolist()) for line in lines)


def test_a_ring_is_one_closed_polyline():
    edges = np.zeros((21, 21), bool)
    edges[draw.circle_perimeter(10, 10, 8)] = True
    (ring,) = trace(edges)
    assert ring[0].tolist() == ring[-1].tolist()
    assert len(ring) == edges.sum() + 1


@given(seeds, st.sampled_from([0.1, 0.3, 0.6]))
def test_tracing_walks_every_link_once_and_polylines_meet_only_at_ends(seed, share):
    edges = np.random.default_rng(seed).random((14, 17)) < share
    lines = trace(edges)
    links = Counter(frozenset(map(tuple, pair)) for pair in lines.points[lines.segments()].tolist())
    pixels = {(x, y) for y, x in np.argwhere(edges).tolist()}
    expected = {
        frozenset([(x, y), (x + dx, y + dy)])
        for x, y in pixels
        for dx, dy in [(1, 0), (0, 1), (1, 1), (1, -1)]
        if (x + dx, y + dy) in pixels and not (dx and dy and {(x + dx, y), (x, y + dy)} & pixels)
    }
    assert links == Counter(expected)
    visits = Counter(map(tuple, lines.points.tolist()))
    assert all(visits[tuple(point)] == 1 for point in lines.points[~lines.ends].tolist())
    assert 2 not in [n for point, n in visits.items() if not any(tuple(c[0]) == tuple(c[-1]) == point for c in lines)]


@pytest.mark.parametrize("edges", [np.zeros((3, 3), bool), np.ones((1, 1), bool)])
def test_no_links_give_no_polylines(edges):
    assert list(simplify_adaptively(trace(edges))) == []


@given(seeds, st.sampled_from([0.5, 1, 3]))
def test_douglas_peucker_matches_scikit_image(seed, tolerance):
    random = np.random.default_rng(seed)
    lines = [random.normal(size=(size, 2)).cumsum(axis=0) for size in (40, 2, 3, 90)]
    lines.append(np.concatenate([lines[0], lines[0][:1]]))
    for ours, line in zip(douglas_peucker(Polylines.of(lines), tolerance), lines, strict=True):
        np.testing.assert_array_equal(ours, measure.approximate_polygon(line, tolerance))


def test_subdivision_tends_to_the_cubic_b_spline():
    points = np.random.default_rng(0).normal(size=(7, 2))
    spline = interpolate.BSpline(np.arange(-2, 9), points, 3)
    np.testing.assert_allclose(subdivide_curve(points, 6)[64:-64], spline(np.arange(64, 321) / 64), atol=1e-3)


@given(seeds)
def test_shifts_are_distances_to_the_whole_subdivided_curve(seed):
    random = np.random.default_rng(seed)
    line = np.stack([random.uniform(3, 9, 8).cumsum(), ndimage.uniform_filter1d(random.uniform(0, 9, 8), 2)], axis=1)
    curve = subdivide_curve(line, 3)
    expected = distance_to_segment(line[:, None], curve[:-1], curve[1:]).min(axis=1)
    np.testing.assert_allclose(shifts(Polylines.of([line])), expected, atol=1e-9)


def test_the_thresholds_of_equation_5_3():
    assert allowed_shift(np.array([90, 135, 136, 159, 160, 180])).tolist() == [0.5, 0.5, 1, 1, 1.4, 1.4]
    assert angles(Polylines.of([[(0, 0), (7, 0), (10, 3)]]))[1] == 135


def test_a_sharp_corner_gets_its_neighbours_back_and_a_gentle_one_does_not():
    sharp, gentle = simplify_adaptively(Polylines.of([walk((0, 0), (20, 0), (20, 20)), walk((0, 0), (9, 0), (12, 2))]))
    assert sharp.tolist() == [[0, 0], [19, 0], [20, 0], [20, 1], [20, 20]]
    assert len(gentle) == 3


def test_the_seam_of_a_loop_is_a_corner_like_the_others():
    square = simplify_adaptively(Polylines.of([walk((0, 0), (20, 0), (20, 20), (0, 20), (0, 0))]))
    assert len(square.points) == 13
    assert shifts(square).max() < 0.5


def test_a_short_spur_is_dropped_but_not_a_short_bridge():
    edges = np.zeros((21, 12), bool)
    edges[:, [4, 7]] = edges[10, 2:7] = True
    kept = drop_short(trace(edges), 5)
    assert sorted(kept.sizes) == [4, 11, 11, 11, 11]
    assert kept.points[:, 0].min() == 4
