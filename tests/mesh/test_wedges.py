import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from erdlite.mesh.halfedges import find_twins
from erdlite.mesh.triangulation import Triangulation
from erdlite.mesh.wedges import find_wedges, label_wedges
from tests.geometry import check_surface, frame, tangle


@pytest.mark.parametrize(("tears", "count"), [(0, 1), (1, 1), (2, 2), (3, 3), (4, 4)])
def test_tears_cut_the_ring_round_a_vertex(tears, count):
    mesh = Triangulation([*frame(5, 5), [2, 2]], [[4, corner] for corner in range(tears)])
    _, vertices = find_wedges(mesh.faces, mesh.tears)
    assert np.bincount(vertices).tolist() == [2] * tears + [1] * (4 - tears) + [count]


@given(st.integers(0, 999))
def test_wedges_are_the_groups_of_corners_joined_across_free_edges(seed):
    surface = tangle(seed)
    check_surface(surface)
    mesh = Triangulation(surface.vertices, surface.tears)
    assert (find_twins(mesh.faces) == mesh.twins).all()
    wedges, vertices = label_wedges(mesh.faces, mesh.twins, mesh.constrained)
    free = np.flatnonzero(~mesh.constrained & (mesh.twins >= 0))
    beside = mesh.twins[free] // 3 * 3 + (mesh.twins[free] + 1) % 3
    count, groups = connected_components(coo_array((np.ones(len(free)), (free, beside)), shape=(wedges.size,) * 2))
    assert len(vertices) == count == len(set(zip(groups, wedges.ravel(), strict=True)))
    assert (vertices[wedges] == mesh.faces).all()
