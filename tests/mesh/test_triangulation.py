from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import Delaunay

from erdlite.errors import ErdliteError
from erdlite.mesh.predicates import as_complex
from erdlite.mesh.salvage import salvage
from erdlite.mesh.triangulation import Triangulation
from tests.geometry import check_triangulation, doubled_areas, edge_set, frame, half_edges

SQUARE = [[0, 0], [8, 0], [8, 8], [0, 8]]
seeds = st.integers(0, 2**32 - 1)
#: From a few places of the snapping grid, where crossings cannot be placed, to a size that overflows 64 bits.
spacings = st.sampled_from([1 / 4096, 5 / 4096, 0.5, 1, np.pi, 2000])


def scattered(seed, count):
    return np.concatenate([frame(100, 80), np.random.default_rng(seed).uniform(0, [99, 79], (count, 2))])


def crowded(seed, spacing):
    """So few places that points repeat and line up, and segments overlap, touch and cross."""
    random = np.random.default_rng(seed)
    points = np.concatenate([random.integers(0, 9, (30, 2)), SQUARE]) * spacing
    return points, random.integers(0, len(points), (16, 2))


def shapes(mesh):
    return {frozenset(map(tuple, corners)) for corners in mesh.vertices[mesh.faces].tolist()}


def test_points_alone_give_scipys_triangulation():
    mesh = Triangulation(scattered(0, 1500))
    check_triangulation(mesh)
    assert edge_set(mesh.faces) == edge_set(Delaunay(mesh.vertices).simplices)


@given(seeds, st.sampled_from([0.01, 0.5, 3]))
def test_an_earlier_triangulation_saves_work_and_changes_nothing(seed, stray):
    random = np.random.default_rng(seed)
    points = np.concatenate([scattered(seed, 200), [[-0.5, y] for y in random.uniform(0, 79, 9)]])
    earlier = Triangulation(points)
    points[4:204] = np.clip(points[4:204] + random.normal(0, stray, (200, 2)), 0, [99, 79])
    points[204:, 1] = np.clip(points[204:, 1] + random.normal(0, stray, 9), 0, 79)
    now = np.concatenate([points[:4], points[4:][random.random(209) < 0.85], random.uniform(0, 79, (20, 2))])
    segments = random.integers(0, len(now), (1, 2))
    mesh = Triangulation(now, segments, earlier=(points, earlier.faces))
    check_triangulation(mesh)
    assert shapes(mesh) == shapes(Triangulation(now, segments))
    if stray < 1:
        assert len(salvage(as_complex(points), earlier.faces, as_complex(now))) > 0.6 * len(earlier.faces)


@pytest.mark.parametrize("seed", range(4))
def test_segments_give_triangles_triangulation(seed):
    points = scattered(seed, 600)
    # The edges of a coarse triangulation are long and never cross.
    segments = np.array([sorted(edge) for edge in edge_set(half_edges(Delaunay(points[:40]).simplices))])
    mesh = Triangulation(points, segments)
    check_triangulation(mesh)
    triangle = pytest.importorskip("triangle")
    reference = triangle.triangulate({"vertices": mesh.vertices, "segments": segments}, "pc")
    assert edge_set(mesh.faces) == edge_set(reference["triangles"])
    assert mesh.tears.tolist() == segments.tolist()


def test_crossings_are_where_triangle_puts_them():
    points, segments = scattered(5, 60), np.arange(4, 34).reshape(-1, 2)
    mesh = Triangulation(points, segments)
    check_triangulation(mesh)
    triangle = pytest.importorskip("triangle")
    reference = triangle.triangulate({"vertices": mesh.vertices[: len(points)], "segments": segments}, "pc")["vertices"]
    assert len(mesh.vertices) == len(reference) > len(points)
    assert np.linalg.norm(mesh.vertices[:, None] - reference, axis=2).min(axis=0).max() < 0.01


@given(seeds, spacings)
def test_any_segments_are_covered_by_tears(seed, spacing):
    points, segments = crowded(seed, spacing)
    mesh = Triangulation(points, segments)
    check_triangulation(mesh)
    assert np.abs(mesh.vertices[mesh.point_vertices] - points).max() <= 0.5 / 4096
    along = points[segments[:, 0]] + np.linspace(0, 1, 7)[:, None, None] * np.diff(points[segments], axis=1)[:, 0]
    samples = along[:, (points[segments[:, 0]] != points[segments[:, 1]]).any(axis=1)].reshape(-1, 1, 2)
    start, step = mesh.vertices[mesh.tears[:, 0]], np.diff(mesh.vertices[mesh.tears], axis=1)[:, 0]
    share = np.clip(((samples - start) * step).sum(axis=2) / (step * step).sum(axis=1), 0, 1)
    assert np.linalg.norm(start + share[..., None] * step - samples, axis=2).min(axis=1).max() < 8 / 4096


def test_a_sheaf_of_nearly_parallel_segments_is_untangled():
    heights = np.random.default_rng(0).uniform(4, 4.004, (12, 2))
    points = np.stack([np.tile([1.0, 7.0], (12, 1)), heights], axis=2).reshape(-1, 2)
    mesh = Triangulation(np.concatenate([points, SQUARE]), np.arange(24).reshape(-1, 2))
    check_triangulation(mesh)
    spans = np.sort(mesh.vertices[mesh.tears, 0], axis=1)
    assert all(((spans[:, 0] <= x) & (x <= spans[:, 1])).any() for x in np.linspace(1, 7, 50))


