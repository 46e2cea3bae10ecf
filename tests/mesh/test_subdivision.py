from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import BSpline

from erdlite.budget import limits
from erdlite.errors import ErdliteError, LimitError
from erdlite.mesh.subdivision import subdivide
from tests.geometry import check_surface, frame, make_surface, polygon, tangle

seeds = st.integers(0, 999)
PENTAGON = np.array([[5, 4], [13, 3], [16, 10], [10, 16], [3, 11]])


def wedge_places(surface):
    places = np.empty((len(surface.values), 2))
    places[surface.wedges] = surface.vertices[surface.faces]
    return places


@given(seeds, st.integers(1, 2))
def test_a_subdivided_surface_is_a_surface_with_the_same_frame_and_corners(seed, levels):
    surface = tangle(seed)
    finer = subdivide(surface, levels)
    check_surface(finer, folds=True)
    assert (len(finer.faces), len(finer.tears)) == (len(surface.faces) * 4**levels, len(surface.tears) * 2**levels)
    assert (finer.vertices.min(axis=0) == -0.5).all() and finer.vertices.max(axis=0).tolist() == [11.5, 8.5]
    corners = np.flatnonzero(~np.isin(np.bincount(surface.tears.ravel()), (0, 2)))
    corners = corners[(np.abs(surface.vertices[corners] - [5.5, 4]) < [6, 4.5]).all(axis=1)]
    assert (finer.vertices[corners] == surface.vertices[corners]).all()


@given(seeds)
def test_a_plane_stays_that_plane(seed):
    finer = subdivide(tangle(seed, lambda x, y, *_: 7 * x - 3 * y + 50), 2)
    assert np.allclose(finer.values[:, 0], wedge_places(finer) @ [7, -3] + 50, atol=1e-4)


def test_two_rounds_are_one_round_twice():
    surface = tangle(3)
    once, twice = subdivide(surface, 2), subdivide(subdivide(surface, 1), 1)
    assert np.allclose(once.vertices[once.faces], twice.vertices[twice.faces])
    assert np.allclose(once.values[once.wedges], twice.values[twice.wedges], atol=1e-4)


@pytest.mark.parametrize(("valence", "kept"), [(3, 7 / 16), (4, 33 / 64), (6, 5 / 8)])
def test_a_spike_spreads_by_loops_masks(valence, kept):
    angles = np.arange(valence) * 2 * np.pi / valence
    points = [[10, 10], *(10 + 2 * np.column_stack([np.cos(angles), np.sin(angles)])), *frame(21, 21)]
    finer = subdivide(make_surface((21, 21), points, None, lambda x, y, *_: (x == 10) & (y == 10)), 1)
    expected = [kept] + [3 / 8] * valence + [1 / 8] * valence
    found = finer.values[[0, *range(len(points), len(finer.values))], 0]
    assert np.allclose(np.sort(found[found > 0]), np.sort(expected))


def test_a_closed_tear_tends_to_the_cubic_b_spline_and_stays_sharp():
    finer = subdivide(polygon(PENTAGON, (20, 20)), 4)
    spline = BSpline(np.arange(12), np.concatenate([PENTAGON, PENTAGON[:3]]), 3)(np.linspace(3, 8, 81))
    gaps = np.linalg.norm(finer.vertices[finer.tears[:, 0], None] - spline, axis=2)
    assert gaps.min(axis=0).max() < 0.01 and gaps.min(axis=1).max() < 0.01
    assert set(finer.values.ravel().tolist()) == {0, 255}


def test_pinned_vertices_stay():
    surface = polygon(PENTAGON, (20, 20))
    finer = subdivide(replace(surface, pinned=np.arange(len(surface.vertices)) == 2), 3)
    assert (finer.vertices[:5] == PENTAGON).all(axis=1).tolist() == [False, False, True, False, False]


def test_too_many_faces_are_refused_at_once(monkeypatch):
    surface = tangle(0)
    with pytest.raises(LimitError, match="mesh_faces"):
        subdivide(surface, 10**9)
    monkeypatch.setattr(limits, "mesh_faces", 4 * len(surface.faces))
    subdivide(surface, 1)
    with pytest.raises(LimitError):
        subdivide(surface, 2)


@pytest.mark.parametrize("levels", [-1, 1.5, True, "2"])
def test_levels_must_be_a_count(levels):
    with pytest.raises(ErdliteError, match="levels"):
        subdivide(tangle(0), levels)