def test_segments_that_overlap_but_for_snapping_merge_without_a_swarm_of_crossings():
    random = np.random.default_rng(1)
    points = random.uniform(0, 8, (20, 1)) * [1, 0.37]
    mesh = Triangulation(np.concatenate([points, SQUARE]), random.integers(0, 20, (25, 2)))
    check_triangulation(mesh)
    assert len(mesh.vertices) == 24


@given(seeds, st.sampled_from([0.5, 1, 2000]))
def test_the_order_of_lattice_points_does_not_matter(seed, spacing):
    points, _ = crowded(seed, spacing)
    grown = Triangulation(points[-4:])
    for batch in np.array_split(np.random.default_rng(seed).permutation(points), 3):
        grown.insert(batch)
    assert shapes(grown) == shapes(Triangulation(points))


def test_huge_faces_on_one_circle_are_decided_exactly():
    points = np.array([[0, 0], [2e6, 0], [2e6, 100], [0, 100], [1e6, 0], [1e6, 100], [5e5 + 1 / 4096, 0], [5e5, 100]])
    check_triangulation(Triangulation(points))
    long = Triangulation([[0, 0], [2e7, 0], [2e7, 10], [0, 10]])
    check_triangulation(long)
    assert frozenset((0, 2)) in edge_set(half_edges(long.faces))


def test_distinct_points_keep_their_order_and_missing_corners_follow():
    mesh = Triangulation([[1, 1], [0, 0], [1, 1], [3, 2]])
    assert mesh.vertices.tolist() == [[1, 1], [0, 0], [3, 2], [3, 0], [0, 2]]
    assert mesh.point_vertices.tolist() == [0, 1, 0, 2]


def test_tears_run_along_their_segments_in_order():
    mesh = Triangulation([*SQUARE, [2, 2], [6, 6], [4, 0]], [[2, 0], [1, 0]])
    assert mesh.tears.tolist() == [[2, 5], [5, 4], [4, 0], [1, 6], [6, 0]]
    assert mesh.tear_segments.tolist() == [0, 0, 0, 1, 1]


@given(seeds)
def test_insertion_reports_every_face_that_it_changes(seed):
    mesh = Triangulation(*crowded(seed, 1))
    before = mesh.faces
    points = np.random.default_rng(seed).integers(0, 17, (6, 2)) / 2
    vertices, changed = mesh.insert(points, near=mesh.locate(points))
    check_triangulation(mesh)
    assert (mesh.vertices[vertices] == points).all()
    untouched = np.setdiff1d(np.arange(len(mesh.faces)), changed)
    assert (mesh.faces[untouched] == before[untouched]).all()


def test_a_point_on_a_tear_splits_it_and_one_on_a_vertex_changes_nothing():
    mesh = Triangulation(SQUARE, [[1, 3], [0, 1]])
    mesh.insert([[3, 5], [2, 0]])
    assert mesh.tears.tolist() == [[1, 4], [4, 3], [0, 5], [5, 1]]
    vertices, changed = mesh.insert([[3, 5]])
    assert (vertices.tolist(), changed.tolist()) == ([4], [])


def test_located_faces_hold_their_points():
    mesh = Triangulation(scattered(1, 200), [[0, 2], [1, 3]])
    points = np.random.default_rng(2).integers(0, 79, (300, 2))
    corners = mesh.vertices[mesh.faces[mesh.locate(points)]]
    for corner in range(3):
        swapped = corners.copy()
        swapped[:, corner] = points
        assert (doubled_areas(swapped.reshape(-1, 2), np.arange(900).reshape(-1, 3)) >= 0).all()


def test_a_watcher_sees_each_single_change():
    history = []
    points, segments = scattered(3, 25), [[4, 5], [6, 7], [0, 2]]
    mesh = Triangulation(points, segments, watch=lambda mesh, *told: history.append((*told, mesh.faces)))
    assert shapes(mesh) == shapes(Triangulation(points, segments))
    assert sum(event == "insert" for event, _, _ in history) == len(mesh.vertices) - 4
    assert any(event == "flip" for event, _, _ in history)
    for (_, _, before), (event, vertices, after) in pairwise(history):
        old, new = edge_set(half_edges(before)), edge_set(half_edges(after))
        if event == "flip":
            assert (old - new, new - old) == (edge_set([vertices[:2]]), edge_set([vertices[2:]]))
        else:
            assert all(vertices[0] in edge for edge in new - old)


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: Triangulation([]), "area"),
        (lambda: Triangulation([[0, 0], [5, 0]]), "area"),
        (lambda: Triangulation([[0, 0], [1e5, 1e5]]), "area"),
        (lambda: Triangulation([[0, 0], [1, np.nan]]), "must be numbers"),
        (lambda: Triangulation([0, 1, 2]), "shape"),
        (lambda: Triangulation(SQUARE, [[0, 4]]), "from 0 to 3"),
        (lambda: Triangulation(SQUARE).insert([[9, 1]]), "outside"),
    ],
)
def test_bad_input_is_named(work, message):
    with pytest.raises(ErdliteError, match=message):
        work()
